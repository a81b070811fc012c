import {
  clamp,
  didYouMean,
  expectNumber,
  positionAt,
  RADIANS_PER_DEGREE,
  UserError,
} from 'periphon/sdk';
import type { Atom, Polar, Vector } from 'periphon/sdk';

export const ALGORITHMS = ['cube', 'dome'] as const;

/** A `/spat/serv` message in Periphon's terms. Sources count from 1. */
export type ServerCommand = { readonly source: number } & (
  | { readonly kind: 'move'; readonly to: Polar | Vector; readonly spread: number }
  | { readonly kind: 'algorithm'; readonly algorithm: string }
  | { readonly kind: 'clear' }
  | { readonly kind: 'colour' }
);

const LARGEST_RADIUS = 3;
const LARGEST_AXIS = 1.66;
const WORDS = ['pol', 'deg', 'car', 'clr', 'alg', 'colour', 'reset'];

/** Pd sends every number as a float. The legacy forms and `colour` count from 0. */
function sourceOf(atom: Atom | undefined, first: 0 | 1): number {
  return Math.round(expectNumber(atom, 'the source number')) + 1 - first;
}

/** Periphon's spread is round, so the wider of the two spans decides it. */
function spreadOf(across: Atom = 0, up: Atom = 0, [fullAcross, fullUp] = [1, 1]): number {
  const horizontal = expectNumber(across, 'the horizontal span') / fullAcross;
  return clamp(Math.max(horizontal, expectNumber(up, 'the vertical span') / fullUp), 0, 1);
}

/** SpatGRIS's azimuth runs clockwise, and a negative radius points the opposite way. */
function polar(clockwise: number, elevation: number, radius: Atom = 1): Polar {
  const signed = clamp(expectNumber(radius, 'the radius'), -LARGEST_RADIUS, LARGEST_RADIUS);
  const { azimuth, elevation: up } =
    signed < 0 ? positionAt(180 - clockwise, -elevation) : positionAt(0 - clockwise, elevation);
  return { azimuth, elevation: up, distance: Math.abs(signed) };
}

/** `n azimuth zenith azimuth-span zenith-span radius gain`: radians, and zenith down from the top. */
function legacy([n, azimuth, zenith, across, up, radius]: readonly Atom[]): ServerCommand {
  const to = polar(
    expectNumber(azimuth, 'the azimuth') / RADIANS_PER_DEGREE,
    90 - expectNumber(zenith, 'the zenith') / RADIANS_PER_DEGREE,
    radius,
  );
  return { kind: 'move', source: sourceOf(n, 0), to, spread: spreadOf(across, up, [2, 0.5]) };
}

export function parseCommand(args: readonly Atom[]): ServerCommand {
  if (typeof args[0] === 'number') return legacy(args);
  const [word = '', n, a, b, c, across, up] = args;
  switch (word) {
    case 'pol':
    case 'deg': {
      const unit = word === 'pol' ? RADIANS_PER_DEGREE : 1;
      const azimuth = expectNumber(a, 'the azimuth') / unit;
      const to = polar(azimuth, expectNumber(b, 'the elevation') / unit, c);
      return { kind: 'move', source: sourceOf(n, 1), to, spread: spreadOf(across, up) };
    }
    case 'car': {
      const axis = (atom: Atom, name: string): number =>
        clamp(expectNumber(atom, name), -LARGEST_AXIS, LARGEST_AXIS);
      const to = { x: axis(a, 'x'), y: axis(b, 'y'), z: axis(c, 'z') };
      return { kind: 'move', source: sourceOf(n, 1), to, spread: spreadOf(across, up) };
    }
    case 'clr':
    case 'reset':
      return { kind: 'clear', source: sourceOf(n, word === 'clr' ? 1 : 0) };
    case 'alg': {
      const algorithm = ALGORITHMS.find((name) => name === String(a).toLowerCase());
      if (!algorithm) throw new UserError('"alg" takes a source number, then dome or cube');
      return { kind: 'algorithm', source: sourceOf(n, 1), algorithm };
    }
    case 'colour':
      return { kind: 'colour', source: sourceOf(n, 0) };
    default:
      throw new UserError(
        word === '' ? '/spat/serv needs arguments' : `/spat/serv has no command "${word}"`,
        `${didYouMean(word, WORDS)}The commands are ${WORDS.join(', ')}.`,
      );
  }
}
