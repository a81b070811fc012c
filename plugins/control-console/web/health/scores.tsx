import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Icon } from '../controls/icon.js';
import { formatTime } from '../format.js';
import { mayEdit, mayOperate } from '../link/access.js';
import { request } from '../link/socket.js';
import { state } from '../link/state.js';

function datedName(): string {
  const now = new Date();
  const day = [now.getFullYear(), now.getMonth() + 1, now.getDate()]
    .map((part) => String(part).padStart(2, '0'))
    .join('-');
  return `score-${day}-${formatTime(now.getTime()).replaceAll(':', '')}.txt`;
}

export function Scores(): VNode {
  const { recording, playing, files } = state.scores.value;
  const [typed, setTyped] = useState('');
  const name = typed.trim().replace(/^[^.]+$/, '$&.txt');
  const stopPlaying = (
    <button aria-pressed aria-label="Stop replay" onClick={() => request({ type: 'stopPlaying' })}>
      <Icon name="stop" /> Stop
    </button>
  );
  return (
    <>
      <div class="row filter">
        <input
          type="text"
          aria-label="Score file"
          placeholder="File name (optional)"
          autocapitalize="off"
          spellcheck={false}
          disabled={recording !== undefined}
          value={recording ?? typed}
          onInput={({ currentTarget }) => setTyped(currentTarget.value)}
          onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
        />
        {recording ? (
          <button class="danger" onClick={() => request({ type: 'stopRecording' })}>
            <Icon name="stop" /> Stop recording
          </button>
        ) : (
          <button
            class="record"
            disabled={!mayOperate.value}
            onClick={() => request({ type: 'record', file: name || datedName() })}
          >
            <Icon name="record" /> Record
          </button>
        )}
      </div>
      <ul class="scroll" aria-label="Scores">
        {[...new Set([name, ...files, playing ?? ''])]
          .filter((file) => file !== '' && file !== recording)
          .map((file) => (
            <li key={file} class="row score">
              <span class="name">{file}</span>
              {file === playing ? (
                stopPlaying
              ) : (
                <button
                  disabled={!mayEdit.value}
                  aria-label={`Replay ${file}`}
                  onClick={() => request({ type: 'play', file })}
                >
                  <Icon name="play" /> Replay
                </button>
              )}
            </li>
          ))}
        {files.length === 0 && name === '' && (
          <li class="empty">Record incoming messages and your own moves, then replay them.</li>
        )}
      </ul>
    </>
  );
}
