import path from 'node:path';
import { expect, it } from 'vitest';
import { RATE, render, rms, tempFolder, wavBytes, type Files } from './show.js';

/** ICST's law at order 5, for a source on the fourth of eight speakers. */
export const ICST_GAINS = [0.000067, 0.03125, 0.453058, 1, 0.453058, 0.03125, 0.000067, 0];

/** Half a second that glides and swells like speech, and never repeats, so any delay shows. */
const voice = new Float32Array(RATE / 2).map((_, i) => {
  const time = i / RATE;
  const phase = 2 * Math.PI * (110 * time + 90 * time ** 2);
  const buzz = [1, 2, 3, 7, 19].reduce((sum, n) => sum + Math.sin(n * phase) / n, 0);
  return 0.2 * buzz * Math.sin(6 * Math.PI * time) ** 2;
});

export const edit = (
  files: Record<string, string>,
  change: (text: string) => string | Uint8Array,
) => Object.fromEntries(Object.entries(files).map(([name, text]) => [name, change(text)]));

/** Speaks into the first input, and gives each output's gain and what that gain leaves over. */
export function speakInto(files: Files) {
  const show = tempFolder({ ...files, 'input.wav': wavBytes([voice]) });
  const input = path.join(show, 'input.wav');
  const { channels, output } = render(show, { duration: 0.5, args: ['--input', input] });
  const power = voice.reduce((sum, x) => sum + x * x, 0);
  const gains = channels.map((out) => voice.reduce((sum, x, i) => sum + x * out[i], 0) / power);
  const errors = channels.map((out, c) => rms(voice.map((x, i) => out[i] - gains[c] * x)));
  return { gains, residue: Math.max(...errors), output };
}

export function itRunsUnchanged(files: () => Record<string, string>) {
  it('gives the gains of ambipanning on a recording', () => {
    const { gains, residue, output } = speakInto(files());
    expect(gains).toEqual(ICST_GAINS.map((gain) => expect.closeTo(gain, 5)));
    expect(residue).toBeLessThan(1e-6);
    expect(output).not.toMatch(/\.txt:/);
  });

  it('plays VBAP once its lines are uncommented, and warns of both traps', () => {
    const uncomment = (text: string) => text.replace(/\/\/ (patch = panner|msg = define)/g, '$1');
    const { gains, output } = speakInto(edit(files(), uncomment));
    expect(gains).toEqual([0, 1, 0, 0, 0, 0, 0, 0].map((gain) => expect.closeTo(gain, 5)));
    expect(output).toMatch(/second patch/);
    expect(output).toMatch(/output 8/i);
  });
}
