import { BLOCK_FRAMES, dot, RADIANS_PER_DEGREE, toVector } from '../sdk/index.js';
import type { Degrees, Layout, Vector } from '../sdk/index.js';
import { place, type Place } from './places.js';
import { heartbeat } from './progress.js';
import { SAMPLE_RATE, type Trial } from './trial.js';

/** A panner's gain on each output, for a source that stands still. */
export interface Response {
  (at: Place): Float64Array;
  /** For a panner that can delay: in seconds, how late each output was in the last answer. */
  delays?(): Float64Array;
}

/** A pulse with little above 1 kHz, where an interpolated delay loses next to nothing. */
const PULSE = Float32Array.from({ length: BLOCK_FRAMES }, (_, i) => {
  return Math.sin((Math.PI * i) / BLOCK_FRAMES) ** 2;
});
const PULSE_ENERGY = sumOfSquares(PULSE);
const LONGEST_TAIL = SAMPLE_RATE / 2 / BLOCK_FRAMES;

export function sumOfSquares(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  return sum;
}

/** The index at which two lists differ most. */
export function widestGap(a: ArrayLike<number>, b: ArrayLike<number>): [index: number, by: number] {
  let [index, by] = [0, 0];
  for (let i = 0; i < a.length; i++) {
    if (Math.abs(a[i] - b[i]) > by) [index, by] = [i, Math.abs(a[i] - b[i])];
  }
  return [index, by];
}

function gainResponse(trial: Trial): Response {
  const { built, outputs } = trial;
  const matrix = built.kind === 'gain' ? built.panner.matrix : undefined;
  const { delays } = trial;
  const response = (at: Place): Float64Array => {
    heartbeat();
    trial.source.moveTo(at);
    trial.step();
    const [gains] = outputs;
    if (!matrix) return new Float64Array(gains);
    const mixed = new Float64Array(built.outputs);
    for (let row = 0; row < mixed.length; row++) {
      for (let i = 0; i < gains.length; i++) {
        mixed[row] += matrix.gains[row * gains.length + i] * gains[i];
      }
    }
    return mixed;
  };
  return Object.assign(response, { delays: delays && (() => new Float64Array(delays)) });
}

/** A signal panner's gains are the levels at which a pulse leaves it, however late. */
function signalResponse(trial: Trial): Response {
  /** By output, the sum of each frame's energy times its number. */
  const moments = new Float64Array(trial.outputs.length);
  let energies = moments;
  const listen = (at: Place, blocks: number): number => {
    heartbeat();
    energies = moments.fill(0).slice();
    let sounded = 0;
    trial.source.moveTo(at);
    trial.reset();
    // A silent block first lets a panner that ramps from the last place finish doing so.
    for (let block = -1; block < blocks; block++) {
      if (block === 0) trial.inputs[0].set(PULSE);
      else trial.inputs[0].fill(0);
      trial.step();
      for (let c = 0; c < energies.length; c++) {
        const energy = sumOfSquares(trial.outputs[c]);
        energies[c] += energy;
        if (energy <= 1e-7) continue;
        sounded = block + 1;
        const output = trial.outputs[c];
        for (let i = 0; i < BLOCK_FRAMES; i++)
          moments[c] += (block * BLOCK_FRAMES + i) * output[i] ** 2;
      }
    }
    return sounded;
  };
  const far = [place(20, 0, 2), place(140, -60, 2), place(-100, 30, 2), place(0)];
  const tail = Math.max(...far.map((at) => listen(at, LONGEST_TAIL))) + 2;
  const response = (at: Place): Float64Array => {
    listen(at, tail);
    return energies.map((energy) => Math.sqrt(energy / PULSE_ENERGY));
  };
  const delays = (): Float64Array =>
    moments.map((sum, c) => sum / (energies[c] || 1) / SAMPLE_RATE);
  return Object.assign(response, { delays });
}

/** Make a new one after a parameter has changed. */
export function responseOf(trial: Trial): Response {
  return trial.built.kind === 'gain' ? gainResponse(trial) : signalResponse(trial);
}

export function angleBetween(a: Vector, b: Vector): Degrees {
  const cosine = dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
  return Math.acos(Math.min(1, Math.max(-1, cosine))) / RADIANS_PER_DEGREE;
}

/** Gerzon's energy vector, which points where a source is heard. Undefined if it points nowhere. */
export function energyVector(gains: Float64Array, { speakers }: Layout): Vector | undefined {
  const power = sumOfSquares(gains);
  const along = (axis: keyof Vector): number =>
    speakers.reduce((sum, { direction }, i) => sum + gains[i] ** 2 * direction[axis], 0) / power;
  const vector = { x: along('x'), y: along('y'), z: along('z') };
  return dot(vector, vector) > 1e-6 ? vector : undefined;
}

/** A sound that comes from nowhere in particular counts as a right angle off. */
export function directionError(at: Place, gains: Float64Array, layout: Layout): Degrees {
  const heard = energyVector(gains, layout);
  return heard ? angleBetween(heard, toVector(at.azimuth, at.elevation)) : 90;
}
