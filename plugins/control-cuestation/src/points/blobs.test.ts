import fs from 'node:fs';
import type { ProjectInfo } from 'periphon/sdk';
import { describe, expect, it } from 'vitest';
import { formatAddress } from './address.js';
import { Blobs } from './blobs.js';
import { indexCount, inProject, KINDS } from './kinds.js';
import { DEFAULT_TOKENS, readTokens } from './tokens.js';

const projects = { list: () => [{ base: '/A' }, { base: '/B' }] as ProjectInfo[] };
const blob = (entries: number[]) => Buffer.from(new Int16Array(entries).buffer).swap16();
const decode = (lists: number[][], blocks = false, blobs = new Blobs(projects)) =>
  formatAddress(blobs.decode(lists.map(blob), blocks));
const setting = (key: string, ...value: (string | number)[]) => ({
  key,
  value,
  origin: { file: 'f', line: 3 },
});

describe('address blobs', () => {
  it('use the published tokens, count from 0, and may leave out trailing zeros', () => {
    expect(
      decode([
        [-114, -91, 0],
        [-114, -91],
        [-110, -113, -94, 4, 6],
        [-113, -94, 1, 0, 0],
      ]),
    ).toBe('Input 1 Mute; Input 1 Mute; Bus 5 Output 7 Level; Output 2 Level');
  });

  it('pair up into blocks, and an odd one out stands alone', () => {
    const corners = [
      [-110, -113, -94, 1],
      [-110, -113, -94, 3, 7],
      [-114, -91, 2],
    ];
    expect(decode(corners, true)).toBe('Bus 2-4 Output 1-8 Level; Input 3 Mute');
  });

  it('carry every kind of point there and back, in any project', () => {
    const blobs = new Blobs(projects);
    for (const kind of KINDS) {
      const indices = [4, 2, 1].slice(0, indexCount(kind));
      const project = inProject(kind) ? '/B' : undefined;
      const slots = indices.map((index) => [[index, index]]);
      const bytes = blobs.encode({ kind, project, indices, paths: [] });
      expect(blobs.decode([bytes], false)).toEqual([{ kind, project, slots }]);
    }
  });

  it.each([
    [[[]], /0 bytes/],
    [[[-114, -91, 0, 0, 0, 0, 0, 0, 0]], /18 bytes/],
    [[[-114, 0, -91]], /token after an index/],
    [[[-114, -77]], /unknown token -77/],
    [[[-114, -91, 0, 3]], /too many indices/],
    [[[-1001, -110, -94, 2]], /project that the show does not have/],
    [
      [
        [-114, -91],
        [-114, -94],
      ],
      /cannot run from/,
    ],
  ])('refuse %j', (lists, message) => expect(() => decode(lists, true)).toThrow(message));
});

describe('the token table', () => {
  it('is the one in the manual', () => {
    const page = fs.readFileSync(
      new URL('../../../../docs/cuestation.md', import.meta.url),
      'utf8',
    );
    const rows = [...page.matchAll(/\| (\w+) +\| (-\d+) +(?=\|)/g)];
    expect(new Map(rows.map(([, word, token]) => [word, Number(token)]))).toEqual(DEFAULT_TOKENS);
  });

  it('can be renumbered', () => {
    const blobs = new Blobs(projects);
    blobs.use(readTokens([setting('solo', -92)]).tokens);
    expect(decode([[-114, -92, 1]], false, blobs)).toBe('Input 2 Solo');
  });

  it.each([
    [setting('solo', -91), /share the token -91/],
    [setting('solo', 5), /cannot be 5/],
    [setting('sollo', -92), /no address has the word/],
  ])('refuses a bad override, with its line', (line, message) => {
    expect(readTokens([line]).problems).toMatchObject([
      { message: expect.stringMatching(message), origin: { line: 3 } },
    ]);
  });
});
