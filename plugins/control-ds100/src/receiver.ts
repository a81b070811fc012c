import { didYouMean, isPattern, matchPattern, UserError } from 'periphon/sdk';
import type { Atom, Message, OscArgument } from 'periphon/sdk';
import { MATRIX } from './matrix.js';
import { POSITIONS } from './positions.js';
import { ROOT, type Context, type Index, type Property } from './property.js';
import { SCENES } from './scenes.js';
import { AREAS } from './settings.js';

/** That one message may reach. */
const MOST_ADDRESSES = 4096;

const status = (tags: string, read: (context: Context) => Atom): Property => {
  return { indices: [], tags, read: (context) => [read(context)] };
};

const PROPERTIES = new Map(
  Object.entries({
    ...POSITIONS,
    ...MATRIX,
    ...SCENES,
    'settings/devicename': status('s', () => 'Periphon'),
    'status/matrixinputcount': status('i', (context) => countOf('source', context)),
    'status/matrixoutputcount': status('i', (context) => countOf('output', context)),
    'error/gnrlerr': status('i', ({ host }) => Number(host.problems.list().length > 0)),
    'error/errortext': status('s', ({ host }) => host.problems.list().at(0)?.effect ?? ''),
  }).map(([name, property]) => [`${ROOT}/${name}`, property]),
);

interface Target {
  readonly name: string;
  readonly property: Property;
  readonly at: readonly number[];
}

function countOf(index: Index, { project, host }: Context): number {
  return { area: AREAS, source: project.sources.length, output: host.show.outputs.length }[index];
}

function numbersOf(index: Index, part: string, context: Context): number[] {
  const count = countOf(index, context);
  if (isPattern(part)) {
    const all = Array.from({ length: count }, (_, i) => i + 1);
    return all.filter((number) => matchPattern(part, String(number)));
  }
  if (/^\d+$/.test(part) && Number(part) >= 1 && Number(part) <= count) return [Number(part)];
  throw new UserError(
    `there is no ${index} ${part}`,
    `They count from 1, and the show has ${count}.`,
  );
}

function targetsOf(address: string, context: Context): Target[] {
  const parts = address.split('/');
  const plain = parts.slice(0, 4).join('/');
  const exact = PROPERTIES.get(plain);
  const targets: Target[] = [];
  for (const [name, property] of exact ? [[plain, exact] as const] : PROPERTIES) {
    const { indices } = property;
    const head = parts.slice(0, parts.length - indices.length).join('/');
    // A pattern that asks for everything must not fire a scene.
    if (head !== name && !(property.read && matchPattern(head, name))) continue;
    const lists = indices.map((index, i) =>
      numbersOf(index, parts[parts.length - indices.length + i], context),
    );
    if (targets.length + lists.reduce((count, { length }) => count * length, 1) > MOST_ADDRESSES)
      throw new UserError(`a pattern may reach at most ${MOST_ADDRESSES} addresses`);
    const places = lists.reduce<number[][]>(
      (all, list) => all.flatMap((at) => list.map((n) => [...at, n])),
      [[]],
    );
    targets.push(...places.map((at) => ({ name, property, at })));
  }
  if (targets.length > 0) return targets;
  const usage = exact && [plain, ...exact.indices.map((index) => `<${index}>`)].join('/');
  throw new UserError(
    'this address of the DS100 is not answered',
    usage
      ? `Write ${usage}.`
      : `${didYouMean(plain, PROPERTIES.keys())}docs/show-control.md lists those that are.`,
  );
}

/** With no arguments it reads. A write is answered too, with the value that it left. */
export function receive(context: Context, { address, args, sender }: Message): void {
  for (const { name, property, at } of targetsOf(address, context)) {
    const { read, write, tags } = property;
    if (args.length > 0 || !read) {
      if (!write) throw new UserError(`${name} can only be read`);
      if (read && args.length !== tags.length)
        throw new UserError(
          `it has ${args.length} argument${args.length === 1 ? '' : 's'}`,
          `It takes ${tags.length}, or none to ask.`,
        );
      // A button sends 1 and then 0 to a command that takes nothing.
      if (tags !== '' || args[0] !== 0) write(context, at, args);
    }
    if (read) sender.reply?.([name, ...at].join('/'), read(context, at));
  }
}

/** Desks go by the tag, so a whole number is still a float where the DS100 sends one. */
export function tagged(address: string, values: readonly Atom[]): OscArgument[] {
  const tags = PROPERTIES.get(address.split('/').slice(0, 4).join('/'))?.tags ?? '';
  return values.map((value, i) => ({
    type: tags.at(i) ?? (typeof value === 'string' ? 's' : 'f'),
    value,
  }));
}
