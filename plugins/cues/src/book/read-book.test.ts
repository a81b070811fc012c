import { formatProblem, type Problem } from 'periphon/sdk';
import { describe, expect, it } from 'vitest';
import { lengthOf, scheduleOf } from './lookup.js';
import { readBook } from './read-book.js';

function read(text: string) {
  const problems: Problem[] = [];
  const book = readBook(text, 'cues.yaml', '/P', problems);
  return { book: book!, errors: problems.map((problem) => formatProblem(problem)) };
}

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
    ['', /:1: the cue file has no version/],
    ['version: 2\nnew: 1', /:1: this Periphon reads cue files up to version 1/],
    ['version: 1\ncue: []', /:2: "cue" does not belong here[^]*Did you mean "cues"/],
    ['version: 1\ncues:\n\t- id: 1', /:3: this is not valid YAML[^]*Indent with spaces/],
    [`version: 1\ncues: ${'['.repeat(3000)}${']'.repeat(3000)}`, /:2: /],
    ['version: 1\ncues: *none', /:2: there is no anchor &none/],
    ['version: 1\ncues:\n- id: 1\n- id: 1', /:4: the ID 1 is taken, on line 3/],
    ['version: 1\ncues:\n- id: 1.5', /:3: "id" cannot be 1.5/],
    ['version: 1\ncontrols:\n- osc: /a', /:3: the control does nothing/],
    [withStep('fade: 2'), /:5: the step does nothing/],
    [withStep('{ play: a, stop: b }'), /:5: the step has both "play" and "stop"/],
    [withStep('{ play: a, fade: 2 }'), /:5: "fade" does not go with "play"/],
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

  it('follows aliases', () => {
    const { book } = read(
      'version: 1\ncues: [{ id: 1, steps: &s [stop: a] }, { id: 2, steps: *s }]',
    );
    expect(book.items.cue[1].steps).toMatchObject([{ kind: 'stop' }]);
  });

  it('reports every bad step at once', () => {
    expect(read(`${withStep('wait: 1')}      - do: jump\n`).errors).toHaveLength(2);
  });
});
