import { describe, expect, it } from 'vitest';
import { builds, clicks, graphShow, near, RIG } from './support/graph.js';
import { constant, inProject, samples, seconds } from './support/player.js';
import { largestStep, render, type ShowOptions } from './support/show.js';

const stereo = [constant(0.5, 3), constant(0.25, 3)];
const surround = [1, 2, 3, 4, 5, 6].map((c) => constant(c / 10));
const files = inProject({
  'stereo.wav': stereo,
  'surround.wav': surround,
  'hit.wav': [0.5, 0.25].map((level) => samples(4800, (i) => (i === 0 ? level : 0))),
  // A plane wave from the left.
  'ambix.wav': [1, 1, 0, 0].map((gain) => constant(gain)),
  'fuma.wav': [Math.SQRT1_2, 0, 1, 0].map((gain) => constant(gain)),
});

/** Each source has a tenth of a second to itself, and the result has every output in the middle of it. */
function inTurn(
  sources: object[],
  options: ShowOptions & { mixes?: object[]; score?: string[] } = {},
) {
  const { mixes, score = [] } = options;
  const waiting = sources.map((keys) => ({ file: 'stereo.wav', autoplay: false, ...keys }));
  const turns = sources.flatMap((_, i) => [
    `${i / 10} /P/source/${i + 1}/play`,
    `${i / 10 + 0.07} /P/source/${i + 1}/stop`,
  ]);
  const show = graphShow(
    { sources: waiting, mixes },
    { ...options, files: { ...files, ...options.files } },
  );
  const { at } = render(show, {
    score: [...score, ...turns].join('\n'),
    duration: sources.length / 10,
  });
  return sources.map((_, i) => at(i / 10 + 0.05));
}

const panned = (panner: string) => RIG.replace(/patch = .*\nlayout = .*/, panner);
const energy = (gains: number[]) => gains.reduce((sum, gain) => sum + gain * gain, 0);

describe('a file of several channels', () => {
  it('is one source under its fader, inserts and sends, wherever it goes', () => {
    const heard = inTurn(
      [
        {},
        { width: 0, azimuth: 30, gain: -6.0206 },
        { azimuth: -30, width: 0, inserts: [{ patch: 'times', parameters: { by: 2 } }] },
        { to: ['out 2', 'out 1'], inserts: ['clip 0.3'] },
        { to: 'out 1' },
        { to: 'speakers', gain: -6.0206 },
        { to: 'none', sends: { bus: 0 }, gain: -6.0206 },
        { to: 'none', sends: { bus: { level: 0, pre: true } }, gain: '-inf' },
        { channel: 2, azimuth: 30 },
        { to: 'none' },
        { inserts: ['wide'], mute: true },
      ],
      {
        rig: panned('patch = panner.3d.vbap\nlayout = stereo'),
        mixes: [{ name: 'bus', to: 'out 3' }],
        score: ['0 /P/source/10/output/8 0'],
      },
    );
    expect(heard).toEqual(
      [
        [0.5, 0.25, 0, 0, 0, 0, 0, 0],
        [0.375, 0, 0, 0, 0, 0, 0, 0],
        [0, 1.5, 0, 0, 0, 0, 0, 0],
        [0, 0, 0, 0, 0.25, 0.3, 0, 0],
        [0, 0, 0, 0, 0.375, 0, 0, 0],
        [0.25, 0.125, 0, 0, 0, 0, 0, 0],
        [0, 0, 0, 0, 0, 0, 0.1875, 0],
        [0, 0, 0, 0, 0, 0, 0.375, 0],
        [0.25, 0, 0, 0, 0, 0, 0, 0],
        [0, 0, 0, 0, 0, 0, 0, 0.375],
        [0, 0, 0, 0, 0, 0, 0, 0],
      ].map((gains) => near(gains)),
    );
  });

  it('puts surround on its speakers, with the LFE on the subwoofer, and turns a field', () => {
    const field = { file: 'ambix.wav', format: 'ambix' };
    const [plain, folded, left, fuma, front, right] = inTurn(
      [
        { file: 'surround.wav' },
        { file: 'surround.wav', to: 'out 1' },
        field,
        { file: 'fuma.wav', format: 'fuma' },
        { ...field, azimuth: -90 },
        { ...field, azimuth: 180 },
      ],
      {
        rig: 'Project {\noutput_channels = 7\n}\nPanner {\npatch = panner.3d.vbap\nlayout = 5.1\n}\n',
      },
    );
    expect(plain).toEqual(near([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0, 0]));
    expect(folded[6]).toBeCloseTo(0.15 + (0.3 + 0.55) * Math.SQRT1_2, 4);
    expect(fuma).toEqual(near(left));
    expect(left[4]).toBeGreaterThan(3 * Math.abs(left[5]));
    expect(right).toEqual(near([1, 0, 2, 3, 5, 4, 6, 7].map((c) => left[c])));
    expect([front[0], front[4]]).toEqual(near([front[1], front[5]]));
    expect(energy(front.slice(0, 3))).toBeGreaterThan(3 * energy(front.slice(4)));
  });

  it("gives a signal panner an instance for each channel, and a source's parameter to all of them", () => {
    const side = `import { definePlugin, signalBlock } from 'periphon/sdk';
      export default definePlugin({ name: 'side', contract: 1, patches: {
        side: signalBlock({ role: 'panner', create: () => ({ outputs: 2, process([input], outputs, { source }) {
          outputs[source.azimuth > 0 ? 0 : 1].set(input);
        } }) }),
        half: signalBlock({ create: () => ({ inputs: 1, outputs: 1, tail: 0, process([input], [output]) {
          for (let i = 0; i < 64; i++) output[i] = input[i] / 2;
        } }) }),
      } });`;
    const heard = inTurn([{}, { azimuth: 90 }, { inserts: ['half'] }], {
      rig: 'Panner {\npatch = side\n}\n',
      configs: 'Plugins = side.js',
      files: { 'side.js': side },
    });
    expect(heard.map((gains) => gains.slice(0, 2))).toEqual([
      [0.5, 0.25],
      [0.75, 0],
      [0.25, 0.125],
    ]);
    const [picked] = inTurn([{ parameters: { output: 3 } }], {
      rig: panned('patch = pick\nlayout = ring 4'),
    });
    expect(picked.slice(0, 4)).toEqual([0, 0, 0.75, 0]);
  });

  it('moves, widens and is swapped as one, with no click, and later sources keep their numbers', () => {
    const sources = [{ file: 'stereo.wav' }, { signal: 'dc', to: 'out 1', mute: true }];
    const score = [
      '0.1 /P/source/1/width 0',
      '0.1 /P/source/1/azimuth -30',
      '0.2 /P/panner/patch panner.3d.vbap',
      '0.4 /P/source/1/azimuth 0',
      '0.4 /P/source/1/width 60 0.1',
      '0.4 /P/source/2/mute 0',
    ].join('\n');
    const rig = panned('patch = panner.3d.vbap\nlayout = stereo');
    const { at, channels } = render(graphShow({ sources }, { files, rig }), {
      score,
      duration: 0.6,
    });
    expect([0.15, 0.35, 0.55].map((time) => at(time).slice(0, 5))).toEqual(
      [
        [0, 0.75, 0, 0, 0],
        [0, 0.75, 0, 0, 0],
        [0.5, 0.25, 0, 0, 1],
      ].map((gains) => near(gains)),
    );
    expect(Math.max(...channels.map(largestStep))).toBeLessThan(1.1 / 960);
  });
});

describe('a file that joins', () => {
  const project = { sources: [{ signal: 'silence' }], mixes: [{ name: 'bus', to: 'out 1' }] };
  const rig = panned('patch = panner.3d.vbap\nlayout = stereo');

  it('takes no build if it is stereo with sends, and leaves its seat clean for a mono one', () => {
    const score = [
      '0.1 /P/sources/add a file stereo.wav sends/bus 0',
      '0.2 /P/sources/remove a',
      '0.3 /P/sources/add b file stereo.wav channel 2 azimuth 30 sends/bus 0',
    ].join('\n');
    const { at, output } = render(graphShow(project, { files, rig }), { score, duration: 0.4 });
    expect([0.1, 0.25, 0.3].map((time) => at(time).slice(0, 5))).toEqual(
      [
        [0.5, 0.25, 0, 0, 0.375],
        [0, 0, 0, 0, 0],
        [0.25, 0, 0, 0, 0.25],
      ].map((gains) => near(gains)),
    );
    expect(builds(output)).toBe(1);
  });

  it('keeps its attack if it takes a build, and its inserts ring on once it has left', () => {
    const score =
      '0.1 /P/sources/add a file hit.wav inserts "echo 200 0.5"\n0.25 /P/sources/remove a';
    const { channels } = render(graphShow(project, { files, rig }), { score, duration: 0.6 });
    const [left, right] = channels.map(clicks);
    expect(left.map(([, level]) => level)).toEqual([0.5, 0.25]);
    expect(right).toEqual(left.map(([time, level]) => [time, level / 2]));
    expect(seconds(left[0][0] / 1000)).toBeLessThan(seconds(0.36));
  });
});
