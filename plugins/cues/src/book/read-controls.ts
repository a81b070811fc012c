import type { Mapping } from '../service/index.js';
import type { Field } from './field.js';
import { readDestination, readOrder, SECONDS } from './read-values.js';

function readRange(field: Field): [number, number] {
  const ends = field.list().map((end) => end.number({}));
  if (ends.length === 2 && ends[0] !== ends[1]) return [ends[0], ends[1]];
  return field.fail('a range needs two different numbers', 'Write it like [0, 127].');
}

export function readMapping(field: Field): Mapping {
  const faderKeys = ['point', 'range', 'osc_range', 'fade', 'feedback', 'integer'] as const;
  const given = field.map('a control', ['osc', 'press', 'release', ...faderKeys]);
  const [, address, index] = /^(\/\S*?)(?::(\d{1,3}))?$/.exec(given.osc?.text() ?? '') ?? [];
  if (!address) field.fail('the control has no OSC address', 'Give it like "osc: /fader/1".');
  const shared = { address, element: index ? Number(index) : undefined, origin: field.origin };
  const { point, press, release } = given;
  if (press || release) {
    const stray = faderKeys.find((key) => given[key]);
    if (stray) field.fail(`"${stray}" does not go with "press" or "release"`, 'Use two controls.');
    return { ...shared, press: press && readOrder(press), release: release && readOrder(release) };
  }
  if (!point)
    field.fail('the control does nothing', 'Give it a "point", a "press" or a "release".');
  return {
    ...shared,
    point: point.text(),
    range: given.range && readRange(given.range),
    oscRange: given.osc_range ? readRange(given.osc_range) : [0, 1],
    fade: given.fade?.number(SECONDS) ?? 0,
    feedback: given.feedback && readDestination(given.feedback),
    integer: given.integer?.flag() ?? false,
  };
}
