import { Dataset, File, ready } from 'h5wasm/node';
import { isUserError, toPolar, toVector, UserError, type Vector } from 'periphon/sdk';
import { HeadFrame } from './head-frame.js';
import { meanPower, type HrirSet, type Measurement } from './hrirs.js';

// SOFA is AES69: netCDF-4, which is HDF5. Its x is front and its y is left.

const MOST_VALUES = 2 ** 25;
const LONGEST_SECONDS = 0.1;
const USE_HRIRS = 'Use a SOFA file of the SimpleFreeFieldHRIR convention.';

interface Variable {
  readonly shape: readonly number[];
  readonly values: Float32Array | Float64Array;
  readonly isSpherical: boolean;
}

const textOf = (holder: File | Dataset, name: string): string =>
  name in holder.attrs ? String(holder.attrs[name].value ?? '') : '';

function readVariable(file: File, name: string): Variable | undefined {
  const dataset = file.keys().includes(name) ? file.get(name) : undefined;
  if (!(dataset instanceof Dataset)) return undefined;
  const shape = dataset.shape ?? [];
  if (shape.reduce((product, size) => product * size, 1) > MOST_VALUES) {
    const fix = `Use a set with fewer directions: the limit is ${MOST_VALUES} samples in all.`;
    throw new UserError(`its ${name} is too large: ${shape.join(' × ')}`, fix);
  }
  const { value } = dataset;
  const values =
    value instanceof Float64Array || value instanceof Float32Array
      ? value
      : Float64Array.from(ArrayBuffer.isView(value) ? (value as Int32Array) : [value], Number);
  if (!values.every(Number.isFinite)) {
    throw new UserError(`its ${name} holds values that are not numbers`, 'Export the file again.');
  }
  return { shape, values, isSpherical: /spherical/i.test(textOf(dataset, 'Type')) };
}

function expectVariable(file: File, name: string): Variable {
  const variable = readVariable(file, name);
  if (!variable?.values.length) throw new UserError(`it has no ${name}`, USE_HRIRS);
  return variable;
}

/** A variable has one row for all measurements, or a row for each. */
function rowsOf(
  variable: Variable,
  name: string,
  width: number,
  count: number,
): (m: number) => number[] {
  const { values, shape } = variable;
  if (values.length !== width && values.length !== width * count) {
    const fault = `its ${name} is ${shape.join(' × ')}, for ${count} measurements`;
    throw new UserError(fault, `It should be 1 × ${width} or ${count} × ${width}.`);
  }
  return (m) => Array.from({ length: width }, (_, i) => values[(m * width + i) % values.length]);
}

function pointsOf(
  file: File,
  name: string,
  count: number,
  fallback?: Vector,
): (m: number) => Vector {
  if (fallback && !file.keys().includes(name)) return () => fallback;
  const variable = expectVariable(file, name);
  const row = rowsOf(variable, name, 3, count);
  return (m) => {
    const [a, b, c] = row(m);
    // Some files give directions alone, with a distance of 0.
    return variable.isSpherical ? toVector(a, b, c || 1) : { x: -b, y: a, z: c };
  };
}

/** Where each source stood for the head. Some sets move the source, and some turn the listener. */
function readSources(file: File, count: number): Vector[] {
  const source = pointsOf(file, 'SourcePosition', count);
  const listener = pointsOf(file, 'ListenerPosition', count, { x: 0, y: 0, z: 0 });
  const view = pointsOf(file, 'ListenerView', count, { x: 0, y: 1, z: 0 });
  const head = new HeadFrame();
  const seen = new Float32Array(3);
  return Array.from({ length: count }, (_, m) => {
    const [from, to, { azimuth, elevation }] = [listener(m), source(m), toPolar(view(m))];
    head.turnTo({ yaw: azimuth, pitch: elevation, roll: 0 });
    head.see({ x: to.x - from.x, y: to.y - from.y, z: to.z - from.z }, seen, 0);
    return { x: seen[0], y: seen[1], z: seen[2] };
  });
}

function readSet(file: File): HrirSet {
  if (textOf(file, 'Conventions') !== 'SOFA')
    throw new UserError('it is not a SOFA file', USE_HRIRS);
  const type = textOf(file, 'DataType');
  if (type !== 'FIR') {
    throw new UserError(`it holds ${type} data, not plain impulse responses (FIR)`, USE_HRIRS);
  }
  const { shape, values } = expectVariable(file, 'Data.IR');
  const [count, receivers, length] = shape;
  if (shape.length !== 3 || receivers !== 2) {
    const fault = `its Data.IR is ${shape.join(' × ')}, not measurements × 2 ears × samples`;
    throw new UserError(fault, USE_HRIRS);
  }
  const [sampleRate] = expectVariable(file, 'Data.SamplingRate').values;
  if (sampleRate < 8000 || sampleRate > 768_000) {
    throw new UserError(`its sample rate cannot be ${sampleRate}`, 'Give it in hertz.');
  }
  const delay = readVariable(file, 'Data.Delay');
  const delays = delay ? rowsOf(delay, 'Data.Delay', 2, count) : () => [0, 0];
  const longest = length + [...(delay?.values ?? [])].reduce((a, b) => Math.max(a, Math.abs(b)), 0);
  if (longest > LONGEST_SECONDS * sampleRate) {
    throw new UserError(
      `its responses last ${Math.round((1000 * longest) / sampleRate)} ms`,
      `The limit is ${1000 * LONGEST_SECONDS} ms. Use responses of a head alone, without a room.`,
    );
  }

  // Of several distances in one direction, the farthest is most like a loudspeaker.
  const byDirection = new Map<string, Measurement>();
  const sources = readSources(file, count).map((source, m) => ({ ...toPolar(source), m }));
  for (const { azimuth, elevation, m } of sources.sort((a, b) => a.distance - b.distance)) {
    const direction = toVector(azimuth, elevation);
    const ears = delays(m).map((samples, ear) => ({
      taps: values.subarray((2 * m + ear) * length, (2 * m + ear + 1) * length),
      delay: samples,
    }));
    const key = [direction.x, direction.y, direction.z].map((part) => Math.round(part * 1000));
    byDirection.set(key.join(), { direction, ears });
  }
  const set = { sampleRate, measurements: [...byDirection.values()] };
  if (meanPower(set) > 0) return set;
  throw new UserError('its responses are silent', 'Export the file again.');
}

/** `label` is the file as errors should show it. */
export async function readSofa(path: string, label: string): Promise<HrirSet> {
  // Otherwise the library prints its own stack of errors, and carries on.
  (await ready).activate_throwing_error_handler();
  let file: File | undefined;
  try {
    file = new File(path, 'r');
    return readSet(file);
  } catch (error) {
    const { message, fix } = isUserError(error)
      ? error
      : {
          message: 'it is not a SOFA file, or it is damaged',
          fix: 'If it was downloaded, fetch it again: it may be cut short, or be a web page.',
        };
    throw new UserError(`cannot take HRTFs from ${label}: ${message}`, fix);
  } finally {
    file?.close();
  }
}
