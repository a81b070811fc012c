import { describe, expect, it } from 'vitest';
import { expectGains } from './support/rigs.js';
import { largestStep, makeShow, periphon, RATE, render, wavBytes } from './support/show.js';

/** Each sample says which frame of the file it is. */
const ramp = (frames: number) => Float32Array.from({ length: frames }, (_, i) => (i + 1) / 2 ** 20);
const frameAt = (channel: Float32Array, frame: number) => Math.round(channel[frame] * 2 ** 20) - 1;

const fileShow = (source: object, channels = [ramp(5 * RATE)], more = {}) =>
  makeShow({
    sources: [{ name: 'voice', file: 'a.wav', ...source }],
    files: { 'Projects/P/a.wav': wavBytes(channels) },
    ...more,
  });

describe('a sound file', () => {
  it('streams whole and unchanged from a chosen channel, and sets the length of the render', () => {
    const long = ramp(5 * RATE);
    const show = fileShow({ channel: 2 }, [new Float32Array(long.length).fill(1), long]);
    const [out] = render(show, { duration: 5.1 }).channels;
    expect(out.subarray(0, long.length).every((x, i) => x === long[i])).toBe(true);
    expect(out.subarray(long.length).every((x) => x === 0)).toBe(true);
    expect(periphon(['render', show, '--out', `${show}/again.wav`]).stdout).toContain(
      ': 5 s, 8 channels',
    );
  });

  it.each([7, 4099, 3 * RATE + 1])('loops %i frames without a seam', (frames) => {
    const file = ramp(frames);
    const [out] = render(fileShow({ loop: true }, [file]), { duration: 7 }).channels;
    expect(out.every((x, i) => x === file[i % frames])).toBe(true);
  });

  it('starts on its very frame, pauses, resumes, stops and starts again, all without a click', () => {
    const score = [
      '0.1001 /P/source/voice/play',
      '1 /P/source/voice/pause',
      '2 /P/voice/Play 1',
      '3 /P/voice/Stop 1',
      '3.5 /P/source/1/play',
    ].join('\n');
    const [out] = render(fileShow({ autoplay: false }), { score, duration: 4 }).channels;
    const start = Math.round(0.1001 * RATE);
    expect(out.findIndex((x) => x !== 0)).toBe(start);
    expect([0.5, 1.5, 2.5, 3.25, 3.75].map((time) => frameAt(out, time * RATE))).toEqual([
      24000 - start,
      -1,
      72000 - start,
      -1,
      12000,
    ]);
    expect(largestStep(out)).toBeLessThan(0.1 / 900);
  });

  it('keeps its playhead through a swap, a reload and a seek', () => {
    const score = '1 /P/panner/patch panner.panaz\n2.5 /AM/Reload\n3 /P/source/1/playhead 1';
    const [out] = render(fileShow({}), { score, duration: 4 }).channels;
    expect(ramp(3 * RATE).every((x, i) => Math.abs(out[i] - x) < 1e-6)).toBe(true);
    expect(frameAt(out, 3.5 * RATE)).toBe(1.5 * RATE);
  });

  it('waits while its project is muted', () => {
    const [out] = render(fileShow({}), {
      score: '1 /AM/Project/Mute /P\n2 /AM/Project/Unmute /P',
      duration: 3,
    }).channels;
    expect([1.5, 2.5].map((time) => frameAt(out, time * RATE))).toEqual([-1, 1.5 * RATE]);
  });

  it('is named, with its line, when it lacks the channel or is no sound file', () => {
    expect(periphon(['check', fileShow({ channel: 3 })]).stderr).toMatch(
      /project.yaml:\d+: Projects\/P\/a.wav has no channel 3/,
    );
    const broken = periphon([
      'check',
      fileShow({}, undefined, { files: { 'Projects/P/a.wav': 'not sound' } }),
    ]);
    expect([broken.status, /project.yaml:\d+: .*a.wav/.test(broken.stderr)]).toEqual([1, true]);
  });
});

it('opens an envelope on play, and sounds its release after stop', () => {
  const gain = {
    envelope: { attack: 0.128, decay: 0.128, sustain: 0.5, release: 0.256 },
    min: -40,
    max: 0,
  };
  const show = makeShow({ sources: [{ signal: 'dc', autoplay: false, gain }] });
  const { at } = render(show, {
    score: '0.128 /P/source/1/play\n0.64 /P/source/1/stop',
    duration: 1,
  });
  expectGains(
    [0.1, 0.192, 0.256, 0.5, 0.768, 0.95].map((time) => at(time)[0]),
    [0, 0.1, 1, 0.1, 10 ** -1.5, 0],
    1e-5,
  );
});
