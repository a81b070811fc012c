import { instancesOf } from '../graph/instantiate.js';
import { PlaceLane } from '../graph/place-lanes.js';
import { isUserError, toVector, type Modulator, type Vector } from '../sdk/index.js';
import type { Chain } from './chain.js';
import { Field, Group } from './commands.js';

const ROUNDING = 1e-9;

const isMultiple = (span: number, period = NaN): boolean =>
  Math.abs(span / period - Math.round(span / period)) < ROUNDING;

/** Undefined if the panner makes no position of the number. */
function located({ panner }: Chain, coord: number): Vector | undefined {
  const place = { azimuth: NaN, elevation: 0, distance: 1 };
  try {
    panner?.blame();
    if (panner) instancesOf(panner.stage.built)[0].locate?.([coord], place);
  } catch (error) {
    if (!isUserError(error)) throw error;
  }
  return Number.isNaN(place.azimuth)
    ? undefined
    : toVector(place.azimuth, place.elevation, place.distance);
}

/**
 * Whether a modulator's two ends mean the same on the lane that a command addresses. A sawtooth's
 * return is then no jump, and smoothing it as one would dip the level.
 */
export function endsMeet(chain: Chain, record: Float64Array, { min, max }: Modulator): boolean {
  const [group, lane] = [record[Field.group], record[Field.lane]];
  if (group !== Group.places) {
    const patch =
      group === Group.sourceParameters ? chain.panner : chain.patches[group - Group.patches];
    const parameter = Object.values(patch?.stage.built.parameters.declared ?? {}).at(lane);
    return parameter?.type === 'float' && isMultiple(max - min, parameter.period);
  }
  if (lane === PlaceLane.azimuth || lane === PlaceLane.elevation) return isMultiple(max - min, 360);
  const [a, b] = lane === PlaceLane.coord ? [located(chain, min), located(chain, max)] : [];
  return !!a && !!b && Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z) < ROUNDING;
}
