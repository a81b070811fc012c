import { formatProblem } from 'periphon/sdk';
import type { VNode } from 'preact';
import { formatTime } from '../format.js';
import { useCell } from '../link/cell.js';
import { state } from '../link/state.js';

export function Log(): VNode {
  const entries = useCell(state.log);
  return (
    <ol class="scroll" tabIndex={0} aria-label="Log, newest first">
      {[...entries].reverse().map((entry) => (
        <li key={entry} class={`entry ${entry.level}`}>
          <time>{formatTime(entry.time)}</time>
          <span>{formatProblem(entry, entry.level === 'info' ? '' : `${entry.level}: `)}</span>
        </li>
      ))}
    </ol>
  );
}
