import { boolean, choice, float, type PointDeclaration } from 'periphon/sdk';
import type { Generator } from './generator.js';
import { packed } from './mtc/messages.js';
import { OPTIONS } from './options.js';
import { countAt, formatTimecode, labelAt, TIMECODE_STATES } from './service/index.js';
import type { Timeline } from './timeline.js';

/** Where the generator was when the state was saved, or -1 if it was not running. */
export const SAVED = 'saved';

export function timeText({ time, rate }: Timeline): string {
  return time === undefined ? '--:--:--:--' : formatTimecode(labelAt(time, rate), rate);
}

/** The points below `timecode/`. `source` names what it follows, or is empty if it is not in use. */
export function timecodePoints(
  timeline: Timeline,
  generator: Generator,
  source: () => string,
): Map<string, PointDeclaration> {
  const text = (read: () => string): PointDeclaration => ({ type: 'text', default: '', read });
  const number = (max: number, read: () => number): PointDeclaration => {
    return { ...float({ min: 0, max, default: 0 }), read };
  };
  return new Map(
    Object.entries<PointDeclaration>({
      ...OPTIONS,
      time: text(() => timeText(timeline)),
      seconds: number(Infinity, () => timeline.time ?? 0),
      packed: number(2 ** 31, () =>
        packed(countAt(timeline.time ?? 0, timeline.rate), timeline.rate),
      ),
      fps: text(() => (timeline.time === undefined ? '' : timeline.rate.name)),
      speed: number(2, () => timeline.speed),
      source: text(source),
      state: { ...choice(TIMECODE_STATES), read: () => timeline.state },
      generate: {
        ...boolean(),
        through: {
          get: () => generator.running,
          set: (on) => (on ? generator.start() : generator.stop()),
        },
      },
      [SAVED]: float({ min: -1, max: Infinity, default: -1 }),
    }),
  );
}
