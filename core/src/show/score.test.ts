import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { tempFolder } from '../../../test/support/show.js';
import { Problems } from '../sdk/problems.js';
import type { ScoreLine } from './model.js';
import { formatScoreLine, readScore } from './score.js';

function read(text: string | Buffer) {
  const problems = new Problems();
  const score = readScore(path.join(tempFolder({ score: text }), 'score'), problems);
  const lines: ScoreLine[] = [];
  for (let line; problems.errors.length === 0 && (line = score.next());) lines.push(line);
  return {
    lines: lines.map(({ time, address, args }) => [time, address, ...args]),
    errors: problems.errors.map(({ origin, message }) => `${origin?.line}: ${message}`),
  };
}

describe('a score', () => {
  it('is sorted by time, keeping the written order at equal times', () => {
    const text = '# cues\n2 /b 1\r\n\n  1.\t/a “x y”\u00a0–3; // why\n2 /a "#" -inf # note\n// end';
    expect(read(text)).toEqual({
      lines: [
        [1, '/a', 'x y', -3],
        [2, '/b', 1],
        [2, '/a', '#', -Infinity],
      ],
      errors: [],
    });
  });

  it('names every faulty line', () => {
    expect(read('1,5 /a\n1 /a 0,5\n/a 1\n-1 /a\n1 a\n1\n1 /a "b\n3 /ok\n1e9 /a')).toEqual({
      lines: [],
      errors: [
        /^1: .*decimal comma/,
        /^2: .*decimal comma/,
        /^3: .*not a time/,
        /^4: .*cannot be -1/,
        /^5: .*address/,
        /^6: .*address/,
        /^7: .*never closed/,
        /^9: .*cannot be 1000000000/,
      ].map((pattern) => expect.stringMatching(pattern)),
    });
  });

  it('gives back what was written, to the frame', () => {
    const unit = fc.constantFrom(...'a1 .,;#/\\"\'“”‘’„«»–-\t\n\ré\u00a0', 'inf', 'e');
    const word = fc.string({ unit, maxLength: 6 });
    const atom = fc.oneof(
      word,
      word,
      fc.double({ noNaN: true }).map((x) => x + 0),
    );
    const line = fc.tuple(fc.nat(), word, fc.array(atom, { maxLength: 4 }));
    const lines = fc
      .sample(line, { seed: 1, numRuns: 5000 })
      .sort((a, b) => a[0] - b[0])
      .map(([frame, name, args]) => [frame / 44100, `/${name}`, args] as const);
    expect(read(lines.map((parts) => formatScoreLine(...parts)).join('\n'))).toEqual({
      lines: lines.map((parts) => parts.flat()),
      errors: [],
    });
  });

  it.each([
    ['\n', 'utf8'],
    ['\r\n', 'utf8'],
    ['\r', 'utf8'],
    ['\r\n', 'utf16le'],
  ] as const)('is merged in order across its pages, with %j in %s', (end, encoding) => {
    const times = fc.sample(fc.nat(500), { seed: 2, numRuns: 5000 });
    const lines = times.map((time, i) => [time, '/Bühne/上', i] as const);
    const text = lines.map((line, i) => line.join(' ') + (i % 7 ? '' : `${end}${end}# note`));
    expect(read(Buffer.from(`\ufeff${text.join(end)}`, encoding))).toEqual({
      lines: lines.toSorted((a, b) => a[0] - b[0]),
      errors: [],
    });
  });

  it('counts its lines across pages', () => {
    expect(read(`${'1 /a 12345678\r\n'.repeat(9000)}x`).errors).toEqual([
      '9001: "x" is not a time',
    ]);
  });

  it('stays readable when a recorded message holds control characters', () => {
    expect(read(formatScoreLine(0, '/a', ['b\x01\u2028'])).lines).toEqual([
      [0, '/a', 'b\ufffd\ufffd'],
    ]);
  });
});
