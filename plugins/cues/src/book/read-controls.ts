import type { ControlKind, Mapping } from '../service/index.js';
import type { Field } from './field.js';
import { readDestination, readOrder, SECONDS } from './read-values.js';

const FADER_KEYS = ['point', 'range', 'fade', 'feedback'];
const OSC_KEYS = ['osc_range', 'integer'];
export const CONTROL_KEYS = ['osc', 'press', 'release', ...FADER_KEYS, ...OSC_KEYS];

function readRange(field: Field): [number, number] {
  const ends = field.list().map((end) => end.number({}));
  if (ends.length === 2 && ends[0] !== ends[1]) return [ends[0], ends[1]];
  return field.fail('a range needs two different numbers', 'Write it like [0, 127].');
}

interface Control {
  readonly place: Pick<Mapping, 'address' | 'element' | 'via'>;
  readonly travel: readonly [number, number];
  readFeedback(field: Field): ReturnType<typeof readDestination> | true | undefined;
}

function readOsc(field: Field, osc: Field | undefined, others: readonly string[]): Control {
  const [, address, index] = /^(\/\S*?)(?::(\d{1,3}))?$/.exec(osc?.text() ?? '') ?? [];
  const fix = `Give it like "osc: /fader/1"${others.map((key) => `, or give "${key}"`).join('')}.`;
  if (!address) field.fail('the control has no OSC address', fix);
  const place = { address, element: index ? Number(index) : undefined };
  return { place, travel: [0, 1], readFeedback: readDestination };
}

function readBrought(kind: ControlKind, field: Field): Control {
  const { address, travel, movable } = field.attempt(() => kind.read(field));
  const readFeedback = (feedback: Field): true | undefined => {
    if (!feedback.flag()) return undefined;
    return movable || feedback.fail(`"${address}" cannot take feedback`, 'Take out "feedback".');
  };
  return { place: { address, via: kind.key }, travel, readFeedback };
}

export function readMapping(field: Field, kinds: ReadonlyMap<string, ControlKind>): Mapping {
  const brought = [...kinds.keys()];
  const given = field.map('a control', [
    ...CONTROL_KEYS,
    ...brought.flatMap((key) => [key, `${key}_range`]),
  ]);
  const key = brought.find((one) => given[one]) ?? 'osc';
  const [kind, main] = [kinds.get(key), given[key]];
  const control = kind && main ? readBrought(kind, main) : readOsc(field, main, brought);
  const faderKeys = [...FADER_KEYS, ...(kind ? [`${key}_range`] : OSC_KEYS)];
  const allowed = [key, 'press', 'release', ...faderKeys];
  const foreign = Object.keys(given).find((one) => !allowed.includes(one));
  if (foreign)
    field.fail(
      `"${foreign}" does not go with "${key}"`,
      `It takes ${allowed.slice(1).join(', ')}.`,
    );

  const shared = { ...control.place, origin: field.origin };
  const { point, press, release, [`${key}_range`]: travel } = given;
  if (press || release) {
    const stray = faderKeys.find((one) => given[one]);
    if (stray) field.fail(`"${stray}" does not go with "press" or "release"`, 'Use two controls.');
    return { ...shared, press: press && readOrder(press), release: release && readOrder(release) };
  }
  if (!point)
    field.fail('the control does nothing', 'Give it a "point", a "press" or a "release".');
  return {
    ...shared,
    point: point.text(),
    range: given.range && readRange(given.range),
    oscRange: travel ? readRange(travel) : control.travel,
    fade: given.fade?.number(SECONDS) ?? 0,
    feedback: given.feedback && control.readFeedback(given.feedback),
    integer: given.integer?.flag() ?? kind !== undefined,
  };
}
