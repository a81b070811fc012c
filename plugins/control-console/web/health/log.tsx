import { formatProblem } from 'periphon/sdk';
import type { VNode } from 'preact';
import { formatTime } from '../format.js';
import { state } from '../link/state.js';

export function LogLines({ most }: { readonly most?: number }): VNode {
  const entries = state.log.value;
  return (
    <ol class="log" aria-label="Log, newest first">
      {[...entries]
        .reverse()
        .slice(0, most)
        .map((entry) => (
          <li key={entry} class={`entry ${entry.level}`}>
            <time>{formatTime(entry.time)}</time>
            <span>{formatProblem(entry, entry.level === 'info' ? '' : `${entry.level}: `)}</span>
          </li>
        ))}
    </ol>
  );
}

export function Log(): VNode {
  return (
    <div class="scroll" tabIndex={0}>
      <LogLines />
    </div>
  );
}
