import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { isUserError, type DocumentChange, type PlainValue } from '../../sdk/index.js';
import { Problems } from '../../sdk/problems.js';
import { parseTree } from '../places.js';
import { plainLines } from '../text.js';
import type { TreeNode } from '../tree.js';
import { editBytes, editText } from './editor.js';

const CUES = `# Act 1
version: 1
cues:
  # the storm
  - id: 1
    Name:   'Rain'   # softly
    gain: -6 dB
    steps:
      - { play: rain }

  - &second
    id: 2
    steps: []

lists:
  - cues: [1, 2]
`;

/** The lines that went and came. */
function difference(before: string, changes: DocumentChange[], label = 'f.yaml'): string {
  const [old, now] = [before, editText(before, label, changes)].map((text) => text.split('\n'));
  while (old.length > 0 && old[0] === now[0]) [old, now].forEach((lines) => lines.shift());
  while (old.length > 0 && old.at(-1) === now.at(-1)) [old, now].forEach((lines) => lines.pop());
  return [...old.map((line) => `<${line}`), ...now.map((line) => `>${line}`)].join('\n');
}

describe('an edit of YAML is what a person would have typed', () => {
  it.each<[DocumentChange, string]>([
    [
      { set: ['cues', 0, 'name'], value: "Tom's" },
      "<    Name:   'Rain'   # softly\n>    Name:   'Tom''s'   # softly",
    ],
    [{ set: ['cues', 0, 'gain'], value: -3 }, '<    gain: -6 dB\n>    gain: -3 dB'],
    [{ set: ['cues', 1, 'name'], value: '12', after: 'id' }, '>    name: "12"'],
    [
      { set: ['cues', 0, 'steps', 0, 'wait'], value: 2 },
      '<      - { play: rain }\n>      - { play: rain, wait: 2 }',
    ],
    [{ insert: ['cues', 0, 'steps'], value: { stop: 'rain' } }, '>      - { stop: rain }'],
    [
      { insert: ['cues', 1, 'steps'], value: { set: { a: [1, 2] } } },
      '<    steps: []\n>    steps:\n>      - set:\n>          a: [1, 2]',
    ],
    [{ insert: ['cues'], value: { id: 3, steps: [] } }, '>  - id: 3\n>    steps: []\n>'],
    [{ insert: ['lists', 0, 'cues'], value: 3 }, '<  - cues: [1, 2]\n>  - cues: [1, 2, 3]'],
    [{ insert: ['controls'], value: 'a' }, '>controls:\n>  - a\n>'],
    [{ remove: ['lists', 0, 'cues', 0] }, '<  - cues: [1, 2]\n>  - cues: [2]'],
    [{ remove: ['cues', 1] }, '<  - &second\n<    id: 2\n<    steps: []\n<'],
    [{ remove: ['version'] }, '<version: 1'],
    [{ remove: ['cues', 0, 'nothing'] }, ''],
    [{ copy: ['cues', 1] }, '>  -\n>    id: 2\n>    steps: []\n>'],
  ])('%j', (change, lines) => expect(difference(CUES, [change])).toBe(lines));

  it('moves an item with its comments, and back', () => {
    const moved = editText(CUES, 'f.yaml', [{ move: ['cues', 0], index: 1 }]);
    expect(moved).toContain('    steps: []\n\n  # the storm\n  - id: 1\n');
    expect(editText(moved, 'f.yaml', [{ move: ['cues', 1], index: 0 }])).toBe(CUES);
  });

  it('follows the indents of the file, and keeps JSON as JSON', () => {
    expect(difference('a:\n    b: 1\nc:\n- 1\n', [{ set: ['d', 'e'], value: [{ f: 1 }] }])).toBe(
      '>d:\n>    e:\n>    - f: 1',
    );
    const json = editText('{\n  "a": [\n    1\n  ]\n}\n', 'f.json', [
      { insert: ['a'], value: { b: 'c' } },
      { set: ['d'], value: 'e' },
    ]);
    expect(json).toBe('{\n  "a": [\n    1,\n    { "b": "c" }\n  ],\n  "d": "e"\n}\n');
  });

  it('refuses to change what an alias stands for', () => {
    const text = 'a: &a { b: [1] }\nc: *a\nd: { <<: *a }\n';
    for (const place of [
      ['c', 'b'],
      ['d', 'b'],
    ])
      expect(() => editText(text, 'f.yaml', [{ insert: place, value: 2 }])).toThrow(/alias/);
  });

  it.each(['utf-8', 'utf-16le'])('keeps %s, its BOM, line ends and typography', (encoding) => {
    const save = (text: string) => iconv.encode(text, encoding, { addBOM: true });
    const before = save('a:\r\n\u00a0\u00a0– \u200bé\r\nb:\u00a01\r\n');
    const after = editBytes(before, 'f.yaml', [
      { insert: ['a'], value: 'c' },
      { set: ['b'], value: 2 },
    ]);
    expect(after).toEqual(save('a:\r\n\u00a0\u00a0– \u200bé\r\n  - c\r\nb:\u00a02\r\n'));
  });

  it('refuses a legacy code page, and a result that is too large to read', () => {
    const set = (value: string) => [{ set: ['a'], value }];
    expect(() => editBytes(Buffer.from('a: é', 'latin1'), 'f.yaml', set('b'))).toThrow(/not UTF-8/);
    expect(() => editBytes(Buffer.from(''), 'f.yaml', set('"'.repeat(2 ** 21)))).toThrow(
      /too large/,
    );
  });
});

describe('an edit of a text config', () => {
  const RIG =
    '// Hall\nPanner {\n\tpatch = a 8  // ours\n\tmsg = one\n\tmsg = two\n}\nAux { volume = 0 }\n';

  it.each<[DocumentChange, string]>([
    [
      { set: ['panner', 'Patch'], value: ['b', 4] },
      '<\tpatch = a 8  // ours\n>\tpatch = b 4  // ours',
    ],
    [{ set: ['Panner', 'layout'], value: 'a; b.csv', after: 'patch' }, '>\tlayout = "a; b.csv"'],
    [{ insert: ['Panner', 'msg'], value: 'half', index: 1 }, '>\tmsg = half'],
    [{ remove: ['Panner', 'msg', 0] }, '<\tmsg = one'],
    [{ remove: ['Panner', 'msg'] }, '<\tmsg = one\n<\tmsg = two'],
    [
      { move: ['Panner', 'msg', 1], index: 0 },
      '<\tmsg = one\n<\tmsg = two\n>\tmsg = two\n>\tmsg = one',
    ],
    [{ set: ['Aux', 'volume'], value: -Infinity }, '<Aux { volume = 0 }\n>Aux { volume = -inf }'],
    [{ set: ['Aux', 'a'], value: true }, '<Aux { volume = 0 }\n>Aux { volume = 0\n>\ta = 1\n>}'],
    [{ set: ['Midi', 'In'], value: 'Desk' }, '>Midi {\n>\tIn = Desk\n>}\n>'],
  ])('%j', (change, lines) => {
    const sorted = (text: string) => text.split('\n').sort();
    expect(sorted(difference(RIG, [change], 'f.txt'))).toEqual(sorted(lines));
  });

  it('lets no value become a second setting', () => {
    const change = { set: ['Panner', 'patch'], value: 'a\nPlugins = b.js' };
    expect(() => editText(RIG, 'f.txt', [change])).toThrow(/cannot be written/);
  });
});

describe('any edit means what it says', () => {
  type Data = string | Data[] | { [key: string]: Data };
  const dataOf = (node: TreeNode): Data =>
    node.kind === 'text'
      ? node.text
      : node.kind === 'list'
        ? node.items.map(dataOf)
        : Object.fromEntries(node.entries.map(({ key, node }) => [key, dataOf(node)]));
  const asRead = (value: PlainValue): Data =>
    JSON.parse(
      JSON.stringify(value, (_, one) => (typeof one === 'object' && one ? one : `${one ?? ''}`)),
    );
  const read = (text: string): Data => {
    const problems = new Problems();
    const tree = parseTree(plainLines(text), 'f.yaml', problems);
    expect(problems.errors, text).toEqual([]);
    return dataOf(tree!);
  };
  const placesIn = (data: Data, place: (string | number)[] = []): (string | number)[][] =>
    typeof data === 'string'
      ? []
      : Object.entries(data).flatMap(([key, inner]) => {
          const below = [...place, Array.isArray(data) ? Number(key) : key];
          return [below, ...placesIn(inner, below)];
        });

  const SEEDS = [
    CUES.replace(' dB', ''),
    CUES.replace(' dB', '').replaceAll('\n', '\r\n'),
    'a:\n- - 1\n  - x: |\n      text\n      # no comment\n    y:\n-\n- [p: q, r]\nb: >-\n  folded\nc: {d, e: }',
    'a: [\n  1, # one\n  # two\n  { b: 2 },\n  3\n]\nc: {\n  d: 4,\n  e: [],\n}\nf:   # none\ng: two\n  lines\n',
    '{\n\t"a": [1, {"b": "c"}],\n\t"d": null\n}',
  ];
  const text = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 4 }),
    fc.string({ unit: fc.constantFrom(...'a1 -:#,"\'[}&*\n\u00a0;.'), maxLength: 5 }),
  );
  const key = fc.constantFrom('k', 'n o', 'm: #', '<<');
  const { value } = fc.letrec<{ value: PlainValue }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(text, fc.integer(), fc.boolean(), fc.constant(null)),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(key, tie('value'), { maxKeys: 2 }),
    ),
  }));
  const step = fc.tuple(fc.nat(5), fc.nat(), fc.nat(), key, value);

  /** Makes a change in `data`, and gives it. */
  function change(
    data: Data,
    [verb, pick, at, key, value]: [number, number, number, string, PlainValue],
  ) {
    const places = placesIn(data);
    const place = places[pick % places.length] ?? ['k'];
    const parent = place.slice(0, -1).reduce((inner, one) => inner[one], data);
    const [last, old] = [place.at(-1) as number, parent[place.at(-1)!]];
    if (verb === 1 && typeof old === 'object' && !Array.isArray(old)) {
      old[key] = asRead(value);
      return { set: [...place, key], value };
    }
    if (verb === 2 && old !== undefined && old !== '') {
      const list = (parent[last] = Array.isArray(old) ? old : [old]);
      const index = at % (list.length + 1);
      list.splice(index, 0, asRead(value));
      return { insert: place, value, index };
    }
    if (verb === 3) {
      if (Array.isArray(parent)) parent.splice(last, 1);
      else Reflect.deleteProperty(parent, last);
      return { remove: place };
    }
    if (verb >= 4 && Array.isArray(parent)) {
      const index = at % parent.length;
      parent.splice(index, 0, verb === 4 ? parent.splice(last, 1)[0] : structuredClone(old));
      return verb === 4 ? { move: place, index } : { copy: place, index };
    }
    parent[last] = asRead(value);
    return { set: place, value };
  }

  it('in every style of YAML', () => {
    let made = 0;
    fc.assert(
      fc.property(fc.constantFrom(...SEEDS), fc.array(step, { maxLength: 4 }), (seed, steps) => {
        const data = read(seed);
        const changes = steps.map((one) => change(data, one));
        let after: string;
        try {
          after = editText(seed, 'f.yaml', changes);
        } catch (error) {
          if (isUserError(error) && /alias/.test(error.message)) return;
          throw error;
        }
        expect(read(after), `${JSON.stringify(changes)}\n${after}`).toEqual(data);
        made++;
      }),
      { seed: 14, numRuns: 400 },
    );
    expect(made).toBeGreaterThan(350);
  });
});
