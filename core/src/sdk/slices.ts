import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Milliseconds } from './units.js';

// Long work on the thread that reads messages is done in slices, with a turn of the event loop
// between them. Messages are handled in those turns, so give way only where the show is consistent.

/** A quarter of the longest that a message should wait, which leaves room for a collection. */
const SLICE: Milliseconds = 0.5;

let sliceEnd = 0;
/** One slice a turn, however many jobs are waiting. */
let line: Promise<unknown> = Promise.resolve();

/** Await it before a step that cannot be divided, and may need a whole slice. */
export function freshSlice(): Promise<unknown> {
  return (line = line.then(() => nextTurn()).then(() => (sliceEnd = performance.now() + SLICE)));
}

/** Await it between steps. It waits for a later turn, unless the slice under way has time left. */
export function giveWay(): Promise<unknown> | undefined {
  return performance.now() < sliceEnd ? undefined : freshSlice();
}

/** Gives way between items. What a map or an array gains in the meantime is visited too. */
export async function eachInSlices<T>(
  items: Iterable<T>,
  visit: (item: T, index: number) => void,
): Promise<void> {
  let index = 0;
  for (const item of items) {
    const turn = giveWay();
    if (turn) await turn;
    visit(item, index++);
  }
}

/** Long work as a generator, which yields wherever it may be interrupted. */
export type Steps<Result = void> = Generator<unknown, Result, void>;

/** Runs `steps` to their end, and gives way between them. */
export async function inSlices<Result>(steps: Steps<Result>): Promise<Result> {
  for (;;) {
    const turn = giveWay();
    if (turn) await turn;
    const step = steps.next();
    if (step.done) return step.value;
  }
}
