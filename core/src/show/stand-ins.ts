import { foldName, type Origin, type Problem, type ShowFiles } from '../sdk/index.js';
import { Problems } from '../sdk/problems.js';
import type { SourceConfig } from './model.js';
import { Names } from './names.js';
import { foldKey, type Entry, type TreeNode } from './tree.js';

// A faulty source is not left out of a running show, since every later one would change its number.

const SILENCE = { kind: 'signal', signal: 'silence' } as const;

/** For a source that lacks only its sound. Its inserts and sends stay, as cues may name them. */
export function silenced(source: SourceConfig, problems: readonly Problem[]): SourceConfig {
  return { ...source, sound: SILENCE, broken: { problems, bare: false } };
}

/** For a source of which only the name can be trusted. */
export function bareStandIn(
  { name, origin }: { readonly name: string; readonly origin: Origin },
  problems: readonly Problem[],
): SourceConfig {
  const nothing = { to: [], values: {}, inserts: [], sends: [], parameters: [] };
  const broken = { problems, bare: true };
  return { name, origin, sound: SILENCE, autoplay: false, mute: false, ...nothing, broken };
}

const entryOf = (item: TreeNode, name: string): Entry | undefined =>
  item.kind === 'map' ? item.entries.find(({ key }) => foldKey(key) === name) : undefined;

function nameIn(item: TreeNode, number: number, count: number): string | undefined {
  const entry = entryOf(item, 'name');
  const names = new Names('source', count);
  return entry
    ? new Problems().attempt(undefined, () => names.read(entry.node, number))
    : undefined;
}

/** Reads each of `items`, with a stand-in for one that is faulty. Only warnings reach `context`. */
export function readWithStandIns<Context extends { files: ShowFiles; problems: Problems }>(
  items: readonly TreeNode[],
  context: Context,
  read: (item: TreeNode, number: number, context: Context) => SourceConfig | undefined,
): SourceConfig[] {
  const results = items.map((item, index) => {
    const [problems, missing] = [new Problems(), new Problems()];
    const { origin } = entryOf(item, 'file') ?? item;
    const resolve = (name: string): string =>
      missing.attempt(origin, () => context.files.resolve(name)) ?? name;
    const source = read(item, index + 1, {
      ...context,
      problems,
      files: { ...context.files, resolve },
    });
    context.problems.addWarnings(problems.warnings);
    const errors = [...missing.errors, ...problems.errors];
    return {
      item,
      errors,
      source: source && errors.length > 0 ? silenced(source, errors) : source,
    };
  });
  const taken = new Set(results.flatMap(({ source }) => (source ? foldName(source.name) : [])));
  return results.map(({ item, errors, source }, index) => {
    if (source) return source;
    const given = nameIn(item, index + 1, items.length);
    const name = given === undefined || taken.has(foldName(given)) ? `${index + 1}` : given;
    taken.add(foldName(name));
    return bareStandIn({ name, origin: item.origin }, errors);
  });
}
