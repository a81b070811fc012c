import { dot, toPolar, toVector, UserError } from '../sdk/index.js';
import type { Conformance, Decibels, Degrees, Layout } from '../sdk/index.js';
import { Shortfall, type Measurement } from './findings.js';
import { describePlace, round, type Place } from './places.js';
import { byPrecedence } from './precedence.js';
import { angleBetween, directionError, energyVector } from './response.js';
import { sumOfSquares, widestGap, type Response } from './response.js';

export interface Sample {
  readonly at: Place;
  readonly gains: Float64Array;
  readonly delays?: Float64Array;
}

const DIRECTION_TOLERANCE: Degrees = 20;
/** Further than this from every speaker, a source is outside the rig and has no right direction. */
const COVERAGE: Degrees = 45;
const HOLE: Decibels = 6;
const SYMMETRY_TOLERANCE = 0.02;

export const powerLevel = (power: number): Decibels => 10 * Math.log10(power);

export function waiver(check: string): string {
  return `If it is meant, declare \`conformance: { ${check}: false }\`.`;
}

function worstOf<T>(items: readonly T[], size: (item: T) => number): [item: T, size: number] {
  // A later item must be clearly worse, so that rounding does not choose among equals.
  return items
    .map((item): [T, number] => [item, size(item)])
    .reduce((worst, next) => (next[1] > worst[1] + 1e-4 ? next : worst));
}

export function checkPower(
  samples: readonly Sample[],
  declared: Conformance['power'],
  tolerance: Decibels,
): Measurement {
  const { min, max } =
    typeof declared === 'object' ? declared : { min: declared || 1, max: declared || 1 };
  const powers = samples.map(({ at, gains }) => ({ at, power: sumOfSquares(gains) }));
  const [{ at, power }, excess] = worstOf(powers, ({ power }) =>
    Math.max(power < min ? powerLevel(min / power) : 0, powerLevel(power / max)),
  );
  const [least, most] = [Math.min, Math.max].map((pick) =>
    round(pick(...powers.map((one) => one.power)), 3),
  );
  if (excess <= tolerance) {
    const range = least === most ? `${least}` : `between ${least} and ${most}`;
    return { text: `the squared gains sum to ${range}`, size: most - least };
  }
  const wanted = min === max ? `${min}` : `${min} to ${max}`;
  throw new Shortfall(
    excess,
    power === 0
      ? `a source at ${describePlace(at)} is silent`
      : `at ${describePlace(at)} the squared gains sum to ${round(power, 3)}, not ${wanted} (${round(excess, 1)} dB off)`,
    (power === 0
      ? 'Let some speaker sound in every direction, above and below the rig too.'
      : 'Divide every gain by the square root of that sum.') +
      `\nIf it is meant, declare \`conformance: { power: { min: ${least}, max: ${most} } }\`, or \`power: false\`.`,
  );
}

/** For a setting that may change the power, as a linear law does, but should leave no hole. */
export function checkEvenPower(
  response: Response,
  places: readonly Place[],
  declared: Conformance['power'],
): void {
  const powers = places.map((at) => ({ at, power: sumOfSquares(response(at)) }));
  const [[{ at: soft }, least], [{ at: loud }, most]] = [-1, 1].map((sign) =>
    worstOf(powers, ({ power }) => sign * powerLevel(power + 1e-12)),
  );
  const allowed = typeof declared === 'object' ? powerLevel(declared.max / declared.min) : 0;
  if (!(most + least > allowed + HOLE)) return;
  throw new UserError(
    `the power varies by ${round(most + least, 1)} dB, from ${describePlace(soft)} to ${describePlace(loud)}`,
    `Divide every gain by the square root of the sum of their squares.\n${waiver('power')}`,
  );
}

/** Undefined for a layout whose left is not the mirror image of its right. */
export function checkSymmetry(
  samples: readonly Sample[],
  response: Response,
  { speakers }: Layout,
): Measurement | undefined {
  const twins = speakers.map(({ x, y, z }) =>
    speakers.findIndex((other) => Math.hypot(other.x + x, other.y - y, other.z - z) < 1e-4),
  );
  if (twins.includes(-1) || new Set(twins).size < twins.length) return undefined;
  // Straight behind, 180 is its own mirror image, and a rig with no rear speaker must pick a side.
  const pairs = samples
    .filter(({ at }) => at.azimuth >= 0 && at.azimuth < 180)
    .map(({ at, gains }) => {
      const other = response({ ...at, azimuth: 0 - at.azimuth });
      const mirrored = twins.map((twin) => other[twin]);
      return { at, gains, mirrored, gap: widestGap(gains, mirrored) };
    });
  const [{ at, gains, mirrored, gap }, size] = worstOf(pairs, ({ gap }) => gap[1]);
  if (size <= SYMMETRY_TOLERANCE) {
    return { text: `left and right differ by at most ${round(size, 4)}`, size: round(size, 4) };
  }
  const [i] = gap;
  throw new UserError(
    `speaker ${speakers[i].name} gets ${round(gains[i], 3)} at ${describePlace(at)}, but its mirror image, speaker ${speakers[twins[i]].name}, gets ${round(mirrored[i], 3)} at azimuth ${round(-at.azimuth)}`,
    `Look for a tie that the first speaker wins, or an angle that is not wrapped at 180.\n${waiver('symmetry')}`,
  );
}

/** No panner can sound from where there is no speaker, so the gap to the nearest is forgiven. */
export function checkDirection(
  samples: readonly Sample[],
  layout: Layout,
  tolerance: Degrees = DIRECTION_TOLERANCE,
): Measurement {
  const weighed = samples.map(({ at, gains, delays }) => ({
    at,
    gains: byPrecedence(gains, delays, layout),
  }));
  const beyondGap = ({ at, gains }: Sample): Degrees => {
    const source = toVector(at.azimuth, at.elevation);
    const [nearest] = worstOf(layout.speakers, ({ direction }) => dot(direction, source));
    const gap = angleBetween(nearest.direction, source);
    return gap > COVERAGE + 0.01 ? 0 : Math.max(0, directionError(at, gains, layout) - gap);
  };
  const [{ at, gains }, size] = worstOf(weighed, beyondGap);
  if (size <= tolerance + 0.01) {
    const text = `at most ${round(size, 1)}° further off than the nearest speaker`;
    return { text, size: round(size, 1) };
  }
  const vector = energyVector(gains, layout);
  const heard = vector && describePlace({ ...toPolar(vector), distance: 1, spread: 0 });
  throw new Shortfall(
    size,
    `a source at ${describePlace(at)} is heard from ${heard ?? 'no direction'}: ${round(size, 1)}° further off than the nearest speaker, where ${tolerance}° is allowed`,
    'Positive azimuth is left, x is right and y is front; `out[i]` feeds `layout.speakers[i]`.\n' +
      (samples[0].delays ? 'The speakers that sound first count the most.\n' : '') +
      `If it is meant, declare \`conformance: { direction: ${Math.ceil(size)} }\`, or \`direction: false\`.`,
  );
}

/** A gain panner has no `reset`: one instance serves every source, so it must not have a past. */
export function checkMemory(samples: readonly Sample[], response: Response): Measurement {
  // A stride that shares no factor with the count visits the places in a new order.
  for (let n = 0; n < 200; n++) {
    const { at, gains } = samples[(n * 7919) % samples.length];
    const again = response(at);
    const [i, by] = widestGap(gains, again);
    if (by < 1e-3) continue;
    throw new UserError(
      `at ${describePlace(at)} output ${i + 1} got ${round(gains[i], 3)} at first, and ${round(again[i], 3)} on a later visit`,
      'The gains must follow from the source and the parameters alone. Clear scratch arrays, and leave smoothing to the host.',
    );
  }
  return { text: 'the gains do not depend on earlier calls' };
}
