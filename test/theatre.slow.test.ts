import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { expectNear, play } from './support/cues.js';
import {
  peak,
  periphon,
  RATE,
  rms,
  ROOT,
  tempFolder,
  wavBytes,
  writeFiles,
} from './support/show.js';

const THEATRE = path.join(ROOT, 'configs/theatre');
const PERFORMANCE = fs.readFileSync(path.join(THEATRE, 'performance.txt'), 'utf8');
const BLOCK = 64 / RATE;

function copy() {
  const show = tempFolder();
  fs.cpSync(THEATRE, show, { recursive: true });
  return show;
}

/** The show with a constant in place of one sound and silence for the rest: samples are gains. */
function withConstant(name: string) {
  const sounds = fs.readdirSync(path.join(THEATRE, 'sounds')).map((file) => {
    const samples = new Float32Array(5 * RATE).fill(Number(file === `${name}.wav`));
    return [`sounds/${file}`, wavBytes([samples])];
  });
  return writeFiles(copy(), Object.fromEntries(sounds));
}

const power = (gains: number[]) =>
  10 * Math.log10(gains.slice(0, 8).reduce((sum, g) => sum + g * g, 0));

describe('the theatre show', () => {
  it('passes check without a word', () => {
    expect(periphon(['check', THEATRE])).toMatchObject({ status: 0, stderr: '' });
  });

  it('runs from Go to silence, through every cue and every speaker, and never clips', () => {
    const { channels, output } = play(copy(), PERFORMANCE, 63);
    expect(output.match(/(?<=player 1: cue )\S+/g)?.join(' ')).toBe('1 2 3 4 5 5.5 6 7 8 9');
    expect(output).not.toMatch(/warning|error|dropped/);
    for (const channel of channels) {
      expect(rms(channel)).toBeGreaterThan(0.003);
      expect(peak(channel)).toBeLessThan(0.7);
      expect(peak(channel.subarray(62.1 * RATE))).toBeLessThan(1e-6);
    }
  });

  it('lands its fades on their blocks', () => {
    const { at } = play(withConstant('sea'), PERFORMANCE, 63);
    // Each fade of the sea: start, length, and the levels at its ends. The horn lasts 5 s here.
    const fades = [
      [0, 4, -Infinity, -12],
      [22, 4, -12, -6],
      [38, 2, -6, -18],
      [42, 2, -18, -12],
      [54, 4, -12, -18],
      [58, 4, -18, -Infinity],
    ];
    for (const [start, length, ...levels] of fades) {
      const [from, to] = levels.map((level) => 10 ** (level / 20));
      const heard = [0, length / 2, length].map((time) => 10 ** (power(at(start + time)) / 20));
      expectNear(heard, [from, (from + to) / 2, to], 4);
    }
  });

  it('flies the gull through each speaker of its path on the block', () => {
    const { at } = play(withConstant('gull'), PERFORMANCE, 17);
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
    expect(share(3, 16 - 2 * BLOCK)).toBeCloseTo(1, 3);
  });
});
