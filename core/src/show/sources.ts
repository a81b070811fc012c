import { expectNumber, LIMITS, UserError } from '../sdk/index.js';
import type { Atom, Hertz, Modulator, Origin, ShowFiles } from '../sdk/index.js';
import type { Destination, SourceConfig, SourceSound, Value } from './model.js';
import { parseModulator, readModulator } from './modulator.js';
import type { Problems } from '../sdk/problems.js';
import type { Buses } from './rig.js';
import { Fields, itemsOf, type TreeNode } from './tree.js';
import { atomsOf, booleanOf, CHANNEL, chooseFrom, LEVEL, messageOf, numberOf } from './values.js';
import { numeric, plural, textOf, type QuantityRule } from './values.js';

// The `sources` of project.yaml.

/** Far enough for any room, and small enough to square without overflow. */
const COORDINATE = { min: -1e6, max: 1e6 };

const VALUE_RULES = {
  gain: LEVEL,
  spread: { min: 0, max: 1 },
  azimuth: { unit: 'degrees' },
  elevation: { unit: 'degrees' },
  distance: { ...COORDINATE, min: 0 },
  x: COORDINATE,
  y: COORDINATE,
  z: COORDINATE,
} as const satisfies Record<keyof SourceConfig['values'], QuantityRule>;

const VALUE_KEYS = Object.keys(VALUE_RULES) as (keyof typeof VALUE_RULES)[];
const SOUND_KEYS = ['input', 'file', 'signal'] as const;
const PLAYING_KEYS = ['channel', 'loop', 'autoplay', 'mute', 'to'] as const;
const KEYS = ['name', ...SOUND_KEYS, ...PLAYING_KEYS, ...VALUE_KEYS, 'coord'] as const;
const SIGNALS = ['noise', 'pink', 'sine', 'impulse', 'dc', 'silence'] as const;

type SourceFields = Fields<(typeof KEYS)[number]>;

export interface SourceContext {
  readonly inputs: number;
  readonly sampleRate: Hertz;
  readonly buses: Buses;
  readonly files: ShowFiles;
  readonly problems: Problems;
}

/** A modulator in either of its forms, or undefined if the value is none. */
export function modulatorIn(
  node: TreeNode,
  what: string,
  rule: QuantityRule,
  problems: Problems,
): Modulator | undefined {
  if (node.kind === 'map') return readModulator(node, what, rule, problems);
  return node.kind === 'text' ? parseModulator(atomsOf(node, what), rule) : undefined;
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

function readSound(fields: SourceFields, context: SourceContext): SourceSound | undefined {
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
  const loop = fields.read('loop', booleanOf) ?? false;
  const channel = fields.read('channel', numeric(CHANNEL));
  if (kind === 'file') {
    const path = fields.read('file', (node, key) => context.files.resolve(textOf(node, key)));
    return path === undefined ? undefined : { kind, path, channel, loop };
  }
  if (channel !== undefined && !fields.hasStrays) {
    const fix = 'Choose an input with "input: 2", and an output with "to: out 2".';
    problems.error('channel picks a channel of a file', fix, fields.get('channel')?.origin);
  }
  if (kind === 'input') return fields.read(kind, (node) => inputOf(node, context.inputs));
  if (kind === 'signal') return fields.read(kind, (node) => signalOf(node, context.sampleRate));
  return { kind: 'signal', signal: 'silence' };
}

function destinationOf(text: string, buses: Buses): Destination {
  const [, word, rest] = /^([a-z]*)(.*)$/is.exec(text.trim()) ?? [];
  const bus = word.toLowerCase();
  if (bus === 'panner' && !rest) {
    if (buses.panner) return { bus };
    throw new UserError(
      "this source goes to the panner, but the project's config has no Panner section",
      'Add one, or send the source elsewhere, as in "to: out 1".',
    );
  }
  if ((bus !== 'out' && bus !== 'aux') || !/^\s*\d+$/.test(rest)) {
    const fix = 'Give panner, out <n> or aux <n>, or a list such as [panner, aux 1].';
    throw new UserError(`a source cannot go to "${text.trim()}"`, fix);
  }
  const channel = expectNumber(Number(rest), `the channel of ${bus}`, CHANNEL);
  if (channel <= buses[bus]) return { bus, channel };
  const section = bus === 'out' ? 'Project' : 'Aux';
  throw new UserError(
    `there is no ${bus} ${channel}: the ${section} section has ${plural(buses[bus], 'output')}`,
    `They count from 1 along its output_channels, in the project's config.`,
  );
}

function destinationsOf(node: TreeNode, buses: Buses): Destination[] {
  const written = itemsOf(node).flatMap((item) => textOf(item, 'to').split(','));
  const all = written.map((text) => destinationOf(text, buses));
  if (new Set(all.map((each) => JSON.stringify(each))).size === all.length) return all;
  throw new UserError('to names a destination twice', 'Remove one of them.');
}

function readValues(fields: SourceFields, problems: Problems): SourceConfig['values'] {
  const values: Partial<Record<keyof typeof VALUE_RULES, Value>> = {};
  for (const key of VALUE_KEYS) {
    const rule = VALUE_RULES[key];
    const value = fields.read(
      key,
      (node) => modulatorIn(node, key, rule, problems) ?? numberOf(node, key, rule),
    );
    if (value !== undefined) values[key] = value;
  }
  const polar = (['azimuth', 'elevation', 'distance'] as const).find((key) => fields.get(key));
  const cartesian = (['x', 'y', 'z'] as const).find((key) => fields.get(key));
  if (polar && cartesian) {
    problems.error(
      `a source cannot have both ${polar} and ${cartesian}`,
      'Place it with azimuth, elevation and distance, or with x, y and z.',
      fields.get(cartesian)?.origin,
    );
  }
  return values;
}

/** `taken` holds the line of each earlier name. */
function nameOf(node: TreeNode, number: number, count: number, taken: Map<string, Origin>): string {
  const name = textOf(node, 'name').trim();
  const special = /[/#*,?[\]{}\n]/.exec(name);
  if (special || name === '') {
    const fix = 'A name is part of an OSC address. Use letters, digits, - and _.';
    throw new UserError(`a source's name cannot hold ${JSON.stringify(special?.[0] ?? ' ')}`, fix);
  }
  if (/^\d+$/.test(name) && +name !== number && +name >= 1 && +name <= count) {
    const fix = 'Messages reach a source by its number or its name. Choose a name with a letter.';
    throw new UserError(`source ${number} cannot be named "${name}", another's number`, fix);
  }
  const earlier = taken.get(name.toLowerCase());
  if (earlier) {
    const message = `the name "${name}" is already used on line ${earlier.line}`;
    throw new UserError(message, 'Give each source its own.');
  }
  taken.set(name.toLowerCase(), node.origin);
  return name;
}

/** A faulty source is left out. */
export function readSources(list: TreeNode | undefined, context: SourceContext): SourceConfig[] {
  const { problems, buses } = context;
  const items = itemsOf(list);
  if (list && list.kind !== 'list') {
    problems.error('sources must be a list', 'Start each source with "- ".', list.origin);
    return [];
  }
  if (items.length > LIMITS.sources) {
    const fix = `The limit is ${LIMITS.sources} in a project.`;
    problems.error(
      `there are too many sources: ${items.length}`,
      fix,
      items[LIMITS.sources].origin,
    );
    return [];
  }
  const taken = new Map<string, Origin>();
  const twice = 'Start each source with "- ", and give each key once.';
  const coordOf = (node: TreeNode, key: string): readonly Atom[] | Modulator =>
    modulatorIn(node, key, {}, problems) ?? messageOf(node, key);
  return items.flatMap((item, index) => {
    const { origin } = item;
    const faults = problems.errors.length;
    const fields = new Fields(item, 'a source', KEYS, problems, { twice });
    const name = fields.read('name', (node) => nameOf(node, index + 1, items.length, taken));
    const sound = readSound(fields, context);
    const to =
      fields.get('to') || fields.hasStrays
        ? fields.read('to', (node) => destinationsOf(node, buses))
        : problems.attempt(origin, () => [destinationOf('panner', buses)]);
    const rest = {
      autoplay: fields.read('autoplay', booleanOf) ?? true,
      mute: fields.read('mute', booleanOf) ?? false,
      values: readValues(fields, problems),
      coord: fields.read('coord', coordOf),
    };
    if (!sound || !to || problems.errors.length > faults) return [];
    return { name: name ?? `${index + 1}`, origin, sound, to, ...rest };
  });
}

/** What a project without content plays: each system input. */
export function inputSources(inputs: number, buses: Buses, origin: Origin): SourceConfig[] {
  return Array.from({ length: inputs }, (_, index) => {
    const input = index + 1;
    const direct: Destination[] = input <= buses.out ? [{ bus: 'out', channel: input }] : [];
    const to: Destination[] = buses.panner ? [{ bus: 'panner' }] : direct;
    const sound = { kind: 'input', input } as const;
    return { name: `${input}`, origin, sound, autoplay: true, mute: false, to, values: {} };
  });
}
