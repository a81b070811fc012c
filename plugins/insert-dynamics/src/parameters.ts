import type { BooleanParameter, Decibels, FloatParameter } from 'periphon/sdk';
import type { Milliseconds, ParameterValues } from 'periphon/sdk';
import { boolean, float } from 'periphon/sdk';

/** The most that either patch turns its signal down. */
export const DEEPEST: Decibels = 120;

type Main = 'threshold' | 'ratio' | 'attack' | 'hold' | 'release' | 'range';
type Declared = Record<Main | 'knee' | 'gain', FloatParameter> & { link: BooleanParameter };
export type Settings = ParameterValues<Declared>;

const level = (min: Decibels, max: Decibels, initial: Decibels): FloatParameter =>
  float({ min, max, default: initial, unit: 'dB' });

const time = (max: Milliseconds, midpoint: Milliseconds, initial: Milliseconds): FloatParameter =>
  float({ min: 0, max, midpoint, default: initial, unit: 'ms', smooth: false });

export function parametersWith(defaults: Record<Main, number>): Declared {
  return {
    threshold: level(-DEEPEST, 24, defaults.threshold),
    ratio: float({ min: 1, max: 1000, midpoint: 5, default: defaults.ratio }),
    attack: time(2000, 20, defaults.attack),
    hold: time(10_000, 100, defaults.hold),
    release: time(10_000, 200, defaults.release),
    knee: level(0, 48, 0),
    gain: level(-48, 48, 0),
    range: { ...level(0, DEEPEST, defaults.range), description: 'The most that it turns down' },
    link: boolean({ default: true, description: 'One gain for all channels' }),
  };
}
