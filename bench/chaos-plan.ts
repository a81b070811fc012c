// What happens in a chaos run. It follows from the seed alone.
import fc from 'fast-check';
import { filesOfV } from './chaos-show.js';

export const PANNERS = ['panner.3d.vbap', 'panner.panaz', 'panner.dbap'];
const MOST_ROUNDS = 2000;

export interface Damage {
  readonly file: string;
  /** `other` is junk in place of a text, and the same sound in another format. */
  readonly how: 'empty' | 'cut' | 'missing' | 'other';
  /** How much of it a cut leaves. */
  readonly percent: number;
}

export interface Upset {
  readonly what: 'swaps' | 'edit' | 'reload' | 'kill the engine' | 'kill the host' | 'nothing';
  readonly number: number;
  /** After it, in milliseconds. */
  readonly pause: number;
}

/** Levels are set, files are damaged, the show is upset, and the files are mended. */
export interface Round {
  readonly gains: { readonly a: number; readonly b: number };
  readonly damage: readonly Damage[];
  readonly upsets: readonly Upset[];
}

const gain = fc.integer({ min: -24, max: 0 });

const damage: fc.Arbitrary<Damage> = fc.record({
  file: fc.constantFrom(...Object.keys(filesOfV())),
  how: fc.constantFrom('empty', 'cut', 'missing', 'other'),
  percent: fc.integer({ min: 5, max: 95 }),
});

const upset: fc.Arbitrary<Upset> = fc.record({
  what: fc.constantFrom('swaps', 'edit', 'reload', 'kill the engine', 'kill the host', 'nothing'),
  number: fc.integer({ min: 1, max: 40 }),
  pause: fc.oneof(
    { arbitrary: fc.integer({ min: 0, max: 500 }), weight: 11 },
    // Long enough for a file that is cut short to be taken.
    { arbitrary: fc.constant(5500), weight: 1 },
  ),
});

export function planRounds(seed: number): Round[] {
  const round = fc.record({
    gains: fc.record({ a: gain, b: gain }),
    damage: fc.array(damage, { minLength: 1, maxLength: 2 }),
    upsets: fc.array(upset, { minLength: 1, maxLength: 4 }),
  });
  return fc.sample(round, { seed, numRuns: MOST_ROUNDS, unbiased: true });
}
