import type { Atom, Hertz, Modulator, Origin, ShowFiles } from '../sdk/index.js';
import { LIMITS, UserError } from '../sdk/index.js';
import type { Problems } from '../sdk/problems.js';
import { destinationOf, destinationsOf, sendsOf } from './destinations.js';
import { FILE_KEYS, readPlaySettings } from './file-keys.js';
import { readInserts } from './inserts.js';
import type { Buses, Destination, PatchConfig, SourceConfig, SourceSound, Value } from './model.js';
import { modulatorIn, valueOf } from './modulator.js';
import { Names } from './names.js';
import { readParameters } from './parameters.js';
import { PATCH_LINES, patchOf, readPatch } from './patch-lines.js';
import { readWithStandIns } from './stand-ins.js';
import { Fields, itemsOf, type TreeNode } from './tree.js';
import {
  booleanOf,
  CHANNEL,
  chooseFrom,
  LEVEL,
  messageOf,
  numberOf,
  numeric,
  plural,
  textOf,
  type QuantityRule,
} from './values.js';

// The `sources` of project.yaml.

/** Far enough for any room, and small enough to square without overflow. */
const COORDINATE = { min: -1e6, max: 1e6 };

const VALUE_RULES = {
  gain: LEVEL,
  spread: { min: 0, max: 1 },
  vertical_spread: { min: 0, max: 1 },
  facing: { unit: 'degrees' },
  azimuth: { unit: 'degrees' },
  elevation: { unit: 'degrees' },
  distance: { ...COORDINATE, min: 0 },
  x: COORDINATE,
  y: COORDINATE,
  z: COORDINATE,
} as const satisfies Record<keyof SourceConfig['values'], QuantityRule>;

export const VALUE_KEYS = Object.keys(VALUE_RULES) as (keyof typeof VALUE_RULES)[];
const SOUND_KEYS = ['input', 'file', 'signal'] as const;
const PLAYING_KEYS = ['channel', 'loop', 'autoplay', 'mute', 'to', 'inserts', 'sends'] as const;
const KEYS = [
  'name',
  ...SOUND_KEYS,
  ...PLAYING_KEYS,
  ...FILE_KEYS,
  ...VALUE_KEYS,
  'coord',
  'panner',
  'parameters',
] as const;
const FORMATS = ['ambix', 'fuma'] as const;
const WIDTH: QuantityRule = { min: 0, max: 360, unit: 'degrees' };
const SIGNALS = ['noise', 'pink', 'sine', 'impulse', 'dc', 'silence'] as const;

type SourceFields = Fields<(typeof KEYS)[number]>;

export interface SourceContext {
  readonly inputs: number;
  readonly sampleRate: Hertz;
  readonly buses: Buses;
  readonly files: ShowFiles;
  readonly problems: Problems;
  readonly standIns?: boolean;
}

function signalOf(node: TreeNode, sampleRate: Hertz): SourceSound {
  const [word, ...rest] = textOf(node, 'signal').trim().split(/\s+/);
  const signal = chooseFrom(SIGNALS, word, 'signal');
  if (signal !== 'sine') {
    if (rest.length === 0) return { kind: 'signal', signal };
    throw new UserError(`${signal} takes no argument`, 'Set its level with gain.');
  }
  const frequency = { kind: 'text', text: rest.join(' ') || '440', origin: node.origin } as const;
  const rule = { min: 0, max: sampleRate / 2, unit: 'Hz' } as const;
  return { kind: 'signal', signal, hz: numberOf(frequency, "the sine's frequency", rule) };
}

function inputOf(node: TreeNode, inputs: number): SourceSound {
  const input = numberOf(node, 'input', CHANNEL);
  if (input <= inputs) return { kind: 'input', input };
  throw new UserError(
    `there is no input ${input}: the show has ${plural(inputs, 'input')}`,
    "System inputs count from 1 along the Inputs line of the show's config.",
  );
}

function readSound(
  fields: SourceFields,
  loop: boolean,
  context: SourceContext,
): SourceSound | undefined {
  const { problems } = context;
  const [kind, second] = SOUND_KEYS.filter((key) => fields.get(key));
  if (second) {
    const fix = 'Keep one, or make them two sources.';
    problems.error(
      `a source cannot have both ${kind} and ${second}`,
      fix,
      fields.get(second)?.origin,
    );
  }
  const channel = fields.read('channel', numeric(CHANNEL));
  if (kind === 'file') {
    const path = fields.read('file', (node, key) => context.files.resolve(textOf(node, key)));
    const format = fields.read('format', (node, key) =>
      chooseFrom(FORMATS, textOf(node, key), key),
    );
    return path === undefined ? undefined : { kind, path, channel, loop, format };
  }
  for (const key of fields.hasStrays ? [] : FILE_KEYS.filter((one) => fields.get(one)))
    problems.error(
      `only a file has ${key}`,
      'Remove it, or give a `file`.',
      fields.get(key)?.origin,
    );
  if (channel !== undefined && !fields.hasStrays) {
    const fix = 'Choose an input with "input: 2", and an output with "to: out 2".';
    problems.error('channel picks a channel of a file', fix, fields.get('channel')?.origin);
  }
  if (kind === 'input') return fields.read(kind, (node) => inputOf(node, context.inputs));
  if (kind === 'signal') return fields.read(kind, (node) => signalOf(node, context.sampleRate));
  return { kind: 'signal', signal: 'silence' };
}

/** A patch line, or a map of `patch` and `msg`. */
function pannerOf(
  node: TreeNode,
  to: readonly Destination[] | undefined,
  problems: Problems,
): PatchConfig | undefined {
  if (to && !to.some(({ bus }) => bus === 'panner'))
    throw new UserError(
      'this source names a panner, but is not panned',
      'Add panner to its `to`, or remove this line.',
    );
  if (node.kind !== 'map') return patchOf(node, 'panner');
  const fields = new Fields(node, "a source's panner", ['patch', 'msg'], problems, PATCH_LINES);
  if (fields.get('patch') || fields.hasStrays) return readPatch(fields, problems);
  throw new UserError('this panner has no patch', 'Name one, as in "panner: panner.delay".');
}

/** Left out, a source goes to the panner, and a mix to the speakers. */
export function readDestinations<Key extends string>(
  fields: Fields<Key | 'to'>,
  noun: 'source' | 'mix',
  origin: Origin,
  { buses, problems }: SourceContext,
): Destination[] | undefined {
  if (fields.get('to') || fields.hasStrays)
    return fields.read('to', (node) => destinationsOf(node, buses, noun));
  return problems.attempt(origin, () => [
    destinationOf(noun === 'mix' ? 'speakers' : 'panner', buses, noun),
  ]);
}

export function readValues<Key extends string>(
  fields: Fields<Key | keyof typeof VALUE_RULES>,
  noun: 'source' | 'mix',
  problems: Problems,
): SourceConfig['values'] {
  const values: Partial<Record<keyof typeof VALUE_RULES, Value>> = {};
  for (const key of VALUE_KEYS) {
    const rule = VALUE_RULES[key];
    const value = fields.read(key, (node) => valueOf(node, key, rule, problems));
    if (value !== undefined) values[key] = value;
  }
  const polar = (['azimuth', 'elevation', 'distance'] as const).find((key) => fields.get(key));
  const cartesian = (['x', 'y', 'z'] as const).find((key) => fields.get(key));
  if (polar && cartesian) {
    problems.error(
      `a ${noun} cannot have both ${polar} and ${cartesian}`,
      'Place it with azimuth, elevation and distance, or with x, y and z.',
      fields.get(cartesian)?.origin,
    );
  }
  return values;
}

/** The items of `sources` or `mixes`; none if there are more than `most`. */
export function listIn(
  list: TreeNode | undefined,
  noun: 'source' | 'mix',
  most: number,
  problems: Problems,
): readonly TreeNode[] {
  const items = itemsOf(list);
  const key = noun === 'mix' ? 'mixes' : 'sources';
  if (list && list.kind !== 'list') {
    problems.error(`${key} must be a list`, `Start each ${noun} with "- ".`, list.origin);
    return [];
  }
  if (items.length <= most) return items;
  problems.error(
    `there are too many ${key}: ${items.length}`,
    `The limit is ${most} in a project.`,
    items[most].origin,
  );
  return [];
}

/** Undefined if it is faulty. */
export function readSource(
  item: TreeNode,
  number: number,
  names: Names,
  context: SourceContext,
): SourceConfig | undefined {
  const { problems } = context;
  const { origin } = item;
  const faults = problems.errors.length;
  const twice = 'Start each source with "- ", and give each key once.';
  const fields = new Fields(item, 'a source', KEYS, problems, { twice });
  const name = fields.read('name', (node) => names.read(node, number)) ?? `${number}`;
  const play = readPlaySettings(fields);
  const sound = readSound(fields, play.loop !== undefined, context);
  const to = readDestinations(fields, 'source', origin, context);
  const width = fields.read('width', (node, key) => valueOf(node, key, WIDTH, problems));
  const rest = {
    autoplay: fields.read('autoplay', booleanOf) ?? true,
    mute: fields.read('mute', booleanOf) ?? false,
    values: readValues(fields, 'source', problems),
    coord: fields.read(
      'coord',
      (node, key): readonly Atom[] | Modulator =>
        modulatorIn(node, key, {}, problems) ?? messageOf(node, key),
    ),
    inserts: readInserts(fields.all('inserts'), problems),
    sends: fields.read('sends', (node) => sendsOf(node, problems)) ?? [],
    panner: fields.read('panner', (node) => pannerOf(node, to, problems)),
    parameters: readParameters(fields.get('parameters'), 'parameters', problems),
  };
  if (!sound || !to || problems.errors.length > faults) return undefined;
  return { name, origin, sound, to, ...rest, ...(sound.kind === 'file' && { play, width }) };
}

/** A faulty source is left out, or with `standIns` is silent. */
export function readSources(list: TreeNode | undefined, context: SourceContext): SourceConfig[] {
  const items = listIn(list, 'source', LIMITS.sources, context.problems);
  const names = new Names('source', items.length);
  if (context.standIns)
    return readWithStandIns(items, context, (item, n, own) => readSource(item, n, names, own));
  return items.flatMap((item, index) => readSource(item, index + 1, names, context) ?? []);
}

/** What a project without content plays: each system input. */
export function inputSources(inputs: number, buses: Buses, origin: Origin): SourceConfig[] {
  return Array.from({ length: inputs }, (_, index) => {
    const input = index + 1;
    const direct: Destination[] = input <= buses.out ? [{ bus: 'out', channel: input }] : [];
    const to: Destination[] = buses.panner ? [{ bus: 'panner' }] : direct;
    const sound = { kind: 'input', input } as const;
    const bare = { values: {}, inserts: [], sends: [], parameters: [] };
    return { name: `${input}`, origin, sound, autoplay: true, mute: false, to, ...bare };
  });
}
