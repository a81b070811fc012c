// What happens, and when, if a list is played from its top by an operator who lets each cue end.
import type { Seconds } from 'periphon/sdk';
import { cuesOf } from '../book/lists.js';
import { peekItem } from '../book/lookup.js';
import type { OrdersOf } from '../book/loops.js';
import { lengthOf, scheduleOf } from '../book/schedule.js';
import type { Run, RunTest } from '../play/run.js';
import type { Book, Cue, CueKind, CueList, Order, Sound, Step } from '../service/index.js';

/** Between two Gos: longer than any wait with its fade. */
export const PAUSE: Seconds = 200_000;
/** A loop of recalls, which a show may have, is not followed round, but it may branch. */
const MOST_BEATS = 1_000_000;

/** A step, or one of the orders that it gives. */
export interface Beat {
  readonly time: Seconds;
  readonly run: Run;
  readonly step: Step;
  readonly order?: Order;
  /** Set for an order that stops runs. */
  readonly stops?: RunTest;
}

export interface StoryParts {
  readonly book: Book;
  readonly ordersOf: OrdersOf;
  newRun(kind: CueKind, cue: Cue, player?: number): Run;
  lengthOf(sound: Sound): Seconds | undefined;
}

function stopsOf(book: Book, order: Order): RunTest | undefined {
  if (order.verb === 'panic') return () => true;
  if (order.verb === 'stop')
    return (run) => order.players === 'all' || order.players === run.player;
  const cue = order.verb === 'stopcue' ? peekItem(book, 'cue', order.cue) : undefined;
  return cue && ((run) => run.kind === 'cue' && run.id === cue.id);
}

/** When the last of the cue's files ends, if their lengths are known. */
function soundEnd({ book, lengthOf: length }: StoryParts, cue: Cue): Seconds {
  const schedule = scheduleOf(book, cue);
  const ends = schedule.flatMap(({ time, step }) => {
    if (step.kind === 'play') return Infinity;
    return step.kind === 'file' ? time + (length(step.sound) ?? Infinity) : [];
  });
  return ends.length > 0 ? Math.max(...ends) : lengthOf(schedule);
}

/** The first `count` entries, in the order that their steps happen, and when all is still. */
export function storyOf(
  parts: StoryParts,
  list: CueList,
  count: number,
): { beats: Beat[]; end: Seconds } {
  const { book, ordersOf } = parts;
  const beats: Beat[] = [];
  const began = new Map<Run, Seconds>();
  const unfold = (kind: CueKind, cue: Cue, start: Seconds, outer: Cue[], player?: number): Run => {
    const run = parts.newRun(kind, cue, player);
    began.set(run, start);
    for (const { time: wait, step } of beats.length < MOST_BEATS ? scheduleOf(book, cue) : []) {
      // So that a follow of 0.1 and a wait of 0.2 meet a wait of 0.3.
      const time = Math.round((start + wait) * 1e5) / 1e5;
      const orders = ordersOf(step);
      if (orders.length === 0) beats.push({ time, run, step });
      for (const order of orders) {
        beats.push({ time, run, step, order, stops: stopsOf(book, order) });
        const inner = order.verb === 'recall' && peekItem(book, order.kind, order.item);
        if (inner && inner !== cue && !outer.includes(inner)) {
          unfold(order.kind, inner, time, [...outer, cue], order.player);
        }
      }
    }
    return run;
  };

  let start = 0;
  for (const [index, cue] of cuesOf(book, list).slice(0, count).entries()) {
    const first = beats.length;
    const { player } = unfold('cue', cue, start, []);
    const go = beats.slice(first).find(({ order }) => {
      return order?.verb === 'go' && (order.players === player || order.players === 'all');
    });
    const { follow = PAUSE } = list.entries[index];
    const after =
      follow === 'sound'
        ? soundEnd(parts, cue)
        : follow === 'end'
          ? lengthOf(scheduleOf(book, cue))
          : follow;
    start = Math.min(go?.time ?? Infinity, start + Math.min(after, PAUSE));
  }

  beats.sort((a, b) => a.time - b.time);
  // A stop drops the waits of the runs that began before it.
  const dropped = new Set<Run>();
  const underway = new Set<Run>();
  const runs = [...began].sort((a, b) => a[1] - b[1]).reverse();
  const kept = beats.filter(({ time, run, stops }) => {
    while ((runs.at(-1)?.[1] ?? Infinity) < time) underway.add((runs.pop() as [Run, Seconds])[0]);
    if (dropped.has(run)) return false;
    for (const other of stops ? underway : []) {
      if (stops?.(other) && underway.delete(other)) dropped.add(other);
    }
    return true;
  });
  return { beats: kept, end: start + PAUSE };
}
