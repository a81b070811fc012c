import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { read } from '../../../../test/support/books.js';
import type { StepOf } from '../service/index.js';
import { cuesOf, listsOf } from './lists.js';
import { findItem } from './lookup.js';
import { lengthOf, scheduleOf } from './schedule.js';

const withStep = (step: string) => `version: 1\ncues:\n  - id: 1\n    steps:\n      - ${step}\n`;
const withTrajectory = (keys: string) => `version: 1\ntrajectories:\n  - { id: 1, ${keys} }\n`;

describe('a cue file', () => {
  it('unfolds a cue and its subcues into the order in which things happen', () => {
    const { book } = read(`version: 1
cues:
  - id: 1
    steps:
      - { subcue: preset, wait: 1 }
      - { play: a, wait: 2 }
subcues:
  - id: 1
    name: Preset
    steps:
      - { set: { system/level: 0 }, wait: 1.5, fade: 3 }
      - stop: a`);
    const schedule = scheduleOf(book, book.items.cue[0]);
    expect(schedule.map(({ time, step }) => `${time} ${step.kind}`)).toEqual([
      '1 subcue',
      '1 stop',
      '2 play',
      '2.5 set',
    ]);
    expect(lengthOf(schedule)).toBe(5.5);
  });

  it('sends the OSC types that were written', () => {
    const { book } = read(withStep(`{ send: '/a 1 1.0 true "2" go', to: '[::1]:53000' }`));
    expect(book.items.cue[0].steps[0]).toMatchObject({
      to: { host: '::1', port: 53000 },
      args: [...'ifTss'].map((type) => ({ type })),
    });
  });

  it('keeps a name that looks like a number as it was written', () => {
    expect(read('version: 1\ncues: [{ id: 1, name: 1.50 }]').book.items.cue[0].name).toBe('1.50');
  });

  it('holds a point until its time, and a coordinate until it is given again', () => {
    const { book } = read(withTrajectory('points: [{ time: 1, x: 5 }, { time: 2, y: 7 }]'));
    expect(book.items.trajectory[0]).toMatchObject({
      times: [0, 1, 2],
      lanes: { x: [5, 5, 5], y: [0, 0, 7] },
    });
  });

  it('draws formulas over the range of t, at as many nodes as are asked for', () => {
    const { book } = read(withTrajectory('duration: 4, from: 1, to: 1 + 2, nodes: 3, x: t^2'));
    expect(book.items.trajectory[0]).toMatchObject({ times: [0, 2, 4], lanes: { x: [1, 4, 9] } });
  });

  it.each([
    ['version: 2\nnew: 1', /:1: this Periphon reads cue files up to version 1/],
    ['version: 1\ncue: []', /:2: a cue file has no key "cue"[^]*Did you mean "cues"/],
    ['version: 1\ncues:\n\t- id: 1', /:3: this is not valid YAML[^]*Indent with spaces/],
    [`version: 1\ncues: ${'['.repeat(3000)}${']'.repeat(3000)}`, /:2: /],
    ['version: 1\ncues: *none', /:2: the alias \*none refers to nothing/],
    ['version: 1\ncues:\n- id: 1\n- id: 1', /:4: the ID 1 is taken, on line 3/],
    ['version: 1\ncues:\n- id: 1.2345', /:3: "id" cannot be 1.2345/],
    ['version: 1\nlists:\n- id: 1.5', /:3: "id" cannot be 1.5/],
    ['lists: [{ id: 1, cues: { cue: 1, follow: sond } }]', /or end, or sound/],
    [withStep('set: { a: 1, a: 2 }'), /:5: "a" is given twice/],
    ['version: 1\ncontrols:\n- osc: /a', /:3: the control does nothing/],
    [withStep('fade: 2'), /:5: the step does nothing/],
    [withStep('{ play: a, stop: b }'), /:5: the step has both "stop" and "play"/],
    [withStep('{ devamp: a, fade: 2 }'), /:5: "fade" does not go with "devamp"/],
    [withStep('set: {}\n        fade: 1,5'), /:6: "fade" is written with a decimal comma/],
    [withStep('play: 0-2'), /:5: "0-2" is no source/],
    [withStep('set: { Bus 1 Level: }'), /:5: "Bus 1 Level" has no value/],
    [withStep('{ send: /a, to: lights }'), /:5: "lights" is not a host and a port/],
    [withStep('{ trajectory: 4, bus: 1 }'), /:5: there is no trajectory 4/],
    [withStep('do: jump'), /:5: "jump" is not understood/],
    [withTrajectory('duration: 1, x: 1 / t'), /:3: the formula gives Infinity at t = 0/],
    [withTrajectory('duration: 1, x: t, azimuth: t'), /:3: the trajectory mixes/],
    [withTrajectory('points: [{ time: 2, x: 0 }, { time: 1 }]'), /:3: the point is not later/],
  ])('says where and what is wrong: %#', (text, message) => {
    expect(read(text).errors).toEqual([expect.stringMatching(message)]);
  });

  it("takes each key of project.yaml's file sources in a file step", () => {
    const page = fs.readFileSync(new URL('../../../../docs/configs.md', import.meta.url), 'utf8');
    const table = /^\| `file` [^]*?\n\n/m.exec(page)![0];
    const keys = table.match(/^\|[^|]*/gm)!.flatMap((cell) => cell.match(/\w+/g) ?? []);
    const wanted = keys.filter((key) => !['file', 'signal', 'autoplay'].includes(key));
    const { book, errors } = read(
      withStep(`{ file: a.wav, ${wanted.map((key) => `${key}: 2`).join(', ')} }`),
    );
    expect(errors).toEqual([]);
    expect(wanted.length).toBeGreaterThan(20);
    const { sound } = book.items.cue[0].steps[0] as StepOf<'file'>;
    expect(Object.keys(sound.source).sort()).toEqual(['file', ...wanted].sort());
  });

  it('follows aliases', () => {
    const { book } = read(
      'version: 1\ncues: [{ id: 1, steps: &s [stop: a] }, { id: 2, steps: *s }]',
    );
    expect(book.items.cue[1].steps).toMatchObject([{ kind: 'stop' }]);
  });

  it('reports every fault at once, and blames nothing for naming a faulty item', () => {
    const { errors } = read(`trajectories: [{ id: 1, name: Round, duration: 1 }]
cues:
  - { id: 1, nmae: a, steps: [{ trajectory: Round, bus: a }, { wait: 1 }] }
  - { id: x, steps: [{ set: { a: , b: 1 }, fade: soon, wait: -1 }] }`);
    expect(errors.map((error) => /:(\d):/.exec(error)?.[1]).join('')).toBe('1334444');
  });

  it('takes units, keys in any case, and no version', () => {
    const { book, errors } = read(`Go Guard: 250 ms
CUES: [{ ID: 1, Notes: on the flash, Steps: [{ Set: { a: –6 }, FADE: 2 s, wait: 500 ms }] }]`);
    expect(errors).toEqual([]);
    expect(book).toMatchObject({ goGuard: 0.25 });
    expect(book.items.cue[0]).toMatchObject({
      notes: 'on the flash',
      steps: [{ fade: 2, wait: 0.5, assignments: [{ values: [-6] }] }],
    });
  });

  it('runs a point cue after the number below it, and whole numbers as they are written', () => {
    const ids = [3, 1, 2.75, 2, 2.5, 0.5, 3.1];
    const { book } = read(`cues: [${ids.map((id) => `id: ${id}`).join(', ')}]`);
    expect(cuesOf(book, listsOf(book)[0]).map(({ id }) => id)).toEqual([
      0.5, 3, 3.1, 1, 2, 2.5, 2.75,
    ]);
    expect(findItem(book, 'cue', Math.fround(3.1)).id).toBe(3.1);
  });

  it('finds a name in any letter case and Unicode form, unless that is ambiguous', () => {
    const names = ['Cafe\u0301', 'rain', 'Rain'];
    const { book } = read(
      `cues: [${names.map((name, id) => `{ id: ${id}, name: ${name} }`).join(', ')}]`,
    );
    expect(['CAF\u00c9', 'Rain'].map((name) => findItem(book, 'cue', name).id)).toEqual([0, 2]);
    expect(() => findItem(book, 'cue', 'RAIN')).toThrow(/more than one cue is named/);
  });
});
