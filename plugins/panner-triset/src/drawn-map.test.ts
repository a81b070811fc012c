import { formatProblem, presetLayout, toProblem, type Layout } from 'periphon/sdk';
import { describe, expect, it } from 'vitest';
import { apart, build, gainsOf } from '../../../test/support/triset.js';

const map = (nodes: string[], trisets: string[] = []) =>
  [
    'version: 1',
    'nodes:',
    ...nodes.map((node) => `  - { ${node} }`),
    'trisets:',
    ...trisets.map((names) => `  - [${names}]`),
  ].join('\n');

const CORNERS = [
  'name: a, x: -1000, y: 1000, output: 1',
  'name: b, x: 1000, y: 1000, output: 2',
  'name: c, x: 1000, y: -1000, output: 3',
  'name: d, x: -1000, y: -1000, output: 4',
];
const FAN = ['a, b, v', 'b, c, v', 'v, d, c', 'd, a, v'];
const square = (links = '[a, b, c, d]', ...more: string[]) =>
  map([...CORNERS, `name: v, type: virtual, x: 0, y: 0, links: ${links}`, ...more], FAN);
const EXIT = 'name: off, type: silent, x: 0, y: -500';
const STAGE = map([...CORNERS.slice(0, 2), EXIT], ['a, b, off']);

describe('a drawn map', () => {
  it('sounds from a speaker node alone when the source is on it', async () => {
    expect((await build([square()])).at(1000, -1000)).toEqual([0, 0, 1, 0]);
  });

  it('fades toward a silent node, and is silent outside every triset', async () => {
    const { at } = await build([STAGE]);
    expect(at(0, 500)).toEqual(gainsOf(1 / 3, 1 / 3));
    expect([at(0, -500), at(900, 0), at(0, 1001)]).toEqual([
      [0, 0],
      [0, 0],
      [0, 0],
    ]);
    expect(at(0, 1000.3)).toEqual(gainsOf(0.5, 0.5));
  });

  it("splits a virtual node's share by weight, through other virtual nodes too", async () => {
    expect((await build([square()])).at(0, 0)).toEqual(gainsOf(0.25, 0.25, 0.25, 0.25));
    const inner = 'name: w, type: virtual, x: 0, y: 0, links: [b, off]';
    const { at, warnings } = await build([square('{ a: 3, w: 1 }', inner, EXIT)]);
    expect(at(0, 0)).toEqual(gainsOf(0.75, 0.125, 0, 0));
    expect(warnings).toEqual([]);
  });

  it('gives the same gains on both sides of a shared edge', async () => {
    const { at } = await build([square()]);
    expect(apart(at(400.001, 400), at(399.999, 400))).toBeLessThan(1e-5);
  });

  it('adds the power of nodes that share an output', async () => {
    const { at, parameters } = await build([
      map([...CORNERS.slice(0, 2), 'name: c, x: 0, y: -500, output: 1']),
    ]);
    expect(at(0, 500)).toEqual(gainsOf(2 / 3, 1 / 3));
    parameters.divergence = 1;
    expect(at(1000, 1000)).toEqual(gainsOf(2 / 3, 1 / 3));
  });

  it("diverges by the parameter and by the source's spread", async () => {
    const { at, parameters } = await build([square()]);
    expect(at(-1000, 1000, 0.4)).toEqual(gainsOf(0.7, 0.1, 0.1, 0.1));
    parameters.divergence = 0.4;
    expect(at(-1000, 1000)).toEqual(gainsOf(0.7, 0.1, 0.1, 0.1));
    expect(at(-1000, 1000, 0.5)).toEqual(gainsOf(0.475, 0.175, 0.175, 0.175));
    expect(at(2000, 0)).toEqual(gainsOf(0.1, 0.1, 0.1, 0.1));
  });

  it("feeds a derived node the weighted sum of its speakers' gains", async () => {
    const { at, parameters } = await build([
      square(undefined, 'name: sub, type: derived, output: 6, links: { a: 0.5, b: 1 }'),
    ]);
    expect(at(0, 1000)).toEqual(gainsOf(0.5, 0.5, 0, 0, 0, 1.5 ** 2 / 2));
    parameters.divergence = 1;
    expect(at(0, 1000)).toEqual(gainsOf(0.25, 0.25, 0.25, 0.25, 0, 0.75 ** 2));
  });

  it('is triangulated without favouring a side when it lists no trisets', async () => {
    const { at, panner } = await build([map(['type: derived, output: 5, links: a', ...CORNERS])]);
    expect(at(0, 0)).toEqual(gainsOf(0.25, 0.25, 0.25, 0.25, 0.25));
    expect(at(0, 500)).toEqual(gainsOf(0.375, 0.375, 0.125, 0.125, 0.375));
    expect(panner.drawing!.edges).toHaveLength(8);
  });

  it("names the layout's channels, a subwoofer's among them", async () => {
    const nodes = [
      ...CORNERS.slice(0, 2),
      'name: s, x: 0, y: 0, output: 6',
      'type: derived, output: 4, links: s',
    ];
    const { at, panner } = await build([map(nodes)], presetLayout('5.1'));
    expect((panner.outputs as Layout).speakers.map(({ channel }) => channel)).toEqual([
      1, 2, 3, 5, 6, 4,
    ]);
    expect(at(0, 0)).toEqual([0, 0, 0, 0, 1, 1]);
  });

  it("is drawn for the console in a source's units", async () => {
    const { nodes, edges } = (await build([STAGE])).panner.drawing!;
    expect(nodes[2]).toEqual({ x: 0, y: -0.5, label: 'off', kind: 'silent' });
    expect(edges).toHaveLength(3);
  });
});

describe('maps A and B', () => {
  const SUB = 'name: sub, type: derived, output: 5, links: [a, b]';
  const SWAPPED = square(undefined, SUB)
    .replace('output: 1', 'output: 2')
    .replace(/(name: b.*)output: 2/, '$1output: 1');

  it('blend in power, and a derived node of both follows the blended gains', async () => {
    const { at, parameters } = await build([square(undefined, SUB), SWAPPED]);
    parameters.pan = 0.36;
    expect(at(-1000, 1000)).toEqual(gainsOf(0.64, 0.36, 0, 0, (0.8 + 0.6) ** 2));
  });

  it('fade out a derived node with the map that has it', async () => {
    const { at, parameters } = await build([square(undefined, SUB), square()]);
    parameters.pan = 1;
    expect(at(-1000, 1000)).toEqual([1, 0, 0, 0, 0]);
  });

  it("may be the layout's own, and pan does nothing with one map", async () => {
    const two = await build([STAGE], presetLayout('quad'), { args: ['a.yaml', 'layout'] });
    const one = await build([STAGE], presetLayout('quad'));
    two.parameters.pan = one.parameters.pan = 1;
    expect([two.aed(135), one.at(-1000, 1000)]).toEqual([
      [0, 0, 1, 0],
      [1, 0, 0, 0],
    ]);
  });
});

describe('a faulty map', () => {
  const refusal = (...args: Parameters<typeof build>) =>
    build(...args).then(
      () => 'accepted',
      (error) => formatProblem(toProblem(error)),
    );
  const withNode = (node: string) => map([...CORNERS, node]);

  it.each([
    ['', 'a.yaml: the map has no speaker nodes'],
    ['version: 2\nzones: []', 'a.yaml:1: the map has version 2'],
    [withNode('name: A, x: 0, y: 0, output: 1'), 'a.yaml:7: two nodes are called "A"'],
    [withNode('x: 0, y: 0'), 'a.yaml:7: the speaker node "5" has no output'],
    [withNode('x: 0, y: 0, output: 0'), 'a.yaml:7: the output of "5" cannot be 0'],
    [withNode('x: 1200, y: 0, output: 1'), 'a.yaml:7: the x of "5" cannot be 1200'],
    [withNode('x: 0,5, y: 0, output: 1'), 'decimal comma'],
    [withNode('x: 0, y: 0, ouptut: 1'), 'Did you mean "output"?'],
    [withNode('type: virtaul'), 'Did you mean "virtual"?'],
    [withNode('type: silent, x: 0, y: 0, output: 1'), 'cannot have output'],
    [withNode('x: 1000, y: 1000, output: 1'), 'a.yaml:7: "5" is in the same place as "b"'],
    [square('[a, e]'), 'a.yaml:7: there is no node "e"'],
    [square('[a, a]'), 'links to "a" twice'],
    [square('{ a: -1 }'), 'the weight of the link to "a" cannot be -1'],
    [square('{ a: 0 }'), 'carry nothing'],
    [
      square('w', 'name: w, type: virtual, x: 5, y: 5, links: v'),
      'a.yaml:7: links run in a circle: v -> w -> v',
    ],
    [square('a', 'name: s, type: derived, output: 5, links: s'), 'cannot link to the derived node'],
    [map(CORNERS, ['a, b']), 'a.yaml:8: a triset has 3 nodes, not 2'],
    [map(CORNERS, ['a, b, b']), 'a.yaml:8: this triset has no area'],
    [`${square()}\n  - [a, v, c]`, 'a.yaml:13: this triset has no area'],
    [map(CORNERS, ['a, b, c', 'a, b, d']), 'a.yaml:9: this triset overlaps [a, c, b] on line 8'],
    [map(CORNERS, ['a, b, c', 'c, b, a']), 'overlaps'],
    [
      map([...CORNERS, 'name: s, type: derived, output: 5, links: a'], ['a, b, s']),
      'cannot be in a triset',
    ],
    [map(CORNERS.slice(0, 2)), 'enclose no area'],
  ])('is refused with its line and cause (%#)', async (text, message) => {
    expect(await refusal([text])).toContain(message);
  });

  it('is refused where it feeds an output that is not there', async () => {
    expect(await refusal([square()], presetLayout('stereo'))).toContain(
      'a.yaml:5: "c" feeds output 3',
    );
    expect(await refusal([square()], undefined, { outputs: 3 })).toContain(
      'a.yaml:6: "d" feeds output 4',
    );
  });

  it('draws a warning for a node out of reach, and for one that splits an edge', async () => {
    expect((await build([map(CORNERS, ['a, b, c'])])).warnings).toEqual([
      expect.stringContaining('a.yaml:6: no position reaches the node "d"'),
    ]);
    const split = map(
      [...CORNERS, 'name: e, x: 0, y: 0, output: 5'],
      ['a, b, c', 'a, e, d', 'e, c, d'],
    );
    expect((await build([split])).warnings).toEqual([
      expect.stringContaining('"e" lies on the edge'),
    ]);
  });
});
