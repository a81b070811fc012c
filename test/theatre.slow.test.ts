import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { expectNear, play } from './support/cues.js';
import { peak, periphon, RATE, rms, ROOT, tempFolder, writeFiles } from './support/show.js';

const THEATRE = path.join(ROOT, 'configs/theatre');
const PERFORMANCE = fs.readFileSync(path.join(THEATRE, 'performance.txt'), 'utf8');
const BLOCK = 64 / RATE;

function copy() {
  const show = tempFolder();
  fs.cpSync(THEATRE, show, { recursive: true });
  return show;
}

/** The show with a constant in place of some sounds and silence for the rest: samples are gains. */
function withConstant(names: string[]) {
  const show = copy();
  const project = 'Projects/Lighthouse/project.yaml';
  const sources = fs
    .readFileSync(path.join(show, project), 'utf8')
    .replace(
      /name: (\w+), signal: [^,]+/g,
      (_, name) => `name: ${name}, signal: ${names.includes(name) ? 'dc' : 'silence'}`,
    );
  const script = `export default ({ on }) => ['/bell', '/thunder'].forEach((a) => on(a, () => {}));`;
  return writeFiles(show, { [project]: sources, 'Projects/Lighthouse/project.js': script });
}

const power = (gains: number[]) =>
  10 * Math.log10(gains.slice(0, 8).reduce((sum, g) => sum + g * g, 0));

describe('the theatre show', () => {
  it('passes check without a word', () => {
    expect(periphon(['check', THEATRE])).toMatchObject({ status: 0, stderr: '' });
  });

  it('runs from Go to silence, through every cue and every speaker, and never clips', () => {
    const { channels, output } = play(copy(), PERFORMANCE, 63);
    expect(output.match(/(?<=player 1: cue )\d/g)?.join('')).toBe('123456789');
    expect(output).not.toMatch(/warning|error|dropped/);
    for (const channel of channels) {
      expect(rms(channel)).toBeGreaterThan(0.003);
      expect(peak(channel)).toBeLessThan(0.7);
      expect(peak(channel.subarray(62.1 * RATE))).toBe(0);
    }
  });

  it('lands its fades on their blocks', () => {
    const { at, level } = play(withConstant(['sea', 'wireless']), PERFORMANCE, 63);
    // Each fade of the sea, and of its VGroup: start, length, and the levels at its ends.
    const fades = [
      [0, 4, -90, -12],
      [22, 4, -12, -6],
      [33, 2, -6, -15],
      [42, 2, -15, -9],
      [54, 4, -9, -21],
      [58, 4, -21, -93],
    ];
    for (const [start, length, from, to] of fades) {
      for (const time of [BLOCK, length / 2, length - BLOCK]) {
        expect(power(at(start + time))).toBeCloseTo(from + ((to - from) * time) / length, 3);
      }
    }
    expectNear([power(at(22)), power(at(26)), power(at(62.01))], [-12, -6, -Infinity]);
    expect(level(9, 34)).toBe(-Infinity);
    expect(level(9, 34 + BLOCK)).toBeGreaterThan(-Infinity);
  });

  it('flies the gull through each speaker of its path on the block', () => {
    const { at } = play(withConstant(['gull']), PERFORMANCE, 17);
    const share = (output: number, time: number) =>
      at(time)[output - 1] / 10 ** (power(at(time)) / 20);
    for (const [output, time, other] of [
      [4, 10, 6],
      [8, 13, 2],
    ]) {
      expect(share(output, time)).toBeCloseTo(1, 6);
      expect(Math.abs(share(other, time))).toBeLessThan(1e-5);
      expect(share(other, time - BLOCK)).toBeGreaterThan(1e-4);
    }
    expectNear([share(4, 9), share(6, 9)], [Math.SQRT1_2, Math.SQRT1_2], 4);
    expect(share(3, 16 - BLOCK)).toBeCloseTo(1, 4);
  });
});
