import type { Atom, FloatParameter, ParameterValues } from 'periphon/sdk';
import { didYouMean, expectAtMost, float, UserError } from 'periphon/sdk';

export const LONGEST_PREDELAY = 1000;

const PLAIN = { decay: 1.8, predelay: 0, damping: 0.3, size: 0.5, early: -6 };

const PRESETS = new Map<Atom, typeof PLAIN>([
  ['booth', { decay: 0.25, predelay: 0, damping: 0.5, size: 0.1, early: -3 }],
  ['room', { decay: 0.7, predelay: 4, damping: 0.45, size: 0.3, early: -3 }],
  ['plate', { decay: 2, predelay: 0, damping: 0.1, size: 0.35, early: -Infinity }],
  ['hall', { decay: 2.2, predelay: 20, damping: 0.4, size: 0.6, early: -6 }],
  ['cathedral', { decay: 7, predelay: 40, damping: 0.6, size: 0.9, early: -12 }],
]);

export const PRESET_NAMES = [...PRESETS.keys()].map(String);

type Declared = Record<keyof typeof PLAIN, FloatParameter>;
export type Settings = ParameterValues<Declared>;

/** A preset sets the parameters' defaults. */
export function parametersFor(args: readonly Atom[]): Declared {
  expectAtMost(args, 1, 'reverb [preset]');
  const preset = args.length > 0 ? PRESETS.get(args[0]) : PLAIN;
  if (!preset) {
    throw new UserError(
      `reverb has no preset "${args[0]}"`,
      `${didYouMean(String(args[0]), PRESET_NAMES)}It has ${PRESET_NAMES.join(', ')}. Its time is the parameter \`decay\`.`,
    );
  }
  const { decay, predelay, damping, size, early } = preset;
  return {
    decay: float({ min: 0.2, max: 30, midpoint: 2.5, default: decay, unit: 's', smooth: false }),
    predelay: float({
      min: 0,
      max: LONGEST_PREDELAY,
      midpoint: 60,
      default: predelay,
      unit: 'ms',
      smooth: false,
    }),
    damping: float({
      min: 0,
      max: 1,
      default: damping,
      description: 'How much sooner the treble dies',
    }),
    size: float({
      min: 0,
      max: 1,
      default: size,
      rebuild: true,
      description: 'From a booth to a nave',
    }),
    early: float({ min: -Infinity, max: 12, default: early, unit: 'dB', smooth: false }),
  };
}
