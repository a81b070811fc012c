// Periphon's own layout file, as the page reads and changes it.
import { toPolar, toVector } from 'periphon/sdk';
import type { DocumentChange, Layout, Polar, Speaker, SpeakerRole, Vector } from 'periphon/sdk';
import { listOf, textOf, valueAt } from '../../fields/slot.js';
import type { Plain } from '../../protocol.js';
import { numberIn, rounded } from '../parts/numbers.js';

/** In metres. */
export interface PlacedSpeaker extends Vector, Polar {
  readonly name: string;
  readonly role: SpeakerRole;
  /** 0 for an imaginary point. */
  readonly channel: number;
}

const itemsOf = (top: Plain): readonly Plain[] => listOf(valueAt(top, 'speakers'));
const has = (item: Plain, key: string): boolean => valueAt(item, key) !== undefined;
const isCartesian = (item: Plain): boolean => ['x', 'y', 'z'].some((axis) => has(item, axis));
const roleOf = (item: Plain): SpeakerRole =>
  (textOf(valueAt(item, 'role')).toLowerCase() || 'speaker') as SpeakerRole;

function polarOf(item: Plain): Omit<Polar, 'distance'> & { readonly distance?: number } {
  const read = (key: string, unit: string): number | undefined =>
    numberIn(valueAt(item, key), unit);
  const [x, y, z] = ['x', 'y', 'z'].map((axis) => read(axis, 'm') ?? 0);
  if (isCartesian(item)) return toPolar({ x, y, z });
  const [azimuth, elevation] = ['azimuth', 'elevation'].map((key) => read(key, 'degrees') ?? 0);
  return { azimuth, elevation, distance: read('distance', 'm') };
}

/** In the file's order. */
export function speakersIn(top: Plain): PlacedSpeaker[] {
  const items = itemsOf(top);
  const given = items.flatMap((item) =>
    roleOf(item) === 'speaker' ? (polarOf(item).distance ?? []) : [],
  );
  const mean = given.reduce((sum, one) => sum + one, 0) / given.length || 1;
  let place = 0;
  return items.map((item) => {
    const role = roleOf(item);
    if (role !== 'imaginary') place++;
    const channel = role === 'imaginary' ? 0 : (numberIn(valueAt(item, 'channel')) ?? place);
    const { azimuth, elevation, distance = mean } = polarOf(item);
    const name = textOf(valueAt(item, 'name')) || String(channel || 'imaginary');
    const vector = toVector(azimuth, elevation, distance);
    return { name, role, channel, azimuth, elevation, distance, ...vector };
  });
}

type Entry = Speaker & { readonly role: SpeakerRole };

function entriesOf(layout: Layout): Entry[] {
  const as = (role: SpeakerRole, speakers: readonly Speaker[]): Entry[] =>
    speakers.map((speaker) => ({ ...speaker, role }));
  const heard = [
    ...as('speaker', layout.speakers),
    ...as('subwoofer', layout.subwoofers),
    ...as('direct', layout.directOuts),
  ];
  return [...heard.sort((a, b) => a.channel - b.channel), ...as('imaginary', layout.imaginary)];
}

/** The speakers of a preset or of another program's file. */
export const speakersOf = (layout: Layout): PlacedSpeaker[] =>
  entriesOf(layout).map((one) => ({
    ...one,
    distance: one.metres,
    ...toVector(one.azimuth, one.elevation, one.metres),
  }));

/** The text of a file with these speakers, at a mean distance of `radius`. */
export function layoutText(layout: Layout, radius: number): string {
  const entries = entriesOf(layout);
  const unless = (usual: number, value = usual): number | string | undefined =>
    value === usual ? undefined : value === -Infinity ? '-inf' : rounded(value, 4);
  const quoted = (text: string): string =>
    /^(?!(null|true|false)$)[a-z]\w*$/i.test(text) ? text : JSON.stringify(text);
  const lines = entries.map((one) => {
    const pairs = Object.entries({
      channel: one.channel || undefined,
      name: one.name === String(one.channel) ? undefined : quoted(one.name),
      azimuth: rounded(one.azimuth, 4),
      elevation: unless(0, one.elevation),
      distance: rounded((one.metres * radius) / layout.radius, 4),
      role: one.role === 'speaker' ? undefined : one.role,
      trim: unless(0, one.trim),
      delay: unless(0, one.delay),
      highpass: one.highpass,
      facing: one.facing,
      downmix: unless(1, one.downmix),
    }).flatMap(([key, value]) => (value === undefined ? [] : `${key}: ${value}`));
    return `  - { ${pairs.join(', ')} }\n`;
  });
  const hasSpare = entries.every(({ channel }) => channel < layout.channels);
  return [
    '# Degrees and metres. Azimuth 0 is front, and positive is left.\n',
    hasSpare ? `channels: ${layout.channels}\n` : '',
    'speakers:\n',
    ...lines,
  ].join('');
}

/** A speaker with no distance stands at the mean of the others, and would move with them. */
function pinDistances(top: Plain): DocumentChange[] {
  const speakers = speakersIn(top);
  return itemsOf(top).flatMap((item, i) =>
    polarOf(item).distance === undefined
      ? { set: ['speakers', i, 'distance'], value: rounded(speakers[i].distance, 3) }
      : [],
  );
}

/** A speaker with no channel has that of its place in the list, and would take a lost one's. */
export function pinChannels(top: Plain, after: number): DocumentChange[] {
  const speakers = speakersIn(top);
  return itemsOf(top).flatMap((item, i) =>
    i > after && !has(item, 'channel') && speakers[i].channel > 0
      ? { set: ['speakers', i, 'channel'], value: speakers[i].channel }
      : [],
  );
}

/** Writes the place in the coordinates that the speaker has, and only those that differ. */
export function moveSpeaker(top: Plain, index: number, to: Vector): DocumentChange[] {
  const now = speakersIn(top)[index];
  const wanted = { ...to, ...toPolar(to) };
  const keys = isCartesian(itemsOf(top)[index])
    ? (['x', 'y', 'z'] as const)
    : (['azimuth', 'elevation', 'distance'] as const);
  const changes = keys.flatMap((key) => {
    const digits = key === 'azimuth' || key === 'elevation' ? 2 : 3;
    const value = rounded(wanted[key], digits);
    return value === rounded(now[key], digits) ? [] : { set: ['speakers', index, key], value };
  });
  const isAsFar = rounded(wanted.distance, 3) === rounded(now.distance, 3);
  return isAsFar ? changes : [...pinDistances(top), ...changes];
}

export const removeSpeaker = (top: Plain, index: number): DocumentChange[] => [
  ...pinDistances(top),
  ...pinChannels(top, index),
  { remove: ['speakers', index] },
];

export function freeChannel(speakers: readonly PlacedSpeaker[]): number {
  let channel = 1;
  while (speakers.some((one) => one.channel === channel)) channel++;
  return channel;
}

/** On the ring, in the middle of its widest gap. */
export function addSpeaker(top: Plain): DocumentChange[] {
  const speakers = speakersIn(top);
  const ring = speakers.filter(({ role }) => role === 'speaker');
  const radius = ring.reduce((sum, { distance }) => sum + distance, 0) / ring.length || 1;
  const angles = ring.map((one) => toPolar(one).azimuth).sort((a, b) => a - b);
  const [gap] = angles
    .map((from, i) => ({ from, width: (angles.at(i + 1) ?? angles[0] + 360) - from }))
    .sort((a, b) => b.width - a.width);
  const { x, y } = toVector(ring.length > 0 ? gap.from + gap.width / 2 : 0, 0, radius);
  const value = { channel: freeChannel(speakers), x: rounded(x, 2), y: rounded(y, 2) };
  return [{ insert: ['speakers'], value }];
}
