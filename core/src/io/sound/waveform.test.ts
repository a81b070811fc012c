import { expect, it } from 'vitest';
import { wavBytes } from '../../../../test/support/show.js';
import { fileOf, STOCK } from '../../../../test/support/sound.js';
import { readWaveform } from './waveform.js';

it("puts each channel's peaks in their columns, at the file's own rate", async () => {
  const [left, right] = [new Float32Array(44100), new Float32Array(44100)];
  left[11024] = 0.5;
  right[33076] = -0.25;
  const file = fileOf(wavBytes([left, right], 44100));
  const whole = await readWaveform(file, 'a.wav', { columns: 4 }, STOCK);
  expect(whole).toEqual({ duration: 1, channels: 2, peaks: Float32Array.of(0.5, 0, 0, 0.25) });
  const end = await readWaveform(file, 'a.wav', { from: 0.5, to: 1.5, columns: 4 }, STOCK);
  expect([...end.peaks]).toEqual([0, 0.25, 0, 0]);
});
