import type { VNode } from 'preact';
import { mayEdit } from '../link/access.js';
import { call } from '../link/calls.js';
import { inTurn, saving } from '../link/files.js';
import { state } from '../link/state.js';
import { editing } from './mode.js';

export function turnBack(verb: 'undo' | 'redo'): void {
  inTurn(() => call(verb, {})).catch(
    ({ message }: Error) => (state.refusal.value = { text: message }),
  );
}

export function EditButton(): VNode {
  return (
    <button
      class="edit-button"
      aria-pressed={editing.value}
      disabled={!mayEdit.value}
      onClick={() => (editing.value = !editing.value)}
    >
      Edit
    </button>
  );
}

export function History(): VNode {
  const { undo, redo } = state.history.value;
  return (
    <>
      <span class="note saved end">{saving.value > 0 ? 'Saving…' : undo && `Saved: ${undo}`}</span>
      <span class="joined">
        <button
          disabled={!undo}
          title={undo}
          aria-keyshortcuts="Control+Z"
          onClick={() => turnBack('undo')}
        >
          Undo
        </button>
        <button
          disabled={!redo}
          title={redo}
          aria-keyshortcuts="Control+Shift+Z"
          onClick={() => turnBack('redo')}
        >
          Redo
        </button>
      </span>
    </>
  );
}
