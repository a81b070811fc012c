import type { VNode } from 'preact';
import { request } from './link/socket.js';
import { state } from './link/state.js';

export function Lock(): VNode {
  const [role, locked] = [state.role.value, state.locked.value];
  return (
    <>
      {role !== 'edit' && <span class="badge warn">{role} only</span>}
      <button
        class="lock"
        title="Refuse edits, swaps and unloads. Go, the stops and the faders still work"
        aria-pressed={locked}
        disabled={role === 'view' || (locked && role !== 'edit')}
        onClick={() => request({ type: locked ? 'unlock' : 'lock' })}
      >
        Lock
      </button>
    </>
  );
}
