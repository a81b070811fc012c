import { makeShow, RATE, wavBytes, type Files, type ShowOptions } from './show.js';

export const seconds = (time: number, rate = RATE) => Math.round(time * rate);

export const samples = (frames: number, at: (frame: number) => number) =>
  Float32Array.from({ length: frames }, (_, i) => at(i));

export const constant = (value: number, time = 1) => samples(seconds(time), () => value);

export const sine = (hz: number, time: number, rate = RATE) =>
  samples(seconds(time, rate), (i) => 0.5 * Math.sin((2 * Math.PI * hz * i) / rate));

/** Each sample says which frame of the file it is. */
export const counting = (time: number) => samples(seconds(time), (i) => (i + 1) / 2 ** 20);
export const frameIn = (sample: number) => Math.round(sample * 2 ** 20) - 1;

/** The largest error against what was expected, between two times. */
export function errorOf(
  out: Float32Array,
  expected: (frame: number) => number,
  from: number,
  to: number,
) {
  let most = 0;
  for (let i = seconds(from); i < seconds(to); i++)
    most = Math.max(most, Math.abs(out[i] - expected(i)));
  return most;
}

/** A WAV file with a `smpl` chunk that holds one loop. */
export function withLoop(wav: Buffer, start: number, end: number) {
  const chunk = Buffer.alloc(8 + 60);
  chunk.write('smpl');
  chunk.writeUInt32LE(60, 4);
  chunk.writeUInt32LE(1, 8 + 28);
  chunk.writeUInt32LE(start, 8 + 44);
  chunk.writeUInt32LE(end - 1, 8 + 48);
  const whole = Buffer.concat([wav, chunk]);
  whole.writeUInt32LE(whole.length - 8, 4);
  return whole;
}

export const inProject = (sounds: Record<string, Buffer | Float32Array[]>): Files =>
  Object.fromEntries(
    Object.entries(sounds).map(([name, sound]) => [
      `Projects/P/${name}`,
      Array.isArray(sound) ? wavBytes(sound) : sound,
    ]),
  );

/** Each source has an output to itself, in order, unless it says where it goes. */
export function sideBySide(sources: Record<string, object>, options: ShowOptions) {
  const list = Object.entries(sources).map(([name, keys], i) => ({
    name,
    to: `out ${i + 1}`,
    ...keys,
  }));
  const outputs = options.outputs ?? list.length;
  const rig = `Project {\noutput_channels = 1-${outputs}\n}\n`;
  return makeShow({ rig, outputs, sources: list, ...options });
}
