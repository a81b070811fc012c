import { makeShow, RATE, wavBytes, type ShowOptions } from './show.js';

/** A sample of `ramp` is its frame's number, from 1, times this. */
export const STEP = 2 ** -20;
export const ramp = (seconds: number) =>
  new Float32Array(Math.round(seconds * RATE)).map((_, i) => (i + 1) * STEP);

export const WT = 'WildTracks 1';

/** On `ring 8`: `long.wav` of 2 s, `short.wav` of 0.1 s, and the source `music` on output 5. */
export const deckShow = (options: ShowOptions = {}) =>
  makeShow({
    sources: [{ name: 'music', file: 'long.wav', autoplay: false, azimuth: 180 }],
    ...options,
    files: {
      'long.wav': wavBytes([ramp(2)]),
      'media/short.wav': wavBytes([ramp(0.1)]),
      ...options.files,
    },
  });
