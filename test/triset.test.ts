import fs from 'node:fs';
import path from 'node:path';
import { assertConforms } from 'periphon/testing';
import { expect, it } from 'vitest';
import { largestStep, makeShow, periphon, render, ROOT } from './support/show.js';

const MANUAL = fs.readFileSync(path.join(ROOT, 'docs/triset.md'), 'utf8');
const STAGE = /```yaml\n(.*?)```/s.exec(MANUAL)![1];
const near = (...gains: number[]) => gains.map((gain) => expect.closeTo(gain, 4));

function stageShow(panner: string, stage = STAGE) {
  const sources = [{ signal: 'dc', x: -1, y: 1 }];
  return makeShow({ panner, outputs: 5, sources, files: { 'Projects/P/stage.yaml': stage } });
}

it('passes the conformance kit', () => assertConforms(path.join(ROOT, 'plugins/panner-triset')));

it("plays the manual's map: a speaker, the virtual node, a fade to the exit, then divergence", () => {
  const score = [
    '0.1 /P/source/1/xyz 0 0.25 0',
    '0.2 /P/source/1/xyz 0 -0.75 0',
    '0.3 /P/source/1/xyz 0 -1 0',
    '0.4 /P/panner/msg divergence 1',
  ];
  const { at, channels } = render(stageShow('patch = panner.triset stage.yaml'), {
    duration: 0.5,
    score: score.join('\n'),
  });
  expect(at(0)).toEqual(near(1, 0, 0, 0, 0.5));
  expect(at(0.19)).toEqual(near(0.5, 0.5, 0.5, 0.5, 0.5));
  expect(at(0.29)).toEqual(near(0, 0, 0.5, 0.5, 0));
  expect(at(0.39)).toEqual([0, 0, 0, 0, 0]);
  expect(at(0.49)).toEqual(near(0.5, 0.5, 0.5, 0.5, 0.5));
  expect(Math.max(...channels.map(largestStep))).toBeLessThan(0.02);
});

it("pans from a drawn map to the layout's", () => {
  const show = stageShow(
    'patch = panner.triset stage.yaml layout\nlayout = quad',
    STAGE.replace('output: 1', 'output: 4').replace('output: 5', 'output: 3'),
  );
  const { at } = render(show, { duration: 0.2, score: '0.1 /P/panner/msg pan 0.36' });
  expect(at(0.05)).toEqual(near(0, 0, 0.5, 1, 0));
  expect(at(0.19)).toEqual(near(0.6, 0, 0.4, 0.8, 0));
});

it('leaves a source where it was when only the patch changes', () => {
  const sources = [{ signal: 'dc', azimuth: 135, elevation: 45 }];
  const show = makeShow({ panner: 'patch = panner.3d.vbap\nlayout = 7.1.4', outputs: 12, sources });
  const { at } = render(show, { duration: 0.3, score: '0.1 /P/panner/patch panner.triset' });
  expect(at(0.05)[10]).toBeCloseTo(1, 4);
  expect(at(0.29)).toEqual(near(...at(0.05)));
});

it('feeds a subwoofer the full range, and hands it back when the patch changes', () => {
  const stage = STAGE.replace('output: 4', 'output: 6').replace('output: 5', 'output: 4');
  const show = makeShow({
    panner: 'patch = panner.triset stage.yaml\nlayout = 5.1',
    outputs: 6,
    sources: [{ signal: 'dc', x: 0, y: 1 }],
    files: { 'stage.yaml': stage },
  });
  const { at } = render(show, { duration: 0.3, score: '0.1 /P/panner/patch panner.3d.vbap' });
  expect(at(0.05)).toEqual(near(Math.SQRT1_2, Math.SQRT1_2, 0, Math.SQRT1_2, 0, 0));
  expect(at(0.29)).toEqual(near(0, 0, 1, 0, 0, 0));
});

it("has `check` name the map's file and line", () => {
  const show = stageShow(
    'patch = panner.triset stage.yaml',
    STAGE.replace('right, exit]', 'right, exot]'),
  );
  const { status, output } = periphon(['check', show]);
  expect(status).toBe(1);
  expect(output).toMatch(
    /Projects\/P\/stage.yaml:15: there is no node "exot".*Did you mean "exit"/s,
  );
});

it('gives each source its own maps and pan, and smooths a change of map', () => {
  const onto = (output: number) => STAGE.replace('output: 1', `output: ${output}`);
  const sources = [
    { signal: 'dc', x: -1, y: 1 },
    { signal: 'dc', x: -1, y: 1, parameters: { map_a: 3, map_b: 4, pan: 0.36 } },
  ];
  const files = { 'a.yaml': STAGE, 'b.yaml': onto(6), 'c.yaml': onto(7), 'd.yaml': onto(8) };
  const panner = `patch = panner.triset ${Object.keys(files).join(' ')}`;
  const score = '0.1 /P/panner/msg pan 1\n0.2 /P/source/2/param/map_a 9';
  const { at, channels } = render(makeShow({ panner, sources, files }), { duration: 0.3, score });
  expect(at(0.05)).toEqual(near(1, 0, 0, 0, 0.5 + 0.4 + 0.3, 0, 0.8, 0.6));
  expect(at(0.19)).toEqual(near(0, 0, 0, 0, 0.5 + 0.4 + 0.3, 1, 0.8, 0.6));
  expect(at(0.29)).toEqual(near(0, 0, 0, 0, 1, 1, 0, 1));
  expect(Math.max(...channels.map(largestStep))).toBeLessThan(0.002);
});
