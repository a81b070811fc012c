import { toPolar, UserError } from '../sdk/index.js';
import type { LayoutDescription, SpeakerDescription } from '../sdk/index.js';
import { expectFewSpeakers, SPEAKER_ROLES, speakerLabel } from './layout-check.js';
import { Problems } from '../sdk/problems.js';
import { Fields, itemsOf, type TreeNode } from './tree.js';
import { CHANNEL, chooseFrom, numberOf, numeric, textOf, type QuantityRule } from './values.js';
import { parseYamlTree } from './yaml-tree.js';

const POLAR = ['azimuth', 'elevation', 'distance'] as const;
const CARTESIAN = ['x', 'y', 'z'] as const;
const OTHERS = [
  'channel',
  'name',
  'role',
  'trim',
  'delay',
  'highpass',
  'facing',
  'downmix',
] as const;
const KEYS = [...POLAR, ...CARTESIAN, ...OTHERS];

/** Ranges are left to the validation that all formats share. */
function readSpeaker(node: TreeNode, index: number, problems: Problems): SpeakerDescription {
  const fields = new Fields(node, speakerLabel(index), KEYS, problems);
  const name = fields.read('name', textOf);
  const label = speakerLabel(index, name);
  const number = (key: (typeof KEYS)[number], rule?: QuantityRule): number | undefined =>
    fields.read(key, (value) => numberOf(value, `the ${key} of ${label}`, rule));
  const role = fields.read('role', (value, what) =>
    chooseFrom(SPEAKER_ROLES, textOf(value, what), `the role of ${label}`),
  );

  const { origin } = node;
  const [polar, cartesian] = [POLAR, CARTESIAN].map((keys) => keys.find((key) => fields.get(key)));
  const needsPosition = role !== 'subwoofer' && role !== 'direct' && !fields.hasStrays;
  const fix = 'Give azimuth, elevation and distance, or x, y and z.';
  if (polar && cartesian)
    problems.error(`${label} has both ${polar} and ${cartesian}`, fix, origin);
  else if (needsPosition && !cartesian && !fields.get('azimuth') && !fields.get('elevation')) {
    problems.error(`${label} has no position`, fix, origin);
  }
  const [x, y, z] = CARTESIAN.map((axis) => number(axis, { unit: 'm' }) ?? 0);
  const position = cartesian
    ? toPolar({ x, y, z })
    : {
        azimuth: number('azimuth', { unit: 'degrees' }) ?? 0,
        elevation: number('elevation', { unit: 'degrees' }),
        distance: number('distance', { unit: 'm' }),
      };
  return {
    ...position,
    name,
    role,
    channel: number('channel'),
    trim: number('trim', { unit: 'dB', min: -Infinity }),
    delay: number('delay', { unit: 'ms' }),
    highpass: number('highpass', { unit: 'Hz' }) || undefined,
    facing: number('facing', { unit: 'degrees' }),
    downmix: number('downmix'),
    origin,
  };
}

/** The console draws it under the plan. It does not change the sound, so it need not exist. */
function checkPicture(node: TreeNode, problems: Problems): void {
  const fields = new Fields(node, 'the picture', ['file', 'width', 'x', 'y'], problems);
  fields.read('file', textOf);
  fields.read('width', numeric({ min: 0.1, max: 10_000, unit: 'm' }));
  for (const axis of ['x', 'y'] as const)
    fields.read(axis, numeric({ min: -10_000, max: 10_000, unit: 'm' }));
}

/** Periphon's own layout file. */
export function readLayoutYaml(text: string, file: string): LayoutDescription {
  const problems = new Problems();
  const tree = parseYamlTree(text, file, problems);
  if (tree?.kind === 'list') {
    const fix = 'Put the line "speakers:" above the list.';
    throw new UserError('the layout is a bare list', fix, tree.origin);
  }
  const fields = new Fields(
    tree,
    'a layout',
    ['version', 'name', 'channels', 'picture', 'speakers'],
    problems,
  );
  const version = fields.locate('version', numeric());
  if (version && version.value !== 1) {
    const fix = 'This Periphon reads version 1. A later file needs a later Periphon.';
    throw new UserError(`the layout has version ${version.value}`, fix, version.origin);
  }
  fields.read('picture', (node) => checkPicture(node, problems));
  const speakers = itemsOf(fields.get('speakers'));
  expectFewSpeakers(speakers.length, { file });
  const description = {
    name: fields.read('name', textOf),
    channels: fields.read('channels', numeric(CHANNEL)),
    speakers: speakers.map((node, i) => readSpeaker(node, i, problems)),
  };
  // A key that is set twice is most often a speaker that lost its dash, and would go missing.
  for (const { message, origin } of problems.warnings) {
    problems.error(message, 'Start each speaker with "- ", and give each key once.', origin);
  }
  problems.throwIfAny();
  return description;
}
