import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { formatTime } from '../format.js';
import { watch } from '../link/socket.js';
import { state } from '../link/state.js';

export function Monitor(): VNode {
  const rows = state.monitor.value;
  const [filter, setFilter] = useState('');
  const [droppedOnly, setDroppedOnly] = useState(false);
  useEffect(() => watch({ monitor: { filter, droppedOnly } }), [filter, droppedOnly]);
  useEffect(() => () => watch({ monitor: undefined }), []);
  return (
    <>
      <div class="row filter">
        <input
          type="text"
          aria-label="Filter by address or sender"
          placeholder="Filter by address or sender"
          autocapitalize="off"
          maxLength={200}
          spellcheck={false}
          value={filter}
          onInput={({ currentTarget }) => setFilter(currentTarget.value)}
          onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
        />
        <button aria-pressed={droppedOnly} onClick={() => setDroppedOnly(!droppedOnly)}>
          Dropped only
        </button>
      </div>
      <ol class="scroll" tabIndex={0} aria-label="Incoming messages">
        {rows.map(({ address, args, sender, count, time, reason }) => (
          <li key={`${address}\n${reason}`} class={reason ? 'entry warning' : 'entry'}>
            <time>{formatTime(time)}</time>
            <span>
              <code>{`${address} ${args}`}</code>
              {reason && <div>Dropped: {reason}</div>}
              <small>{count > 1 ? `${sender} · ×${count.toLocaleString('en')}` : sender}</small>
            </span>
          </li>
        ))}
        {rows.length === 0 && <li class="empty">Messages appear here as they arrive.</li>}
      </ol>
    </>
  );
}
