import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { useDrag, wasDropped, type Drag } from '../../controls/drag.js';
import { useRows } from '../../controls/rows.js';
import type { Attempt } from '../../fields/attempt.js';
import { listOf, textOf, valueAt } from '../../fields/values.js';
import { state } from '../../link/state.js';
import { deleteCue, moveCue } from './commands.js';
import { picked, type OpenBook } from './selection.js';
import { nameOf, type Row } from './sheet.js';
import { summaryOf } from './step-kinds.js';

/** In pixels. */
const ROW = 46;
const STEPS_SUMMED = 4;
const JUMPS: Readonly<Record<string, number | undefined>> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -10,
  PageDown: 10,
  Home: -1e6,
  End: 1e6,
};

function triggersOf({ entry }: Row): string[] {
  const follow = textOf(valueAt(entry, 'follow'));
  const after = follow && `follow ${/^[\d.]+$/.test(follow) ? `${follow} s` : follow}`;
  return [textOf(valueAt(entry, 'at') ?? valueAt(entry, 'time')), after].filter(Boolean);
}

function Grip({ onDrag }: { readonly onDrag: (drag: Drag) => void }): VNode {
  return (
    <span
      class="cue-grip"
      title="Drag to move, or press Alt with an arrow"
      ref={useDrag<HTMLSpanElement>(onDrag)}
    />
  );
}

interface Props {
  readonly book: OpenBook;
  readonly row: Row;
  readonly attempt: Attempt;
}

export function CueRows({ book, row: chosen, attempt }: Props): VNode {
  const { rows, kind } = book.sheet;
  const at = rows.indexOf(chosen);
  const { box, indices } = useRows(rows.length, ROW, at);
  const [target, setTarget] = useState<number>();
  const player =
    kind === 'cue' ? state.players.value.find(({ number }) => number === 1) : undefined;
  const nextId = player?.cues[player.next ?? -1]?.id;
  const within = (index: number): number => Math.min(Math.max(index, 0), rows.length - 1);
  const pick = (index: number): void => void (picked.value = { id: rows[index].id, at: index });

  useLayoutEffect(() => {
    const list = box.current;
    if (list)
      list.scrollTop = Math.min(
        Math.max(list.scrollTop, (at + 1) * ROW - list.clientHeight),
        at * ROW,
      );
  }, [at]);

  const dragRow = (index: number, drag: Drag): void => {
    const list = box.current;
    if (!list) return;
    if (drag.first) pick(index);
    const y = drag.xy[1] - list.getBoundingClientRect().top;
    // Beyond either end, it scrolls.
    list.scrollTop += Math.min(y, 0) + Math.max(y - list.clientHeight, 0);
    const to = within(Math.floor((y + list.scrollTop) / ROW));
    setTarget(drag.last ? undefined : to);
    if (wasDropped(drag) && to !== index)
      void attempt.run(() => moveCue(book, rows[index], to - index));
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const jump = JUMPS[event.key];
    if (jump !== undefined && event.altKey) void attempt.run(() => moveCue(book, chosen, jump));
    else if (jump !== undefined) pick(within(at + jump));
    else if (event.key === 'Delete' && !event.repeat)
      void attempt.run(() => deleteCue(book, chosen));
    else return;
    event.preventDefault();
  };

  return (
    <div
      class="cue-rows scroll"
      ref={box}
      role="listbox"
      aria-label="Cues to edit"
      aria-activedescendant={`cue-row-${at}`}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div style={{ height: `${rows.length * ROW}px`, '--row': `${ROW}px` }}>
        {indices.map((index) => {
          const row = rows[index];
          const steps = listOf(valueAt(row.cue, 'steps'));
          const landing =
            index === target && index !== at ? (index < at ? 'before' : 'after') : undefined;
          return (
            <div
              key={index}
              id={`cue-row-${index}`}
              class="cue-row"
              role="option"
              aria-selected={index === at}
              aria-posinset={index + 1}
              aria-setsize={rows.length}
              data-landing={landing}
              style={{ top: `${index * ROW}px` }}
              onClick={() => pick(index)}
            >
              <Grip onDrag={(drag) => dragRow(index, drag)} />
              <span class="index">{row.id}</span>
              <span class="words">
                <span class="name">{nameOf(row) || 'Untitled'}</span>
                <span class="note">
                  {steps.slice(0, STEPS_SUMMED).map(summaryOf).join(' · ') || 'No steps'}
                </span>
              </span>
              <span class="badges">
                {triggersOf(row).map((text) => (
                  <span key={text} class="badge warn">
                    {text}
                  </span>
                ))}
              </span>
              {row.id === nextId && <span class="badge">Next</span>}
            </div>
          );
        })}
      </div>
    </div>
  );
}
