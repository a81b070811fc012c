import { describe, expect, it } from 'vitest';
import { loadFiles, meaning } from '../../../test/support/configs.js';

function load(text: string, extension = 'txt') {
  const { project, errors, warnings } = loadFiles({ [`Projects/P/P_config.${extension}`]: text });
  return { rig: project?.rig, errors, warnings };
}

const panner = (lines: string) => load(`Panner {\npatch = pan 2\n${lines}\n}`);
const messages = (lines: string) => panner(lines).rig.panner!.patch.messages.map((m) => m.value);

describe("a project's config", () => {
  it('needs no Project section', () => {
    const { rig, errors, warnings } = panner('');
    expect(rig).toMatchObject({ volume: 0, aux: undefined, panner: { patch: { args: [2] } } });
    expect(rig.project.outputChannels).toBeUndefined();
    expect([errors, warnings]).toEqual([[], []]);
  });

  it('reads messages in order, as people type them', () => {
    expect(
      messages('msg = define\\_loudspeakers 2 –45 90. .5;\nMSG = load “a b” "2" // x\nmsg ='),
    ).toEqual([
      ['define_loudspeakers', 2, -45, 90, 0.5],
      ['load', 'a b', '2'],
    ]);
  });

  it("lets a later patch win, and drops only the earlier one's messages", () => {
    const lines = 'msg = old 1\nmsg = old 2\npatch = other\nmsg = new';
    expect(messages(lines)).toEqual([['new']]);
    expect(panner(lines).rig.panner!.patch.name).toBe('other');
    expect(panner(lines).warnings).toEqual([expect.stringMatching(/:5: .*line 2.*2 msg lines/)]);
  });

  it('gives a message above the only patch to that patch', () => {
    expect(load('Panner {\nmsg = a\npatch = pan\n}').rig.panner!.patch.messages).toHaveLength(1);
  });

  it.each([
    ['output_channels = 2,1', { outputChannels: { value: [2, 1] } }],
    ['output_channels = 1, 1', { outputChannels: { value: [1, 1] } }],
    ['layout = ring 8', { layout: { value: 'ring 8' } }],
    ['layout = "rooms\\new – hall.yaml"', { layout: { value: 'rooms\\new – hall.yaml' } }],
    ['fallback = safe 3', { fallback: { name: 'safe', args: [3] } }],
    ['align = 1', { align: { delay: true, level: true } }],
    ['align = Delay', { align: { delay: true, level: false } }],
    ['crossover = 80 Hz', { crossover: { value: 80 } }],
    ['crossover = off', { crossover: undefined }],
    ['use_transform = 1\nTransform { patch = }', { transform: undefined }],
    ['use_transform = 0\nTransform { patch = t }', { transform: undefined }],
    [
      'num_outputs = 8\noutput_channels = 1\nuse_transform = 1.\nTransform { patch = t; num_outputs = 1 }',
      { transform: { patch: { name: 't' }, numOutputs: { value: 1 } } },
    ],
  ])('reads %j', (lines, expected) => {
    expect(panner(lines)).toMatchObject({ rig: { panner: expected }, errors: [], warnings: [] });
  });

  it.each([
    ['msg = aed 1 22,5 0 1', /decimal comma[^]*22\.5/],
    ['msg = 0 0 1, 1 1 1', /holds a comma/],
    ['output_channels = 1-9', /no system output 9/],
    ['output_channels = 1-4\nnum_outputs = 5', /lists 4 channels, but num_outputs on line 4 is 5/],
    [
      'output_channels = 1-4\nuse_transform = 1\nTransform { patch = t; num_outputs = 2 }',
      /Transform's num_outputs/,
    ],
    ['use_transform = 2', /cannot be "2"/],
    ['align = time', /delay or level/],
    ['crossover = 5', /from 20/],
    ['layuot = quad', /Did you mean "layout"/],
  ])('refuses %j', (lines, pattern) => {
    const { errors } = panner(lines);
    expect(errors).toEqual([expect.stringMatching(pattern)]);
    expect(errors[0]).toMatch(/^Projects\/P\/P_config.txt:3: /);
  });

  it('refuses a Panner without a patch, and an Aux that leads nowhere', () => {
    expect(load('Panner { layout = quad }\nAux { num_outputs = 1 }').errors).toEqual([
      expect.stringMatching(/:1: .*no patch/),
      expect.stringMatching(/:2: .*no output_channels/),
    ]);
  });

  it('warns of a Transform that is neither turned on nor off', () => {
    expect(panner('Transform { patch = t }').warnings[0]).toMatch(/use_transform = 1/);
  });

  it('loads the same from YAML, where 7.1 is still a name', () => {
    const yaml = 'panner:\n  patch: [pan, 2]\n  layout: 7.1\n  msg:\n    - a 1.\n    - [b, "2", 3]';
    const text = panner('layout = 7.1\nmsg = a 1\nmsg = b "2" 3').rig;
    expect(meaning(load(yaml, 'yaml').rig)).toEqual(meaning(text));
  });
});
