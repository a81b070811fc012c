import path from 'node:path';
import h5 from 'h5wasm/node';
import type { Pair } from './ears.js';
import { KEMAR, needs } from './needs.js';
import { tempFolder } from './show.js';

/** Each variable is its shape, its values and, for positions, their type. */
export async function writeSofa(changes: object = {}, attributes: object = {}) {
  await h5.ready;
  const name = path.join(tempFolder(), 'head.sofa');
  const file = new h5.File(name, 'w');
  for (const [key, value] of Object.entries({
    Conventions: 'SOFA',
    DataType: 'FIR',
    ...attributes,
  })) {
    file.create_attribute(key, value);
  }
  const variables = {
    'Data.IR': [
      [2, 2, 1],
      [1, 0.5, 0.5, 1],
    ],
    'Data.SamplingRate': [[1], [48000]],
    SourcePosition: [
      [2, 3],
      [0, 2, 0, 0, -2, 0],
    ],
    ...changes,
  };
  for (const [key, [shape, data, type]] of Object.entries(variables).filter(([, value]) => value)) {
    const dataset = file.create_dataset({ name: key, shape, data: Float64Array.from(data) });
    if (type) dataset.create_attribute('Type', type);
  }
  file.close();
  return name;
}

/** Both heads below have responses of this length, at 44.1 kHz. */
const TAPS = 512;

/** Later, softer and duller the further the source is round the head, with an echo off the pinna. */
function modelledEar(side: number, azimuth: number) {
  const radians = (azimuth * Math.PI) / 180;
  const away = (1 - side * Math.sin(radians)) / 2;
  const [onset, pole] = [30 + Math.round(28 * away), 0.2 + 0.4 * away];
  const decay = (i: number) => (i < 0 ? 0 : (1 - 0.6 * away) * (1 - pole) * pole ** i);
  const echo = 0.2 * Math.cos(radians);
  return Array.from({ length: TAPS }, (_, i) => decay(i - onset) + echo * decay(i - onset - 9));
}

/** A SOFA file of the horizon in steps of 5 degrees, which lasts for the current test. */
export function modelledHead() {
  const azimuths = Array.from({ length: 72 }, (_, m) => 5 * m);
  const taps = azimuths.flatMap((azimuth) => [1, -1].flatMap((side) => modelledEar(side, azimuth)));
  return writeSofa({
    'Data.IR': [[72, 2, TAPS], taps],
    'Data.SamplingRate': [[1], [44100]],
    SourcePosition: [[72, 3], azimuths.flatMap((azimuth) => [azimuth, 0, 1.4]), 'spherical'],
  });
}

/** For `it.each`: a name, and a way to get the file. */
export const HEADS: [string, () => Promise<string>][] = [
  ['a modelled head', modelledHead],
  ['KEMAR', async () => (needs('kemar'), KEMAR)],
];

/** A head's responses on the horizon, read independently of the plugin's own reader. */
export async function horizonOf(sofa: string) {
  await h5.ready;
  const file = new h5.File(sofa, 'r');
  const [places, taps] = ['SourcePosition', 'Data.IR'].map(
    (name) => (file.get(name) as { value: unknown }).value as Float64Array,
  );
  file.close();
  return (azimuth: number): Pair => {
    const m = places.findIndex((x, i) => i % 3 === 0 && x === azimuth && places[i + 1] === 0) / 3;
    return [0, 1].map((ear) => taps.subarray((2 * m + ear) * TAPS, (2 * m + ear + 1) * TAPS));
  };
}
