import { describe, expect, it } from 'vitest';
import { CUES, cueShow, expectNear, play } from './support/cues.js';
import { periphon, type Files } from './support/show.js';

/** A show's package hides the host's of that name, so an empty one is as good as uninstalling it. */
const without = (...names: string[]): Files =>
  Object.fromEntries(
    names.map((name) => [
      `node_modules/${name}/package.json`,
      JSON.stringify({ name, periphon: {} }),
    ]),
  );

const NO_CUESTATION = without('periphon-control-cuestation');

/** It has points of its own, calls the service on `/client/<what>`, and logs each rebuild. */
const CLIENT = `import fs from 'node:fs';
import { CUES } from 'periphon-cues/service';
const LEVEL = { type: 'float', unit: 'dB', min: -Infinity, max: 12, default: 0 };
export default {
  name: 'client',
  contract: 1,
  requires: [CUES],
  hooks(hooks, { service, controls, messages, log, show }) {
    const cues = service(CUES);
    const say = (value) => log.info('> ' + JSON.stringify(value));
    controls.provide((path) => (/^\\/P\\/(source\\/1\\/)?effect\\/hall\\/\\w+$/.test(path) ? LEVEL : undefined));
    hooks.projectChanged.tap(() => log.info('project changed'));
    const actions = {
      rename: (id, name) => cues.editor.rename('cue', id, name),
      write: (from) => fs.copyFileSync(show.folder + '/' + from, show.folder + '/${CUES}'),
      names: () => say(cues.book().items.cue.map(({ name }) => name)),
      sets: (id) => {
        const { steps } = cues.book().items.cue.find((cue) => cue.id === id);
        const all = steps.flatMap(({ assignments }) => assignments);
        say(Object.fromEntries(all.map(({ address, values }) => [address, values[0]])));
      },
      peek: (...paths) => say(paths.map((path) => String(controls.get(path)))),
      listen: () => cues.subscribe(({ type, base }) => type === 'book' && say(base)),
    };
    messages.route('/client', ({ address, args }) => void actions[address.slice(8)](...args));
  },
};`;

function withClient(cues: string, files: Files = {}) {
  return cueShow(cues, {
    configs: 'Plugins = client.mjs',
    files: { 'client.mjs': CLIENT, ...files },
  });
}

const said = (output: string) => output.match(/(?<=^> ).*/gm)?.map((line) => JSON.parse(line));

describe('without CueStation', () => {
  it('cues set, fade, move and map points by their paths', () => {
    const show = cueShow(
      `trajectories: [{ id: 1, points: [{ x: 0, y: 0 }, { time: 0.1, x: 500, level: -20 }] }]
cues:
  - id: 1
    steps:
      - { set: { source/a/gain: -20, /P/source/2/gain: -10 dB }, fade: 0.2 }
      - set: { output/3/level: off, panner/param/size: 2 }
      - { trajectory: 1, bus: M, offset: [0, 250] }
controls: [{ osc: /f, point: source/fx/gain }, { osc: /pad, press: go }]`,
      { files: NO_CUESTATION },
    );
    const score = '0 /pad\n0 /f 0.8\n0.2 /go\n0.2 /do get output/3/level\n0.2 /do get volume';
    const { level, at, output } = play(show, score, 0.3);
    expectNear([level(1, 0.1), level(2, 0.1), level(1, 0.3), level(5, 0.3)], [-10, -5, -20, -10]);
    expectNear([at(0.3)[2], ...at(0.3).slice(5)], [0, 0.1, 0.05, 0]);
    expect(output).toContain('dropped /go: nothing listens at this address');
    expect(output).toContain('output/3/level = off\nvolume = 0');
  });

  it('an address of CueStation, or a path that leads nowhere, is refused with its line', () => {
    const steps = ['set: { Bus a Level: 0 }', 'set: { source/z/gain: 0 }', 'stop: 2-9'];
    const cues = `cues:\n- id: 1\n  steps:\n${steps.map((step) => `  - ${step}\n`).join('')}`;
    const { status, output } = periphon(['check', cueShow(cues, { files: NO_CUESTATION })]);
    expect(output).toMatch(/cues.yaml:5: .*no control point "Bus a Level"[^]*install the plugin/);
    expect(output).toMatch(/cues.yaml:6: .*no control point "source\/z\/gain"/);
    expect(output).toMatch(/cues.yaml:7: .*there is no source 9/);
    expect(status).toBe(1);
  });
});

it("a misspelled address of CueStation's is refused with its line", () => {
  const show = cueShow('cues:\n- { id: 1, steps: [set: { Bus 1 Levl: 0 }] }');
  expect(periphon(['check', show]).output).toMatch(
    /cues.yaml:3: .*"Bus 1 Levl" is not a control point[^]*Did you mean "Level"/,
  );
});

it('the console starts without cues', () => {
  const files = without('periphon-cues', 'periphon-control-cuestation');
  const show = cueShow('cues: [not even read', { files, sections: 'Console {\nTokn = 1\n}' });
  const { output } = periphon(['check', show]);
  expect(output).toMatch(/Did you mean "token"/i);
  expect(output).not.toMatch(/cues/);
});

describe.each([
  ['with', {}, 'Bus b Level'],
  ['without', NO_CUESTATION, 'source/b/gain'],
])("%s CueStation, any plugin's points", (_, files, nameOfGain) => {
  it('are faded, captured, tracked and taken back', () => {
    const show = withClient(
      'cues: [{ id: 1, steps: [{ set: { source/a/effect/hall/state: -20 }, fade: 0.2 }] }, { id: 2 }, { id: 3 }]',
      files,
    );
    const peek = '/client/peek /P/source/1/effect/hall/state /P/effect/hall/mute';
    const { output } = play(
      show,
      `0 /do go
0.1 ${peek}
0.3 /AM/Set /P/effect/hall/mute -inf
0.3 /AM/Set /P/source/1/effect/hall/solo -3
0.3 /P/source/b/gain -4
0.3 /P/source/c/stop
0.3 /AM/Set system/test/level -30
0.3 /do capture cue 2
0.3 /client/sets 2
0.3 /AM/Set /P/effect/hall/mute -1
0.4 /do track 3
0.4 ${peek}
0.5 /do track 1
0.5 ${peek}`,
      0.6,
    );
    expect(said(output)).toEqual([
      ['-10', '0'],
      { 'effect/hall/mute': 'off', 'source/a/effect/hall/solo': -3, [nameOfGain]: -4 },
      ['-20', '-Infinity'],
      ['0', '-1'],
    ]);
  });
});

it('a capture takes a group and a solo as they were set, and not what follows from them', () => {
  const score = `0 /set "Bus a VGroup 1; VGroup 1 Level; VGroup 1 Invert; Bus b Solo" 0 -6 1 1
0.1 /do capture cue 1
0.1 /client/sets 1`;
  expect(said(play(withClient('cues: [id: 1]'), score, 0.2).output)).toEqual([
    { 'Bus a VGroup 1': 'VGroup 1', 'VGroup 1 Level': -6, 'VGroup 1 Invert': true },
  ]);
});

describe('a change to cues', () => {
  const RUNNING = `trajectories: [{ id: 1, duration: 0.8, x: 1000 * t, y: 0 }]
cues:
  - id: 1
    name: One
    steps:
      - { set: { source/a/gain: -40 }, fade: 0.8 }
      - { set: { source/b/gain: -6 }, wait: 0.6 }
      - { trajectory: 1, bus: m }
  - { id: 2, steps: [set: { source/c/gain: -3 }] }
lists: [{ id: 1, cues: [{ cue: 1, follow: 0.7 }, 2] }]`;

  it('by an edit, a capture or a rename rebuilds nothing, and changes no sample', () => {
    const show = withClient(RUNNING);
    const edits = [
      ...['/client/listen', '/client/rename 1 Uno', '/client/rename 2 Dos'],
      ...['/do create cue 3 Tres', '/do capture cue 3', '/do duplicate cue 3', '/do delete cue 3'],
      '/client/names',
    ];
    const score = edits.map((edit, i) => `${(i + 1) / 20} ${edit}\n`).join('');
    const edited = play(show, `0 /do go\n${score}`, 0.9);
    // The capture finds nothing to store, so it makes no new book.
    expect(said(edited.output)).toEqual([...Array(5).fill('/P'), ['Uno', 'Dos', 'Tres (4)']]);
    expect(edited.output).not.toContain('project changed');
    const { channels } = play(show, '0 /do go', 0.9);
    const firstDifferences = channels.map((samples, c) =>
      samples.findIndex((sample, i) => sample !== edited.channels[c][i]),
    );
    expect(firstDifferences).toEqual(Array(8).fill(-1));
  });

  it('by hand is read on a reload, while fades, waits, follows and trajectories run on', () => {
    const show = withClient(RUNNING, {
      'next.yaml': `version: 1\n${RUNNING.replace('One', 'Uno').replace('-3', '-9')}`,
    });
    const score = '0 /do go\n0.1 /client/write next.yaml\n0.1 /AM/Reload\n0.2 /client/names';
    const { output, level, at } = play(show, score, 0.9);
    expect(said(output)).toEqual([['Uno', '']]);
    expectNear([level(1, 0.5), at(0.5)[5], level(2, 0.5), level(3, 0.6)], [-25, 0.5, 0, 0]);
    expectNear([level(1, 0.9), at(0.9)[5], level(2, 0.9), level(3, 0.9)], [-40, 0.8, -6, -9]);
  });
});
