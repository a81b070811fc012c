import { expectNumber, foldName, LIMITS, UserError } from '../sdk/index.js';
import type { Problems } from '../sdk/problems.js';
import type { Buses, Destination, SendConfig } from './model.js';
import { valueOf } from './modulator.js';
import { entriesOf, Fields, foldKey, itemsOf, type Entry, type TreeNode } from './tree.js';
import { booleanOf, CHANNEL, LEVEL, plural, textOf } from './values.js';

// Where a source or a mix goes: its `to` and its `sends`.

const SLOPE = { min: -24, max: 24, unit: 'dB' } as const;

export function destinationOf(text: string, buses: Buses, noun: 'source' | 'mix'): Destination {
  const [, word, rest] = /^([a-z]*)(.*)$/is.exec(text.trim()) ?? [];
  const bus = word.toLowerCase();
  if ((bus === 'panner' || bus === 'speakers') && !rest) {
    if (buses.panner) return { bus };
    throw new UserError(
      `this ${noun} goes to the ${bus}, but the project's config has no Panner section`,
      `Add one, or send the ${noun} elsewhere, as in "to: out 1".`,
    );
  }
  if (bus === 'mix' && /^\s+\S/.test(rest)) return { bus, name: rest.trim() };
  if ((bus !== 'out' && bus !== 'aux') || !/^\s*\d+$/.test(rest)) {
    const fix =
      'Give panner, out <n>, aux <n>, speakers, mix <name> or none, or a list such as [panner, aux 1].';
    throw new UserError(`a ${noun} cannot go to "${text.trim()}"`, fix);
  }
  const channel = expectNumber(Number(rest), `the channel of ${bus}`, CHANNEL);
  if (channel <= buses[bus]) return { bus, channel };
  const section = bus === 'out' ? 'Project' : 'Aux';
  throw new UserError(
    `there is no ${bus} ${channel}: the ${section} section has ${plural(buses[bus], 'output')}`,
    `They count from 1 along its output_channels, in the project's config.`,
  );
}

export function destinationsOf(
  node: TreeNode,
  buses: Buses,
  noun: 'source' | 'mix',
): Destination[] {
  const written = itemsOf(node).flatMap((item) => textOf(item, 'to').split(','));
  if (written.some((text) => foldKey(text) === 'none')) {
    if (written.length === 1) return [];
    throw new UserError('to names none beside a destination', 'Keep one or the other.');
  }
  const all = written.map((text) => destinationOf(text, buses, noun));
  if (new Set(all.map((each) => JSON.stringify(each))).size === all.length) return all;
  throw new UserError('to names a destination twice', 'Remove one of them.');
}

function sendOf({ key: mix, node, origin }: Entry, problems: Problems): SendConfig {
  const what = `the send to ${mix}`;
  const keys = ['level', 'pre', 'distance'] as const;
  const levelOf = (given: TreeNode): SendConfig['level'] => valueOf(given, what, LEVEL, problems);
  if (
    node.kind !== 'map' ||
    !node.entries.some(({ key }) => keys.some((one) => one === foldKey(key)))
  )
    return { mix, level: levelOf(node), pre: false, origin };
  const fields = new Fields(node, what, keys, problems);
  return {
    mix,
    level: fields.read('level', levelOf) ?? 0,
    pre: fields.read('pre', booleanOf) ?? false,
    distance: fields.read('distance', (given, key) => valueOf(given, key, SLOPE, problems)),
    origin,
  };
}

export function sendsOf(node: TreeNode, problems: Problems): SendConfig[] {
  if (node.kind === 'text')
    throw new UserError('sends must give each mix a level', 'Write: sends: { hall: -12 }');
  const entries = entriesOf(node, 'sends');
  if (entries.length > LIMITS.mixes)
    throw new UserError(
      `there are too many sends: ${entries.length}`,
      `The limit is ${LIMITS.mixes}.`,
    );
  const sends = entries.flatMap(
    (entry) => problems.attempt(entry.origin, () => sendOf(entry, problems)) ?? [],
  );
  if (new Set(sends.map(({ mix }) => foldName(mix))).size === sends.length) return sends;
  throw new UserError('sends names a mix twice', 'Remove one of them.');
}
