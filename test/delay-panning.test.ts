import { describe, expect, it } from 'vitest';
import { clicks, near, widestGap } from './support/graph.js';
import { largestStep, makeShow, RATE, render, rms } from './support/show.js';

/** Output 1 is as many ms late as the source's azimuth, and output 2 is on time. */
const PLUGIN = `import { definePlugin, delayPanner } from 'periphon/sdk';
export default definePlugin({ name: 'p', contract: 1, patches: { late: delayPanner({
  create: () => ({ longestDelay: 0.1, gains({ azimuth }, out, delays) {
    out[0] = out[1] = 1;
    delays[0] = azimuth / 1000;
  } }),
}) } });`;

const late = (source: object) =>
  makeShow({
    configs: 'Plugins = p.js',
    files: { 'p.js': PLUGIN },
    panner: 'patch = late\nlayout = ring 2',
    sources: [source],
  });

/** How much of a signal is not at one pitch: the rise in its phase that it adds, in radians a frame. */
function offPitch(samples: Float32Array, hz: number) {
  const step = (2 * Math.PI * hz) / RATE;
  const rest = samples
    .subarray(2)
    .map((x, i) => x - 2 * Math.cos(step) * samples[i + 1] + samples[i]);
  return rest.reduce((most, x) => Math.max(most, Math.abs(x)), 0) / (2 * Math.sin(step));
}

describe('a delay panner', () => {
  it('follows a moving source between the samples, with its Doppler shift', () => {
    // 58 ms in a second is 20 m/s.
    const show = late({ signal: 'sine 2000', azimuth: 0 });
    const { channels } = render(show, { score: '0.1 /P/source/1/azimuth 58 1', duration: 1 });
    const [heard, direct] = channels.map((channel) => channel.subarray(RATE / 4));
    const error = heard.map((x, i) => {
      const time = 0.25 + i / RATE;
      return x - Math.sin(2 * Math.PI * 2000 * (time - 0.058 * (time - 0.1)));
    });
    expect(20 * Math.log10(rms(error) / rms(heard))).toBeLessThan(-70);
    expect(offPitch(direct, 2000)).toBeLessThan(1e-5);
  });

  it('crossfades jumps, however close together, and glides through small steps', () => {
    const jumps = [80, 3, 41.25, 170].map((ms, i) => `${0.2 + i / 128} /P/source/1/azimuth ${ms}`);
    const steps = [1, 2, 3].map((i) => `${0.4 + i / 50} /P/source/1/azimuth ${100 - i / 8}`);
    const show = late({ signal: 'sine 4000', azimuth: 10 });
    const [heard] = render(show, {
      score: [...jumps, ...steps].join('\n'),
      duration: 0.5,
    }).channels;
    expect(offPitch(heard.subarray(0.15 * RATE, 0.4 * RATE), 4000)).toBeLessThan(0.003);
    // Each step is half a cycle, so a crossfade would pass through silence.
    for (let at = 0.4 * RATE; at < heard.length; at += 48)
      expect(rms(heard.subarray(at, at + 48))).toBeGreaterThan(0.69);
  });

  it('keeps what is in its lines through a swap', () => {
    const show = late({ signal: 'noise', azimuth: 90 });
    const score = '0.2 /P/panner/patch late 2';
    const [plain, swapped] = [undefined, score].map((one) =>
      render(show, { score: one, duration: 0.4 }),
    );
    expect(widestGap(plain.channels, swapped.channels)).toBeLessThan(1e-4);
  });
});

describe('panner.delay', () => {
  it("gives each source its own mode, in the layout's metres", () => {
    const speakers = [3.43, 10.29].map((y) => ({ x: 0, y }));
    const show = makeShow({
      panner: 'patch = panner.delay\nlayout = rig.yaml',
      files: { 'Projects/P/rig.yaml': JSON.stringify({ speakers }) },
      // The radius is 6.86 m, so these stand 3.43 m behind the far speaker.
      sources: [0, 100, 200].map((ms) => ({
        signal: 'impulse',
        distance: 2,
        inserts: [`delay ${ms}`],
      })),
    });
    const score = '0 /P/source/2/param/mode tight\n0 /P/source/3/param/mode off';
    const { channels } = render(show, { score, duration: 0.3 });
    const loud = channels.slice(0, 2).map((one) => clicks(one).filter(([, x]) => x > 0.01));
    expect(loud.map((one) => one.map(([ms]) => ms))).toEqual([
      [30, 120, 200],
      [10, 100, 200],
    ]);
    expect([Math.hypot(loud[0][0][1], loud[1][0][1])]).toEqual(near([1], 3));
    expect(largestStep(channels[1])).toBeGreaterThan(2.5 * largestStep(channels[0]));
  });
});
