import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { expectGains } from './support/rigs.js';
import {
  largestStep,
  makeShow,
  peak,
  periphon,
  RATE,
  readWav,
  render,
  rms,
  wavBytes,
} from './support/show.js';

const HALF = -20 * Math.log10(2);
const direct = (channels: string) => `Project {\noutput_channels = ${channels}\n}\n`;
const dc = (more: object = {}) => ({ signal: 'dc', to: 'out 1', ...more });

describe('the signal flow', () => {
  it('maps hardware inputs and outputs, and keeps the output in line with the input', () => {
    const input = [1, 2, 3, 4].map((n) =>
      Float32Array.from({ length: 5001 }, (_, i) => Math.sin(i * n) / 2),
    );
    const show = makeShow({
      rig: direct('2 1'),
      sources: null,
      configs: 'Inputs = 2 4\nOutputs = 3 5',
      files: { 'in.wav': wavBytes(input) },
    });
    const out = path.join(show, 'out.wav');
    expect(
      periphon(['render', show, '--out', out, '--input', path.join(show, 'in.wav')]).status,
    ).toBe(0);
    const silence = new Float32Array(5001);
    expect(readWav(out)).toEqual([silence, silence, input[3], silence, input[1]]);
  });

  it('sums overlapping paths and projects, under each volume and the master', () => {
    const rig = `Project {\nvolume = ${HALF}\noutput_channels = 1 2\n}\nPanner {\npatch = panner.3d.vbap\nlayout = ring 4\n}\nAux {\noutput_channels = 1 4\n}`;
    const show = makeShow({
      rig,
      outputs: 4,
      configs: `MasterLevel = ${HALF}`,
      projects: '/Q = P autoload\n/Muted = P autoload mute',
      sources: [dc({ to: ['panner', 'out 1', 'aux 1', 'aux 2'] }), dc({ to: 'out 2', gain: HALF })],
    });
    expectGains(render(show).at(0), [1.5, 0.25, 0, 0.5]);
  });

  it('follows /AM messages, in the forms that real clients send', () => {
    const show = makeShow({ rig: direct('1'), outputs: 1, sources: [dc()], projects: '/Q = P' });
    const steps: [string, number][] = [
      [`/AM/Volume ${HALF}`, 0.5],
      ['/AM/Mute', 0],
      ['/AM/Mute 0', 0.5],
      ['/AM/Volume 20', 10 ** (9.6 / 20)],
      ['/AM/Volume 0', 1],
      ['/AM/Volume /P -inf', 0],
      ['/AM/Project/Volume /P 0', 1],
      ['/AM/Project/Mute /P', 0],
      ['/AM/Project/Mute /P 0', 1],
      [`/AM/Load /Q\nT /AM/Volume /Q ${HALF}`, 1.5],
      ['/AM/Unload /P', 1.5],
      ['/AM/Unload /Q', 1],
    ];
    const score = steps
      .map(([line], i) => `T ${line}`.replaceAll(/^T/gm, `${(i + 1) / 10}`))
      .join('\n');
    const { at, channels, stderr } = render(show, { score, duration: 1.4 });
    expectGains(
      steps.map((_, i) => at((i + 1.9) / 10)[0]),
      steps.map(([, level]) => level),
    );
    expect(largestStep(channels[0])).toBeLessThan(3 / 950);
    expect(stderr).toMatch(
      /score.txt:12: warning: dropped \/AM\/Unload: \/P is an autoload project/,
    );
  });

  it('refuses a project beyond MaxActiveProjects, and takes it once there is room', () => {
    const show = makeShow({
      rig: direct('1'),
      outputs: 1,
      sources: [dc()],
      configs: 'MaxActiveProjects = 2',
      projects: '/Q = P\n/R = P',
    });
    const { at, stderr } = render(show, {
      score: '0 /AM/Load /Q\n0 /AM/Load /R\n0.1 /AM/Unload /Q\n0.1 /AM/Load /R',
      duration: 0.3,
    });
    expect(stderr).toContain('/R cannot be loaded, because MaxActiveProjects is 2');
    expectGains([at(0)[0], at(0.125)[0], at(0.25)[0]], [2, 2, 2], 1e-5);
  });

  it('holds the ceiling, and lets no NaN through from an input', () => {
    const input = Float32Array.from(
      { length: 9600 },
      (_, i) => [NaN, Infinity, 3e38][i - 100] ?? 4 * Math.sin(i / 20),
    );
    const show = makeShow({
      rig: direct('1'),
      sources: null,
      outputs: 1,
      configs: 'Inputs = 1\nLimiterLevel = -6',
      files: { 'in.wav': wavBytes([input]) },
    });
    const [out] = render(show, {
      duration: 0.2,
      args: ['--input', path.join(show, 'in.wav')],
    }).channels;
    expect(out.every(Number.isFinite)).toBe(true);
    expect(peak(out)).toBeLessThanOrEqual(10 ** (-6 / 20));
    expect(peak(out)).toBeGreaterThan(0.5);
  });

  it('runs strips, delay and crosspoints, and fades them to the block', () => {
    const show = makeShow({
      rig: direct('1-3'),
      outputs: 4,
      sources: [dc(), { signal: 'impulse', to: 'out 2' }, dc({ to: 'out 3' })],
    });
    const score = [
      '0 /AM/Set output/2/delay 10',
      `0 /AM/Set output/3/trim ${HALF}`,
      '0 /AM/Set output/3/invert 1',
      '0.128 /AM/Set output/1/level -40 0.512',
      '0.256 /P/source/3/output/4 0',
    ].join('\n');
    const { channels, at } = render(show, { score, duration: 1 });
    expectGains(
      [0.128, 0.384, 0.64].map((time) => at(time)[0]),
      [1, 0.1, 0.01],
    );
    expect(channels[1].findIndex((x) => x !== 0)).toBe(480);
    expectGains([at(0)[2], at(0.256)[3], at(0.266)[3], at(0.276)[3]], [-0.5, 0, 0.5, 1]);
  });

  it('gives the same samples on every run, with independent noise for each source', () => {
    const show = makeShow({
      rig: direct('1-3'),
      outputs: 3,
      sources: ['noise', 'noise', 'pink'].map((signal, s) => ({ signal, to: `out ${s + 1}` })),
    });
    const [first, second] = [0, 1].map(() => render(show, { duration: 1 }).channels);
    expect(Buffer.from(first[0].buffer).equals(Buffer.from(second[0].buffer))).toBe(true);
    expect(rms(first[0])).toBeCloseTo(1 / Math.sqrt(3), 2);
    const correlation = (a: Float32Array, b: Float32Array, lag: number) =>
      (3 * a.reduce((sum, x, i) => sum + x * (b[i + lag] ?? 0), 0)) / RATE;
    for (const lag of [0, 1, 2, 3, 4, 64]) {
      expect(Math.abs(correlation(first[0], first[1], lag))).toBeLessThan(0.02);
      expect(Math.abs(correlation(first[0], first[0], lag + 1))).toBeLessThan(0.02);
    }
  });

  it('leaves an earlier file alone when a render fails', () => {
    const show = makeShow({ panner: 'patch = panner.3d.vbpa 8', files: { 'out.wav': 'earlier' } });
    const { status, stderr } = periphon(['render', show, '--out', path.join(show, 'out.wav')]);
    expect([status, fs.readFileSync(path.join(show, 'out.wav'), 'utf8')]).toEqual([1, 'earlier']);
    expect(stderr).toBe(
      'Projects/P/P_config.txt:5: no plugin provides "panner.3d.vbpa"\n  5 | patch = panner.3d.vbpa 8\n  Did you mean "panner.3d.vbap"? `periphon plugin list` shows what is installed.\n',
    );
  });

  it('checks channel counts along the whole path, and reports them all at once', () => {
    const rig = `Project {\noutput_channels = 1\n}
Panner {\npatch = panner.panaz 4\nnum_outputs = 6\nuse_transform = 1\noutput_channels = 1-2\nTransform {\npatch = matrix~ 8 2\n}\n}
Aux {\nnum_outputs = 1\nuse_transform = 1\noutput_channels = 1-2\nTransform {\npatch = matrix~ 1 3\n}\n}`;
    const { status, stderr } = periphon(['check', makeShow({ rig })]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/txt:6: num_outputs is 6, but panner.panaz has 4 outputs/);
    expect(stderr).toMatch(/txt:10: matrix~ has 8 inputs, but 4 channels arrive/);
    expect(stderr).toMatch(
      /txt:16: output_channels lists 2 channels, but 3 arrive from the transform/,
    );
  });
});
