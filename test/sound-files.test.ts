import { describe, expect, it } from 'vitest';
import { makeShow, periphon, RATE, render } from './support/show.js';
import { hasSoundTools, largestDifference, shell } from './support/sound.js';

describe.skipIf(!hasSoundTools)('a sound file as a source', () => {
  it('loops the chosen channel of a 44.1 kHz FLAC in time, and without a seam', () => {
    const show = makeShow({ sources: [{ file: 'tones.flac', channel: 2, loop: true }] });
    shell(show, 'sox -r 44100 -c 2 -n -b 24 tones.flac synth 10000s sine 100 sine 441 vol 0.5');
    const [front] = render(show, { duration: 1 }).channels;
    // 100 cycles, in the whole number of frames that is nearest to their length.
    const period = Math.round((10000 * RATE) / 44100) / 100;
    const expected = front.map((_, i) => 0.5 * Math.sin((2 * Math.PI * i) / period));
    expect(largestDifference(front, expected)).toBeLessThan(1e-4);
  });

  it('is refused by `check` with its line when it is an MP3, whatever its name', () => {
    const files = { 'cue.wav': Uint8Array.of(0xff, 0xfb, 0x90, 0) };
    const { status, output } = periphon([
      'check',
      makeShow({ sources: [{ file: 'cue.wav' }], files }),
    ]);
    expect(status).toBe(1);
    expect(output).toMatch(/project.yaml:\d+: cue.wav is an MP3 file/);
  });
});
