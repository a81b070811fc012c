import { formatProblem, type StandingProblem } from 'periphon/sdk';
import type { VNode } from 'preact';
import { formatTime } from '../format.js';

/** What is broken now. Unlike a fault, it goes once it is mended. */
export function Problems({ list }: { readonly list: readonly StandingProblem[] }): VNode | null {
  if (list.length === 0) return null;
  return (
    <ul class="problems" aria-label="Problems">
      {list.map(({ subject, since, effect, problems }) => (
        <li key={subject} class="entry error">
          <time>{formatTime(since)}</time>
          <div>
            <strong>{effect}</strong>
            {problems.map(({ message, fix, origin }) => (
              <p>
                {formatProblem({ message, origin: origin && { ...origin, text: undefined } })}
                {fix && <small>{fix}</small>}
              </p>
            ))}
          </div>
        </li>
      ))}
    </ul>
  );
}
