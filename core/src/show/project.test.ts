import fs from 'node:fs';
import path from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { BASE_RIG, BASE_SHOW, loadFiles, loadFolder } from '../../../test/support/configs.js';
import { tempFolder } from '../../../test/support/show.js';
import { Problems } from '../sdk/problems.js';
import { loadProject } from './project.js';

const content = (yaml: string, more = {}) =>
  loadFiles({ 'Projects/P/project.yaml': yaml, 'Projects/P/a – b.wav': '', ...more });
const source = (keys: string) => content(`sources:\n  - { ${keys} }`);

describe("a project's files", () => {
  it.each(['Projects/P', '_common/Projects/P', 'P', 'Configs', '.'])('are found in %s', (place) => {
    const folder = tempFolder({ 'am_config.txt': BASE_SHOW, [`${place}/p_Config.txt`]: BASE_RIG });
    expect(loadFolder(folder).project.rig.file).toBe(path.join(folder, place, 'p_Config.txt'));
  });

  it('are named in the error when the config is missing, and the content is still checked', () => {
    const folder = tempFolder({ 'am_config.txt': BASE_SHOW, 'P/project.yaml': 'sorces: []' });
    expect(loadFolder(folder).errors).toEqual([
      expect.stringMatching(/^am_config.txt:7: cannot find P_config.txt[^]*_common\/Projects\/P/),
      expect.stringMatching(/^P\/project.yaml:1: [^]*Did you mean "sources"/),
    ]);
  });

  it('may be swapped over the network, but only for a config inside the show', () => {
    const outside = tempFolder({ 'there.txt': BASE_RIG });
    const { show, folder } = loadFiles({ 'Configs/quiet.yaml': 'project: { volume: -9 }' });
    const swap = (config: string, confined = true) => {
      const problems = new Problems();
      const project = loadProject(show, show.projects[0], problems, { config, confined });
      return project?.rig.volume ?? problems.errors[0].message;
    };
    expect(['quiet', 'quiet.yaml', 'quiet.txt'].map((name) => swap(name))).toEqual([-9, -9, -9]);
    expect(swap(path.join(outside, 'there.txt'), false)).toBe(0);
    fs.symlinkSync(outside, path.join(folder, 'door'));
    for (const name of ['there.txt', 'absent.txt']) {
      const file = path.join(outside, name);
      fs.symlinkSync(file, path.join(folder, name));
      for (const config of [file, path.relative(folder, file), `door/${name}`, name]) {
        expect(swap(config)).toBe(`"${config}" lies outside the show folder`);
      }
    }
  });
});

describe('a project without content', () => {
  it('pans each system input', () => {
    expect(loadFiles({}).project.sources).toMatchObject([
      { name: '1', sound: { input: 1 }, to: [{ bus: 'panner' }] },
      { name: '2', sound: { input: 2 }, to: [{ bus: 'panner' }] },
    ]);
  });

  it('sends each to the project output of its number where there is no panner', () => {
    const { project } = loadFiles({ 'Projects/P/P_config.txt': 'Project { output_channels = 5 }' });
    expect(project.sources.map(({ to }) => to)).toEqual([[{ bus: 'out', channel: 1 }], []]);
  });

  it('leaves the sources to a script', () => {
    const { project } = loadFiles({ 'Projects/P/project.mjs': '' });
    expect(project).toMatchObject({ sources: [], script: expect.stringMatching(/project\.mjs$/) });
  });
});

describe('project.yaml', () => {
  it.each([
    ['name: 007', { name: '007', sound: { signal: 'silence' }, autoplay: true, mute: false }],
    ['file: “a – b.wav”, channel: 2, loop: yes', { name: '1', sound: { channel: 2, loop: true } }],
    ['signal: sine 1 kHz', { sound: { signal: 'sine', hz: 1000 } }],
    ['Input: 2, gain: –6 dB, azimuth: 90°', { values: { gain: -6, azimuth: 90 } }],
    ['to: [panner, out 2, AUX1]', { to: [{ bus: 'panner' }, { channel: 2 }, { bus: 'aux' }] }],
    ['coord: [0.5, left]', { coord: [0.5, 'left'] }],
    ['coord: { lfo: saw, min: -1, max: 1 }', { coord: { kind: 'lfo' } }],
  ])('reads { %s }', (keys, expected) => {
    expect(source(keys)).toMatchObject({ project: { sources: [expected] }, errors: [] });
  });

  it.each([
    ['azimuth: 22,5', /azimuth is written with a decimal comma[^]*22\.5/],
    ['gain: -6,5 dB, x: 1', /decimal comma/],
    ['signal: sine 440,5', /decimal comma/],
    ['coord: [0,5]', /decimal comma/],
    ['x: { lfo: saw, hz: 0,2, min: 0, max: 1 }', /decimal comma/],
    ['x: { lfo: saw, min: -inf, max: 1 }', /min cannot be/],
    ['azimuth: .nan', /cannot be/],
    ['spread: 50', /up to 1/],
    ['azimut: 3', /Did you mean "azimuth"/],
    ['azimuth: 3, z: 1', /both azimuth and z/],
    ['input: 1, signal: dc', /both input and signal/],
    ['input: 3', /no input 3: the show has 2 inputs/],
    ['input: 1, channel: 2', /channel of a file/],
    ['file: absent.wav', /cannot find the file "absent.wav"/],
    ['signal: sine 30000', /up to 24000/],
    ['to: out 3', /no out 3/],
    ['to: aux 2', /no aux 2/],
    ['to: left', /cannot go to "left"/],
    ['to: [out 1, out 1]', /twice/],
    ['name: a/b', /cannot hold "\/"/],
    ['name: a, name: b', /set again/],
  ])('refuses { %s }, and leaves the source out', (keys, pattern) => {
    const { project, errors } = source(keys);
    expect(errors).toEqual([expect.stringMatching(pattern)]);
    expect(errors[0]).toMatch(/^Projects\/P\/project.yaml:2: /);
    expect(project.sources).toEqual([]);
  });

  it('refuses another code page in a value, but not in a comment', () => {
    const yaml = iconv.encode('# голос\nsources:\n- name: голос', 'windows-1251');
    expect(loadFiles({ 'Projects/P/project.yaml': yaml }).errors).toEqual([
      expect.stringMatching(/:3: name holds letters in an unknown encoding/),
    ]);
  });

  it('warns when it is empty', () => {
    expect(content('').warnings).toEqual([expect.stringMatching(/no sources/)]);
  });

  it('refuses names that could mean two sources', () => {
    expect(content('sources:\n- name: 2\n- name: a\n- name: A\n- name: 4').errors).toEqual([
      expect.stringMatching(/:2: .*another's number/),
      expect.stringMatching(/:4: .*already used on line 3/),
    ]);
  });

  it("does not blame a source for a fault in the project's config", () => {
    const rig = {
      'Projects/P/P_config.txt': 'Project { output_channels = 1 x }\nPaner { patch = a }',
    };
    expect(content('sources:\n- to: [out 2, panner]', rig).errors).toHaveLength(2);
  });

  it('takes 4096 sources and no more', () => {
    const sources = (count: number) => content(`sources:\n${'- signal: dc\n'.repeat(count)}`);
    expect(sources(4096).project.sources).toHaveLength(4096);
    expect(sources(4097).errors).toEqual([expect.stringMatching(/too many sources/)]);
  });

  it('reads parameters by stage', () => {
    const yaml = 'parameters:\n  panner: { w: 3, on: true, mode: max re, o: lfo saw min 0 max 1 }';
    expect(content(yaml).project.parameters).toMatchObject([
      { stage: 'panner', id: 'w', value: 3 },
      { id: 'on', value: true },
      { id: 'mode', value: 'max re' },
      { id: 'o', value: { kind: 'lfo' } },
    ]);
    expect(content('parameters: { panner: { w: 2,5 } }').errors[0]).toMatch(/decimal comma/);
    expect(content('parameters: { aux/transform: { w: 2 } }').warnings[0]).toMatch(/no effect/);
  });

  it('refuses a newer version, and says nothing of its keys', () => {
    expect(content('version: 2\nscenes: []').errors).toEqual([expect.stringMatching(/version 2/)]);
    expect(content('version: 1').errors).toEqual([]);
  });
});
