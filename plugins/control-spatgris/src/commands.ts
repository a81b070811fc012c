import {
  clamp,
  didYouMean,
  expectNumber,
  positionAt,
  RADIANS_PER_DEGREE,
  toPolar,
  toVector,
  UserError,
} from 'periphon/sdk';
import type { Atom, Polar, Vector } from 'periphon/sdk';

export const ALGORITHMS = ['cube', 'dome'] as const;

export interface Move {
  readonly kind: 'move';
  /** In cube mode, and in dome mode, where only its direction counts. */
  readonly cube: Polar | Vector;
  readonly dome: Polar;
  /** ControlGRIS sends this form, never says its mode, and starts as a dome. */
  readonly isLegacy: boolean;
  /** Horizontal and vertical, from 0 to 1. */
  readonly spans: readonly [number, number];
}

/** A `/spat/serv` message in Periphon's terms. Sources count from 1. */
export type ServerCommand = { readonly source: number } & (
  | Move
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

function spansOf(across: Atom = 0, up: Atom = 0, [fullAcross, fullUp] = [1, 1]): Move['spans'] {
  return [
    clamp(expectNumber(across, 'the horizontal span') / fullAcross, 0, 1),
    clamp(expectNumber(up, 'the vertical span') / fullUp, 0, 1),
  ];
}

function move(cube: Polar | Vector, spans: Move['spans']): Move {
  const { azimuth, elevation } = 'x' in cube ? toPolar(cube) : cube;
  return { kind: 'move', cube, dome: { azimuth, elevation, distance: 1 }, isLegacy: false, spans };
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
  const clockwise = expectNumber(azimuth, 'the azimuth') / RADIANS_PER_DEGREE;
  const elevation = 90 - expectNumber(zenith, 'the zenith') / RADIANS_PER_DEGREE;
  // In a cube it is a cylinder: the radius lies along the floor, and the angle is a height.
  const floor = polar(clockwise, 0, radius);
  return {
    kind: 'move',
    source: sourceOf(n, 0),
    cube: { ...toVector(floor.azimuth, 0, floor.distance), z: elevation / 90 },
    dome: polar(clockwise, elevation),
    isLegacy: true,
    spans: spansOf(across, up, [2, 0.5]),
  };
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
      return { source: sourceOf(n, 1), ...move(to, spansOf(across, up)) };
    }
    case 'car': {
      const axis = (atom: Atom, name: string): number =>
        clamp(expectNumber(atom, name), -LARGEST_AXIS, LARGEST_AXIS);
      const to = { x: axis(a, 'x'), y: axis(b, 'y'), z: axis(c, 'z') };
      return { source: sourceOf(n, 1), ...move(to, spansOf(across, up)) };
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
