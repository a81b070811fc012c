import { describe, expect, it } from 'vitest';
import { expectGains, loudest } from './support/rigs.js';
import { largestStep, makeShow, RATE, render } from './support/show.js';

const worstStep = (channels: Float32Array[]) => Math.max(...channels.map(largestStep));

describe('movement', () => {
  it('starts at its target, and smooths a jump over 20 ms by the short way', () => {
    const show = makeShow({ sources: [{ signal: 'dc', azimuth: 135 }] });
    const { at, channels } = render(show, {
      score: '0.064 /P/source/1/aed -135 0 1',
      duration: 0.2,
    });
    expectGains(at(0), [0, 0, 0, 0, 0, 1, 0, 0]);
    expectGains(at(0.064), [0, 0, 0, 0, 0, 1, 0, 0]);
    expectGains(at(0.074), [0, 0, 0, 0.5, 0, 0.5, 0, 0]);
    expectGains(at(0.084), [0, 0, 0, 1, 0, 0, 0, 0]);
    expect(channels[0].every((x) => x === 0)).toBe(true);
  });

  it('takes the time that Smoothing gives', () => {
    const { at } = render(makeShow({ configs: 'Smoothing = 80' }), {
      score: '0.064 /P/source/1/mute',
      duration: 0.2,
    });
    expectGains([at(0.104)[0], at(0.144)[0]], [0.5, 0]);
  });

  it('follows an LFO without lag, and through its wrap without a click', () => {
    const azimuth = { lfo: 'saw', hz: 1, min: -180, max: 180, phase: 0.5 };
    const { at, channels } = render(makeShow({ sources: [{ signal: 'dc', azimuth }] }), {
      duration: 1.1,
    });
    expect(at(0.5)[4]).toBeCloseTo(1, 5);
    expect(at(1)[0]).toBeCloseTo(1, 5);
    expect(loudest(at(0.25))).toBe(6);
    expect(worstStep(channels)).toBeLessThan(3e-4);
  });

  it('smooths the edges of a square LFO, in position and in level', () => {
    const square = (min: number, max: number) => ({ lfo: 'square', hz: 5, min, max });
    for (const more of [
      { azimuth: square(-90, 90) },
      { azimuth: square(0, 3) },
      { gain: square(-60, 0) },
    ]) {
      const { channels } = render(makeShow({ sources: [{ signal: 'dc', ...more }] }), {
        duration: 0.5,
      });
      const swing = Math.max(
        ...channels.map((channel) => Math.max(...channel) - Math.min(...channel)),
      );
      expect(worstStep(channels)).toBeLessThan(swing / 950);
    }
  });

  it('moves between polar and Cartesian messages without a click', () => {
    const show = makeShow({ sources: [{ name: 'voice', signal: 'dc', azimuth: 90 }] });
    const score = [
      '0.1 /P/source/voice/xyz 0 1 0',
      '0.2 /P/source/1/azimuth -90',
      '0.3 /AM/Set /P/source/voice/y -1',
      '0.4 /P/source/*/azimuth 135 0.2',
    ].join('\n');
    const { at, channels } = render(show, { score, duration: 0.7 });
    expect([0.05, 0.15, 0.25, 0.35, 0.5, 0.65].map((time) => loudest(at(time)))).toEqual([
      6, 0, 2, 3, 4, 5,
    ]);
    expect(worstStep(channels)).toBeLessThan(1.01 / 960);
  });

  it('drops a bad message with its line and cause, and plays on', () => {
    const score = [
      '/P/source/9/aed 0 0 1',
      '/P/source/1/aed 90 0',
      '/P/source/1/aed 90 up 1',
      '/P/source/1/aed -inf 0 1',
      '/P/source/1/gian 0',
      '/Q/x',
    ]
      .map((line) => `0.01 ${line}`)
      .join('\n');
    const { at, stderr } = render(makeShow(), { score });
    expectGains(at(0.09), [1, 0, 0, 0, 0, 0, 0, 0]);
    [
      'has no source "9"',
      'it has 2 arguments',
      'elevation cannot be "up"',
      'azimuth cannot be -Infinity',
      'nothing listens',
      'nothing listens',
    ].forEach((cause, i) =>
      expect(stderr).toMatch(new RegExp(`score.txt:${i + 1}: warning: dropped .*${cause}`)),
    );
    expect(stderr).toContain('Did you mean "gain"?');
  });
});

describe('swapping the panner', () => {
  it('crossfades in 50 ms, and keeps the speakers that messages defined and the position', () => {
    const panner = 'patch = panner.3d.vbap 4\nmsg = define_loudspeakers 2 0 270 180 90';
    const show = makeShow({ panner, outputs: 4, sources: [{ signal: 'sine 100', azimuth: 90 }] });
    const swaps = [
      'panner.panaz',
      'panner.3d.icstambipanning',
      'panner.ambisonic 1',
      'panner.3d.vbap 4',
    ];
    const { channels, stderr } = render(show, {
      score: swaps.map((line, i) => `0.${2 * i + 2} /P/panner/patch ${line}`).join('\n'),
      duration: 1,
    });
    expect(stderr).toBe('');
    for (const time of [0.1025, 0.3025, 0.5025, 0.7025, 0.9025])
      expect(loudest(channels.map((channel) => channel[Math.round(time * RATE)]))).toBe(1);
    // Both give this speaker the whole signal, so the first crossfade cannot be heard at all.
    expectGains(
      channels[1].subarray(9000, 13000),
      Array.from({ length: 4000 }, (_, i) => Math.sin((2 * Math.PI * (9000 + i)) / 480)),
      1e-5,
    );
    expect(worstStep(channels)).toBeLessThan((1.1 * 2 * Math.PI) / 480);
  });

  it('keeps a position that came from a raw coordinate, or from the old panner', () => {
    const score = '0.05 /P/source/1/coord 0.5\n0.2 /P/panner/patch panner.3d.vbap';
    expectGains(
      render(makeShow({ panner: 'patch = panner.panaz\nlayout = ring 8' }), {
        score,
        duration: 0.3,
      }).at(0.29),
      [0, 0, 1, 0, 0, 0, 0, 0],
      1e-5,
    );
    const panner = 'patch = panner.3d.icstambipanning\nlayout = ring 8\nmsg = aed 1 135 0 1';
    expectGains(
      render(makeShow({ panner }), { score: '0 /P/panner/patch panner.3d.vbap' }).at(0.09),
      [0, 0, 0, 1, 0, 0, 0, 0],
      1e-5,
    );
  });

  it('sends a message that follows a swap to the new panner', () => {
    const { at } = render(makeShow(), {
      score: '0.1 /P/panner/patch panner.panaz\n0.1 /P/panner/msg level 0.25',
      duration: 0.2,
    });
    expectGains(at(0.19), [0.25, 0, 0, 0, 0, 0, 0, 0]);
  });

  it('leaves the old panner playing when a change fails, and says why', () => {
    const score = [
      '/P/panner/patch panner.3d.vbpa',
      '/P/panner/patch panner.panaz 5',
      '/P/panner/patch matrix~ 1 8',
      '/AM/Project/Config /P none.txt',
      '/AM/Project/Config /P ../x.txt',
    ];
    const { channels, stderr } = render(makeShow(), {
      score: score.map((line) => `0.05 ${line}`).join('\n'),
    });
    expect(channels[0].every((x) => x === 1)).toBe(true);
    expect(stderr.match(/warning: dropped/g)).toHaveLength(5);
    expect(stderr).toMatch(
      /Did you mean "panner.3d.vbap"[^]*is a transform, not a panner[^]*cannot find none.txt[^]*outside the show folder/,
    );
  });

  it('swaps the whole rig with /AM/Project/Config, and a reload undoes a swap', () => {
    const files = {
      'Configs/quad.txt':
        'Project {\n}\nPanner {\npatch = panner.3d.vbap\nlayout = quad\noutput_channels = 5-8\n}',
    };
    const score =
      '0 /P/source/1/aed 45 0 1\n0.1 /AM/Project/Config /P quad.txt\n0.2 /P/panner/patch panner.ambisonic 1\n0.3 /AM/Reload';
    const { at } = render(makeShow({ files }), { score, duration: 0.4 });
    expect(loudest(at(0.09))).toBe(7);
    for (const time of [0.19, 0.39]) expectGains(at(time), [0, 0, 0, 0, 1, 0, 0, 0]);
    expect(at(0.29)[5]).toBeGreaterThan(0.1);
  });

  it('takes a change of the patch line alone, and warns of the messages left behind', () => {
    const { at, stderr } = render(
      makeShow({ panner: 'patch = panner.3d.vbap\nlayout = ring 8\nmsg = orientation 0' }),
    );
    expect(at(0)[0]).toBe(1);
    expect(stderr).toContain(
      'panner.3d.vbap ignores "orientation", which is a message of panner.panaz',
    );
  });
});
