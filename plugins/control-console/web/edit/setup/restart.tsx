import type { VNode } from 'preact';
import { Action } from '../../fields/attempt.js';
import { call } from '../../link/calls.js';
import { inTurn } from '../../link/files.js';
import { state } from '../../link/state.js';

/** The one edit that cannot be taken up while the show plays waits for a press. */
export function RestartNotice(): VNode | null {
  const pending = state.show.value?.pending ?? [];
  if (pending.length === 0) return null;
  return (
    <div class="bench-restart" role="status">
      <p>
        The change to {new Intl.ListFormat('en').format(pending)} is saved, and needs a restart.
        That stops all that plays.
      </p>
      <Action class="primary" onPress={() => inTurn(() => call('restart', {}))}>
        Restart the sound
      </Action>
    </div>
  );
}
