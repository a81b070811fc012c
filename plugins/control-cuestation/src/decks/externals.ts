import { didYouMean, expectNumber, foldName, UserError, withControlProject } from 'periphon/sdk';
import type { Atom, Host, Method } from 'periphon/sdk';
import { parseIndices } from '../points/address.js';
import type { Deck } from './deck.js';
import type { Decks } from './decks.js';
import { clausesOf, expectInside } from './media.js';
import { DECKS, FOR_EVER, MOST_LOOPS, TRACKS, unitPath } from './paths.js';
import type { Track } from './track.js';

/** What follows the action of Control Decks by Key. */
interface Options {
  loops?: number;
  tracks?: number[];
  decks?: number[];
  position?: number;
}

type Action = (deck: Deck, options: Options, host: Host) => void;

const tracksOf = (deck: Deck, numbers: readonly number[] | undefined): Track[] =>
  numbers?.map((number) => deck.track(number)) ?? deck.tracks.filter(({ media }) => media !== '');

const setDeck =
  (leaf: string, value: number): Action =>
  (deck, _, { controls }) =>
    controls.set(`${deck.path}/${leaf}`, value);

const enable =
  (enabled: boolean): Action =>
  (deck, { tracks }, { controls }) => {
    for (const { path } of tracksOf(deck, tracks)) controls.set(`${path}/enabled`, enabled);
  };

/** The top, and where each track comes in. */
const marksOf = (deck: Deck): number[] => [
  0,
  ...tracksOf(deck, undefined).map(({ offset }) => Math.max(0, offset)),
];

const ACTIONS = {
  none: () => undefined,
  play: (deck) => deck.command('playing'),
  pause: (deck) => deck.status !== 'stopped' && deck.command('paused'),
  record: (deck) => deck.command('recording'),
  reset: (deck) => deck.command('stopped'),
  clear(deck) {
    deck.command('stopped');
    for (const track of deck.tracks) track.clear();
    deck.settle();
  },
  back: (deck) => deck.seek(Math.max(0, ...marksOf(deck).filter((at) => at < deck.position))),
  forward(deck) {
    const later = marksOf(deck).filter((at) => at > deck.position);
    if (later.length > 0) deck.seek(Math.min(...later));
  },
  enable: enable(true),
  disable: enable(false),
  hold: setDeck('hold', 1),
  unhold: setDeck('hold', 0),
  isolate: setDeck('isolate', 1),
  unisolate: setDeck('isolate', 0),
  loops(deck, { tracks, loops = 0 }) {
    for (const track of tracksOf(deck, tracks)) track.setLoopsLeft(loops, deck.underWay);
  },
} satisfies Record<string, Action>;

function oneOf<Word extends string>(given: Atom, words: readonly Word[], what: string): Word {
  const word = words.find((one) => one === String(given).toLowerCase());
  if (word) return word;
  throw new UserError(
    `${what} cannot be "${given}"`,
    `${didYouMean(String(given), words)}Give one of ${words.join(', ')}.`,
  );
}

const loopsIn = (given: Atom | undefined): number =>
  /^forever$/i.test(String(given))
    ? FOR_EVER
    : expectNumber(given, 'the loops left', { min: FOR_EVER, max: MOST_LOOPS, integer: true });

/** Undefined for `all`. */
const indicesIn = (given: Atom | undefined, most: number, what: string): number[] | undefined =>
  /^all$/i.test(String(given)) ? undefined : parseIndices(String(given ?? ''), most, what);

function readOptions(words: readonly Atom[]): Options {
  const options: Options = {};
  for (let at = 0; at < words.length; at += 2) {
    const word = oneOf(words[at], ['loops', 'tracks', 'decks', 'position'], 'an option');
    const value = words.at(at + 1);
    if (word === 'loops') options.loops = loopsIn(value);
    else if (word === 'tracks') options.tracks = indicesIn(value, TRACKS, 'a track');
    else if (word === 'decks') options.decks = indicesIn(value, DECKS, 'a deck');
    else options.position = expectNumber(value, 'the position', { min: 0, max: 1e7 });
  }
  return options;
}

function controlByKey(host: Host, decks: Decks, [key, verb, ...rest]: readonly Atom[]): void {
  const action = oneOf(verb, Object.keys(ACTIONS) as (keyof typeof ACTIONS)[], 'the action');
  // `loops` is both the action and its option.
  const options = readOptions(action === 'loops' ? [action, ...rest] : rest);
  const hasKey = (deck: Deck): boolean =>
    key === '*' || foldName(String(host.controls.get(`${deck.path}/key`))) === foldName(`${key}`);
  const named = decks
    .list()
    .filter((deck) => hasKey(deck) && options.decks?.includes(deck.number) !== false);
  if (named.length === 0 && key !== '*')
    throw new UserError(`no deck has the key "${key}"`, 'Set "WildTracks 1 Deck 1 Key" first.');
  for (const deck of named.filter(({ isolated }) => !isolated || action === 'unisolate')) {
    if (options.loops !== undefined && action !== 'loops') ACTIONS.loops(deck, options);
    const { position } = options;
    const seek = (): void => {
      if (position !== undefined) deck.seek(Math.round(position * host.clock.sampleRate));
    };
    // A deck must not sound from its old place, nor go back to the top from its new one.
    const starts = action === 'play' || action === 'record';
    if (starts) seek();
    (ACTIONS[action] as Action)(deck, options, host);
    if (!starts) seek();
  }
}

function setLoopCounter(decks: Decks, base: string, [which, tracks, loops]: readonly Atom[]): void {
  const options = { tracks: indicesIn(tracks, TRACKS, 'a track'), loops: loopsIn(loops) };
  const numbers = indicesIn(which, DECKS, 'a deck');
  for (const deck of numbers?.map((number) => decks.deck(base, number)) ?? decks.list(base))
    if (!deck.isolated) ACTIONS.loops(deck, options);
}

function adjustPath(
  { controls }: Host,
  base: string,
  [which, verb, ...rest]: readonly Atom[],
): void {
  const kind = oneOf(which, ['media', 'record'], 'the path');
  const action = oneOf(verb, ['set', 'add', 'remove'], 'the action');
  const point = `${unitPath(base)}/path/${kind}`;
  const given = rest.flatMap((word) => clausesOf(String(word))).map(expectInside);
  const before = action === 'set' ? [] : clausesOf(String(controls.get(point)));
  const kept = before.filter((folder) => !given.includes(folder));
  controls.set(point, (action === 'remove' ? kept : [...kept, ...given]).join('; '));
}

/** CueStation's Wild Tracks externals, as messages below `/wildtracks`. */
export function externals(host: Host, decks: Decks): Record<string, Method> {
  const method = (usage: string, act: (base: string, args: readonly Atom[]) => void): Method => ({
    usage,
    handle: (message) => withControlProject(host, message, ({ base }) => act(base, message.args)),
  });
  return {
    key: method('<key> <action> [options...]', (_, args) => controlByKey(host, decks, args)),
    loops: method('<decks> <tracks> <loops>', (base, args) => setLoopCounter(decks, base, args)),
    path: method('<path> <action> [folders...]', (base, args) => adjustPath(host, base, args)),
  };
}
