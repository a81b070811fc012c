import type { PlayerStatus } from 'periphon-cues/service';
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { useRows } from '../controls/rows.js';
import { useSize } from '../controls/surface.js';
import { moveBy } from './orders.js';

/** In pixels. */
const ROW = 44;
const FOLLOWS = { end: 'follow at end', sound: 'follow after sound' };

const followText = (follow: NonNullable<PlayerStatus['cues'][number]['follow']>): string =>
  typeof follow === 'number' ? `follow ${follow} s` : FOLLOWS[follow];

export function CueList({ player }: { readonly player: PlayerStatus }): VNode {
  const { number, cues, active, next, list } = player;
  const digits = useMemo(
    () => cues.reduce((most, { id }) => Math.max(most, `${id}`.length), 2),
    [cues],
  );
  const { box, indices } = useRows(cues.length, ROW);
  // The list shrinks as sounds start, and has no height while its tab is hidden.
  const [frame, { height }] = useSize<HTMLDivElement>();
  useLayoutEffect(() => {
    if (box.current) box.current.scrollTop = ((next ?? active ?? 0) + 0.5) * ROW - height / 2;
  }, [next, active, number, list, height]);
  return (
    <div class="running-list" ref={frame}>
      <div class="scroll" ref={box}>
        <ol
          aria-label={`Cue list ${list}`}
          style={{ height: `${cues.length * ROW}px`, '--digits': digits }}
        >
          {indices.map((index) => {
            const { id, name, notes, when, follow } = cues[index];
            return (
              <li
                key={index}
                class={index === active ? 'active' : undefined}
                aria-posinset={index + 1}
                aria-setsize={cues.length}
                style={{ top: `${index * ROW}px`, height: `${ROW}px` }}
              >
                <button
                  class={index === next ? 'next' : undefined}
                  tabIndex={-1}
                  title={[name, notes].filter(Boolean).join('\n')}
                  // The move is relative, so the second click of a double click would overshoot.
                  onClick={({ detail }) =>
                    detail < 2 && moveBy(number, index - (next ?? cues.length))
                  }
                >
                  <span class="index">{id}</span>
                  <span class="lines">
                    <span class="name">{name}</span>
                    <span class="note">
                      {when && <span class="when">{when}</span>}
                      {follow !== undefined && <span class="when">{followText(follow)}</span>}
                      {notes && <span class="remark">{notes}</span>}
                    </span>
                  </span>
                  {index === active && <span class="badge good">Active</span>}
                  {index === next && <span class="badge">Next</span>}
                </button>
              </li>
            );
          })}
        </ol>
      </div>
    </div>
  );
}
