import { describe, expect, it } from 'vitest';
import { ears, timeDifference } from './support/ears.js';
import { largestStep, makeShow, periphon, RATE, render, rms } from './support/show.js';
import { HEADS, horizonOf, modelledHead } from './support/sofa.js';

const impulseAt = (azimuth: number) => [{ signal: 'impulse', azimuth }];
const listen = (show: string, args: string[] = [], more = {}) =>
  render(show, { duration: 0.03, args: ['--headphones', ...args], ...more }).channels;

describe('--headphones', () => {
  it.each(HEADS)('keeps the differences between the ears of %s', async (_, head) => {
    const sofa = await head();
    const measured = await horizonOf(sofa);
    for (const azimuth of [45, 270]) {
      const heard = listen(makeShow({ sources: impulseAt(azimuth) }), ['--hrtf', sofa]);
      const data = measured(azimuth);
      expect(heard).toHaveLength(2);
      expect(Math.abs(timeDifference(heard, RATE) - timeDifference(data, 44100))).toBeLessThan(
        25e-6,
      );
      for (const hertz of [500, 4000]) {
        expect(ears(heard, hertz, RATE).level).toBeCloseTo(ears(data, hertz, 44100).level, 1);
      }
    }
  });

  it('equals the transform, and takes its file from the config too', async () => {
    const sofa = await modelledHead();
    const sources = impulseAt(20);
    const transform = `use_transform = 1\nTransform {\npatch = binaural ${sofa}\n}`;
    const panner = `patch = panner.3d.vbap\nlayout = ring 8\n${transform}`;
    const built = render(makeShow({ sources, panner, outputs: 2 }), { duration: 0.03 }).channels;
    expect(listen(makeShow({ sources, configs: `HRTF = ${sofa}` }))).toEqual(built);
  });

  it('follows speakers to the outputs that they are patched to', () => {
    const panner = 'patch = panner.3d.vbap\nlayout = quad\noutput_channels = 8 3 5 1';
    const heard = listen(makeShow({ panner, sources: impulseAt(45), configs: 'Outputs = 11-18' }));
    expect(heard).toHaveLength(2);
    expect(timeDifference(heard, RATE)).toBeCloseTo(380e-6, 4);
  });

  it("leaves out the alignment for a room's distances, which headphones do not have", () => {
    const files = { 'hall.csv': 'az,distance\n30,2\n-30,6' };
    const panner = 'patch = panner.3d.vbap\nlayout = hall.csv\nalign = 1';
    const [left, right] = listen(makeShow({ panner, files, sources: impulseAt(0) }));
    expect(rms(left.map((x, i) => x - right[i]))).toBeLessThan(1e-6);
  });

  it('gives the subwoofer to both ears', () => {
    const panner = 'patch = panner.3d.vbap\nlayout = 5.1\ncrossover = 120';
    const show = makeShow({ panner, sources: [{ signal: 'sine 30', azimuth: 110 }] });
    const [left, right] = listen(show, [], { duration: 0.3 }).map((ear) => rms(ear.subarray(4800)));
    expect(left).toBeGreaterThan(0.05);
    expect(right / left).toBeCloseTo(1, 1);
  });

  it("turns with ADM-OSC's listener, without a click", () => {
    const show = makeShow({ sources: [{ signal: 'sine 200' }] });
    const score = '0.1 /adm/lis/ypr 90 0 0\n0.2 /adm/lis/ypr -90 0 0';
    const heard = listen(show, [], { duration: 0.3, score });
    const lead = (time: number) =>
      ears(
        heard.map((ear) => ear.subarray(time * RATE, time * RATE + 960)),
        200,
        RATE,
      ).phase;
    expect(lead(0.0625)).toBeCloseTo(0);
    // A head turned to the left has the stage at its right ear.
    expect(lead(0.15625)).toBeLessThan(-0.8);
    expect(lead(0.25)).toBeGreaterThan(0.8);
    const steady = largestStep(heard[0].subarray(2400, 4800));
    for (const ear of heard) expect(largestStep(ear.subarray(2400))).toBeLessThan(1.15 * steady);
  });

  it('says what is wrong with a SOFA file, and nothing else', () => {
    const cwd = makeShow({ files: { 'head.sofa': '<html>' } });
    const attempt = (file: string) =>
      periphon(['render', '--out', 'a.wav', '--hrtf', file], { cwd });
    expect(attempt('head.sofa')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^.*head.sofa: it is not a SOFA file.*\n.*\n$/),
    });
    expect(attempt('none.sofa').stderr).toContain('cannot find the file');
  });
});
