import { BLOCK_FRAMES, type Frames, type Hertz, type Milliseconds } from 'periphon/sdk';
import { ORDER } from './kernels.js';
import type { Tap } from './lines.js';

/** Early reflections for each output. */
export const REFLECTIONS = 6;

/** At the middle size. Each step of a third in size doubles them, or halves them. */
const LOOPS: readonly Milliseconds[] = [35, 115];
const EARLY: readonly Milliseconds[] = [4, 50];
/** These two only thicken the sound, and would blunt a short decay if they grew with the room. */
const SCATTER: Milliseconds = 12;
const OUTPUT_SPAN: Milliseconds = 7;

/** Every delay of a reverb, in the order that sound meets them. */
export interface Room {
  readonly early: readonly Tap[];
  readonly scatter: readonly Tap[];
  readonly entries: readonly Tap[];
  readonly loops: readonly Tap[];
  /** A set for every `ORDER` outputs. */
  readonly exits: readonly (readonly Tap[])[];
}

const times = <T>(count: number, make: (i: number) => T): T[] =>
  Array.from({ length: count }, (_, i) => make(i));

/** Lengths that share no factor keep their echoes apart. */
function nextPrime(from: number): number {
  for (let divisor = 2; divisor * divisor <= from; divisor++)
    if (from % divisor === 0) return nextPrime(from + 1);
  return from;
}

/** The same room for the same arguments, in every run. */
export function planRoom(size: number, outputs: number, sampleRate: Hertz): Room {
  let seed = 1;
  const random = (): number => (seed = (seed * 48271) % 0x7fffffff) / 0x7fffffff;
  const tap = (line: number, delay: Frames): Tap => ({
    line,
    delay: Math.round(delay),
    sign: random() < 0.5 ? -1 : 1,
  });
  /** From 0 to 1, one in each equal part of that range, in any order. */
  const shares = (): number[] =>
    times(ORDER, (i) => ({ share: (i + random()) / ORDER, order: random() }))
      .sort((a, b) => a.order - b.order)
      .map(({ share }) => share);
  const perMs = sampleRate / 1000;
  const scale = perMs * 8 ** (size - 0.5);

  const loops = shares().map((share, line) => {
    const length = scale * LOOPS[0] * (LOOPS[1] / LOOPS[0]) ** share;
    return tap(line, nextPrime(Math.max(BLOCK_FRAMES, Math.round(length))));
  });
  return {
    loops,
    scatter: shares().map((share) => tap(0, share * SCATTER * perMs)),
    // Sound enters as if it had been dropped evenly along the loops, so the tail has no first swell.
    entries: shares().map((share, line) => tap(line, share * loops[line].delay)),
    exits: times(Math.ceil(outputs / ORDER), () =>
      shares().map((share, line) => tap(line, share * OUTPUT_SPAN * perMs)),
    ),
    early: times(outputs * REFLECTIONS, (i) => {
      const share = ((i % REFLECTIONS) + random()) / REFLECTIONS;
      return tap(0, scale * (EARLY[0] + share * (EARLY[1] - EARLY[0])));
    }),
  };
}
