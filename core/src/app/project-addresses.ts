import { splitInsertPath } from '../control/project-inserts.js';
import { CARTESIAN, POLAR } from '../control/source-position.js';
import { isOwnPanner } from '../graph/slots.js';
import type { Atom, SourceDescription } from '../sdk/index.js';
import { didYouMean, isPattern, LIMITS, matchPattern, UserError } from '../sdk/index.js';
import { STAGES } from '../show/modulator.js';
import { pannerOf, type Build } from './build.js';

// The addresses below a project's base. Each starts with its slash.

export const PATCH_ADDRESS = '/panner/patch';
const STAGE_ADDRESSES = STAGES.map((stage) => `/${stage}/msg`);
const SOURCE_VERBS = ['aed', 'xyz', 'coord', 'spread', 'gain', 'mute', 'play', 'pause', 'stop'];
/** Kept out of what a wildcard in the last place means, so that senders' patterns match as they did. */
const FURTHER_VERBS = ['metres', 'facing', 'spread/vertical'];

/** Whether it is a patch's control port. */
export function isPatchAddress(address: string): boolean {
  if (!address.endsWith('/msg') || isPattern(address)) return false;
  if (isOwnPanner(address.slice(1, -'/msg'.length))) return true;
  return STAGE_ADDRESSES.includes(address) || splitInsertPath(address.slice(1))?.leaf === 'msg';
}

/** `<name> <key> <value> ...`. A key such as `sends/hall` lies inside another. */
export function sourceIn([name, ...words]: readonly Atom[]): SourceDescription {
  if (typeof name !== 'string' || words.length % 2 === 1)
    throw new UserError(
      'it needs a name that is not a number, then keys and their values',
      'For example: thunder file thunder.wav gain -6',
    );
  // A list of one-key maps reads as one map, and no word can reach an object's prototype.
  const keys = new Map<string, unknown>();
  for (let i = 0; i < words.length; i += 2) {
    const [key, inner] = String(words[i]).split('/') as [string, string?];
    const earlier = keys.get(key);
    const item = inner === undefined ? words[i + 1] : Object.fromEntries([[inner, words[i + 1]]]);
    keys.set(
      key,
      earlier === undefined && inner === undefined ? item : [earlier ?? [], item].flat(),
    );
  }
  return { ...Object.fromEntries(keys), name };
}

function expectFew(count: number): void {
  if (count <= LIMITS.sources) return;
  throw new UserError(
    `the pattern matches more than ${LIMITS.sources} addresses`,
    'Spell out its last part.',
  );
}

/** For a pattern with `//`, whose parts need not line up with an address's. It starts at `root`. */
export function expandAtAnyDepth({ report, points }: Build, pattern: string, root = ''): string[] {
  const lastOf = (address: string): string => address.slice(address.lastIndexOf('/') + 1);
  const matches = (address: string): boolean => matchPattern(pattern, root + address);
  const mixes = [...points.mixes.keys()];
  const leaves = [
    ...SOURCE_VERBS,
    ...POLAR,
    ...CARTESIAN,
    ...FURTHER_VERBS,
    ...mixes.map((name) => `send/${name}`),
  ].filter((leaf) => matchPattern(lastOf(pattern), lastOf(leaf)));
  expectFew(points.sources.size * leaves.length);
  return [
    ...[
      '/volume',
      '/mute',
      PATCH_ADDRESS,
      ...STAGE_ADDRESSES,
      ...(report.scriptAddresses ?? []),
    ].filter(matches),
    ...mixes.flatMap((name) => [`/mix/${name}/gain`, `/mix/${name}/mute`]).filter(matches),
    ...[...points.sources.values()].flatMap(({ index, name }) =>
      leaves
        .filter((leaf) => [index + 1, name].some((which) => matches(`/source/${which}/${leaf}`)))
        .map((leaf) => `/source/${index + 1}/${leaf}`),
    ),
  ];
}

export function expandPattern(build: Build, pattern: string): string[] {
  if (pattern.includes('//')) return expandAtAnyDepth(build, pattern);
  const { report, points } = build;
  const [, kind, which, ...rest] = pattern.split('/');
  const leaf = rest.join('/');
  const fixed = [PATCH_ADDRESS, ...STAGE_ADDRESSES, ...(report.scriptAddresses ?? [])].filter(
    (address) => matchPattern(pattern, address),
  );
  if (which === undefined) return fixed;
  const leavesOf = (known: readonly string[]): readonly string[] =>
    isPattern(leaf) ? known.filter((one) => matchPattern(leaf, one)) : [leaf];
  // A wildcard in this place has always meant the sources alone.
  const mixes =
    kind === 'mix' ? [...points.mixes.keys()].filter((name) => matchPattern(which, name)) : [];
  const ofMixes = mixes.flatMap((name) =>
    leavesOf(['gain', 'mute']).map((one) => `/mix/${name}/${one}`),
  );
  if (!matchPattern(kind, 'source')) return [...fixed, ...ofMixes];
  const verbs = leavesOf([
    ...SOURCE_VERBS,
    ...[...points.mixes.keys()].map((name) => `send/${name}`),
  ]);
  const sources = [...points.sources.values()].filter(
    ({ index, name }) => matchPattern(which, String(index + 1)) || matchPattern(which, name),
  );
  expectFew(sources.length * verbs.length);
  return [
    ...fixed,
    ...sources.flatMap(({ index }) => verbs.map((verb) => `/source/${index + 1}/${verb}`)),
  ];
}

/** What a sender may have meant by an address at which nothing listens. */
export function hintFor({ points, report, spec }: Build, address: string): string {
  const path = points.canonical(address.slice(1));
  const among = (word: string, noun: string, known: readonly string[]): string =>
    `${didYouMean(word, known)}${noun}: ${known.join(', ') || 'none'}.`;
  const [found, parts] = [points.findInsert(path), splitInsertPath(path)];
  if (found)
    return among(found.leaf, `${found.insert.patch.name} has`, [
      'bypass',
      ...Object.keys(found.insert.patch.parameters),
    ]);
  if (parts) {
    const there = points.inserts.filter((insert) =>
      insert.path.startsWith(`${parts.owner}/insert/`),
    );
    return among(
      parts.which,
      'The inserts there are',
      there.map(({ slot }) => slot.name ?? String(slot.place)),
    );
  }
  const [kind, which = '', ...rest] = path.split('/');
  const mix =
    kind === 'mix' ? which : kind === 'source' && rest[0] === 'send' ? (rest[1] ?? '') : undefined;
  if (mix !== undefined && !points.mixes.has(mix))
    return among(mix, 'The mixes are', [...points.mixes.keys()]);
  if (kind === 'mix')
    return among(rest.join('/'), 'A mix takes', ['gain', 'mute', 'insert/<k>/<parameter>']);
  if (kind === 'source' && rest[0] === 'param') {
    const own = points.ownPanner(points.findSource(which)?.name ?? '');
    const { name = 'the project', parameters = {} } = own ?? pannerOf({ report }) ?? {};
    const ids = Object.keys(parameters).filter((id) => own ?? parameters[id].perSource);
    return among(rest.slice(1).join('/'), `For this source, ${name} has`, ids);
  }
  if (kind === 'source') {
    const verbs = [...SOURCE_VERBS, ...FURTHER_VERBS];
    return `${didYouMean(rest.join('/'), verbs)}A source takes ${verbs.join(', ')}.`;
  }
  const known = [
    '/volume',
    '/mute',
    PATCH_ADDRESS,
    ...STAGE_ADDRESSES,
    ...(report.scriptAddresses ?? []),
  ];
  return `${didYouMean(address, known)}${spec.base} takes /source/<n>/..., ${known.join(', ')}.`;
}
