import type { Seconds } from 'periphon/sdk';
import type { Book, Cue, Step } from '../service/index.js';
import { findItem } from './lookup.js';

/** A step, and when it is due after its cue is recalled. */
export interface TimedStep {
  readonly time: Seconds;
  readonly step: Step;
}

/** The cue's steps and those of everything it includes, in the order they happen. */
export function scheduleOf(book: Book, cue: Cue): TimedStep[] {
  const unfold = ({ steps }: Cue, start: Seconds): TimedStep[] =>
    steps.flatMap((step) => {
      const timed = { time: start + step.wait, step };
      if (step.kind !== 'cue' && step.kind !== 'subcue') return [timed];
      return [timed, ...unfold(findItem(book, step.kind, step.reference), timed.time)];
    });
  return unfold(cue, 0).sort((a, b) => a.time - b.time);
}

/** From the recall to the end of the last fade. */
export const lengthOf = (schedule: readonly TimedStep[]): Seconds =>
  schedule.reduce((end, { time, step }) => {
    return Math.max(end, time + ('fade' in step ? step.fade : 0));
  }, 0);

/** When the last of its sources is started. Undefined if it starts none. */
export const soundsUntil = (schedule: readonly TimedStep[]): Seconds | undefined =>
  schedule.findLast(({ step }) => step.kind === 'file' || step.kind === 'play')?.time;

/** One by one, so that a long book can be gone through in slices. */
export function* stepsOf({ items }: Book): Generator<Step> {
  for (const cues of [items.subcue, items.cue]) for (const cue of cues) yield* cue.steps;
}
