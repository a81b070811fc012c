import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  BASE_RIG,
  BASE_SHOW,
  loadFiles,
  loadFolder,
  meaning,
} from '../../../test/support/configs.js';
import { convertConfigs } from './conversion.js';
import { Problems } from '../sdk/problems.js';

function convert(folder: string) {
  const problems = new Problems();
  const files = convertConfigs(folder, true, problems);
  problems.throwIfAny();
  for (const { from, to, yaml } of files) {
    fs.writeFileSync(to, yaml);
    fs.rmSync(from);
  }
  return files.map(({ yaml }) => yaml).join('');
}

/** Words that mean something to YAML, or to the text syntax. */
const word = fc.constantFrom(
  ...'a 7.10 007 90. -0 -inf null ~ yes *x &x !x a:b a: - [1] {a} @ % | <<'.split(' '),
  ...['"a b"', '"1"', '"a, "', '"# x"', '“é // b”', "it's", '"c:\\new"', '–3', '""'],
);
const words = fc.array(word, { minLength: 1, maxLength: 3 }).map((list) => list.join(' '));
const comment = fc.constantFrom('', '', ';', ' // a: "b', '\n// above\n//', '\n');
const line = (key: string, value: fc.Arbitrary<string>) =>
  fc.tuple(value, comment).map(([text, end]) => `${key} = ${text}${end}`);
const oneOf = (key: string, ...values: string[]) => line(key, fc.constantFrom(...values));
const section = (name: string, always: string, ...lines: fc.Arbitrary<string>[]) =>
  fc
    .array(fc.oneof(...lines), { maxLength: 8 })
    .map((list) => `${name} {\n${always}\n${list.join('\n')}\n}`);
const file = (...sections: fc.Arbitrary<string>[]) =>
  fc.tuple(...sections).map((all) => all.join('\n'));

const patchLines = [
  line(
    'patch',
    words.map((text) => `p ${text}`),
  ),
  line('msg', words),
  line('MSG', words),
];
const transform = section('Transform', '', ...patchLines, oneOf('num_outputs', '2', ''));
const routing = [
  oneOf('output_channels', '1,2', '3–4', '[2, 1]'),
  oneOf('use_transform', '0', '1'),
  transform,
];

const shows = file(
  section(
    'Configs',
    'Outputs = 1-8',
    oneOf('Inputs', '1 3', '1-2,', ''),
    oneOf('masterlevel', '-inf dB', '−3.', '20'),
    oneOf('Allow', '::1', '10.0.0.0/8, 1.2.3.4'),
    line('Device', words),
  ),
  fc.constantFrom('P', '"P" mute autoload', 'P P_config.txt').map((p) => `Projects { /P = ${p} }`),
  section('Ports', '', oneOf('console', 'off', '9000')),
  section('Cues', '', line('/a/*', words), line('cue list', words), line('null', words)),
  section('cues', '', oneOf('empty', '')),
);

const rigs = file(
  section('Project', '', oneOf('volume', '-6 dB', '0.'), oneOf('output_channels', '1 2')),
  section(
    'Panner',
    'patch = p',
    ...patchLines,
    ...routing,
    line('layout', words),
    oneOf('align', 'delay', '1'),
  ),
  section('Aux', 'output_channels = 5 6', ...routing),
);

describe('conversion', () => {
  it('gives YAML that loads to the same model', () => {
    const model = ({ show, projects }: ReturnType<typeof loadFolder>) =>
      JSON.stringify(meaning([show, projects])).replaceAll('_config.txt', '_config.yaml');
    const property = fc.property(shows, rigs, (show, rig) => {
      const before = loadFiles({ 'am_config.txt': show, 'Projects/P/P_config.txt': rig });
      expect(before.errors).toEqual([]);
      convert(before.folder);
      const after = loadFolder(before.folder);
      expect(after.errors).toEqual([]);
      expect(model(after)).toEqual(model(before));
      expect(after.show.masterLevel).toBe(before.show.masterLevel);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it('keeps comments', () => {
    const rig = BASE_RIG.replace('patch = pan', '// above\npatch = pan // beside');
    const { folder } = loadFiles({ 'Projects/P/P_config.txt': rig });
    expect(convert(folder)).toContain('  # above\n  patch: pan # beside\n');
  });

  it('passes over a project whose config is elsewhere, with a warning', () => {
    const { folder } = loadFiles({ 'am_config.txt': `${BASE_SHOW}Projects { /Q = Q }` });
    const problems = new Problems();
    expect(convertConfigs(folder, true, problems)).toHaveLength(2);
    expect(problems).toMatchObject({ errors: [], warnings: [{ origin: { line: 9 } }] });
  });
});
