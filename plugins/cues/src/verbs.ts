// `periphon-cues/verbs`: reads the words of an order. It needs no running show.
import { didYouMean, expectNumber, parseAtoms, UserError, type Atom } from 'periphon/sdk';
import {
  CUE_KINDS,
  expectCueNumber,
  FADE_ACTIONS,
  ITEM_KINDS,
  MAX_ID,
  PLAYERS,
} from './service/order.js';
import { PANIC, WAIT_OR_FADE, type Order, type Players, type Reference } from './service/order.js';

function oneOf<Word extends string>(given: Atom | undefined, words: readonly Word[]): Word {
  const word = words.find((known) => known === String(given).toLowerCase());
  if (word) return word;
  throw new UserError(
    given === undefined ? 'a word is missing' : `"${given}" is not understood here`,
    `${didYouMean(String(given ?? ''), words)}Give one of ${words.join(', ')}.`,
  );
}

const player = (given: Atom = 1): number =>
  expectNumber(given, 'the player', { min: 1, max: PLAYERS, integer: true });

const players = (given?: Atom): Players => (/^all$/i.test(`${given}`) ? 'all' : player(given));

function reference(given: Atom | undefined): Reference {
  if (given === undefined) throw new UserError('the ID or name is missing');
  return given;
}

function addressOf(words: readonly Atom[]): string {
  const address = words.join(' ').trim();
  if (address) return address;
  throw new UserError('the address is missing', 'Name a control point, such as input/1/level.');
}

/** The address before `=`, and the words after it. */
function splitAtEquals(words: readonly Atom[]): [string, Atom[]] {
  const at = words.findIndex((word) => String(word).includes('='));
  if (at < 0) throw new UserError('the "=" is missing');
  const [, before, after] = /^(.*?)=(.*)$/s.exec(String(words[at])) ?? [];
  const address = addressOf([...words.slice(0, at), before]);
  return [address, [...parseAtoms(after), ...words.slice(at + 1)]];
}

function parseSet(words: readonly Atom[]): Order {
  const [address, values] = splitAtEquals(words);
  const times = { wait: 0, fade: 0 };
  for (let key = values.at(-2); values.length > 2; key = values.at(-2)) {
    if (key !== 'wait' && key !== 'fade') break;
    times[key] = expectNumber(values.splice(-2)[1], `the ${key}`, WAIT_OR_FADE);
  }
  if (values.length === 0) throw new UserError('the value is missing');
  return { verb: 'set', address, values, ...times };
}

function parseCreate([type, ...rest]: readonly Atom[]): Order {
  const kind = oneOf(type, [...ITEM_KINDS, 'logentry']);
  const numbered = typeof rest[0] === 'number';
  const name = rest.slice(numbered ? 1 : 0).join(' ');
  if (kind === 'logentry') return { verb: 'log', text: name };
  if (!numbered || rest[0] === -1) return { verb: 'create', kind, id: undefined, name };
  const id = CUE_KINDS.some((cue) => cue === kind)
    ? expectCueNumber(rest[0], 'the ID')
    : expectNumber(rest[0], 'the ID', { min: 0, max: MAX_ID, integer: true });
  return { verb: 'create', kind, id, name };
}

interface Verb {
  /** Each word in it stands for one argument, and `...` for any number. */
  readonly usage: string;
  readonly help: string;
  parse(words: readonly Atom[]): Order;
}

const move = (count: number, help: string): Verb => ({
  usage: '[player]',
  help,
  parse: ([who]) => ({ verb: 'moveby', count, players: players(who) }),
});

const store = (verb: 'update' | 'capture', help: string): Verb => ({
  usage: '[cue|subcue id]',
  help,
  parse: ([kind, item]) =>
    kind === undefined
      ? { verb, kind: 'cue' }
      : { verb, kind: oneOf(kind, CUE_KINDS), item: reference(item) },
});

const edit = (verb: 'duplicate' | 'delete', help: string): Verb => ({
  usage: '<type> <id>',
  help,
  parse: ([kind, item]) => ({ verb, kind: oneOf(kind, ITEM_KINDS), item: reference(item) }),
});

export const VERBS: Readonly<Record<string, Verb>> = {
  go: {
    usage: '[player]',
    help: 'recall the cue on deck',
    parse: ([who]) => ({ verb: 'go', players: players(who) }),
  },
  stop: {
    usage: '[player|cue id]',
    help: 'stop what the player or the cue started; "stop all" is the master stop',
    parse: ([who, cue]) => {
      if (/^cue$/i.test(`${who}`)) return { verb: 'stopcue', cue: reference(cue) };
      if (cue !== undefined) throw new UserError(`"${cue}" is one word too many`);
      return { verb: 'stop', players: players(who) };
    },
  },
  panic: {
    usage: '[seconds]',
    help: 'fade out all files and tails, then stop; a second panic cuts',
    parse: ([fade = PANIC]) => ({
      verb: 'panic',
      fade: expectNumber(fade, 'the fade', WAIT_OR_FADE),
    }),
  },
  top: move(-Infinity, 'put the first cue on deck'),
  bottom: move(Infinity, 'put the last cue on deck'),
  prev: move(-1, 'move back one cue'),
  next: move(1, 'move on one cue'),
  moveby: {
    usage: '<count> [player]',
    help: 'move by that many cues',
    parse: ([steps, who]) => {
      const count = expectNumber(steps, 'the count', { integer: true });
      return { verb: 'moveby', count, players: players(who) };
    },
  },
  standby: {
    usage: '<cue> [player]',
    help: 'put that cue on deck',
    parse: ([cue, who]) => ({ verb: 'standby', cue: reference(cue), player: player(who) }),
  },
  select: {
    usage: '<list> [player]',
    help: 'give the player another cue list',
    parse: ([list, who]) => ({ verb: 'select', list: reference(list), player: player(who) }),
  },
  track: {
    usage: '[cue] [player]',
    help: 'set the mix as it stands before a cue, and put that cue on deck',
    parse: ([cue, who]) => ({ verb: 'track', cue, player: player(who) }),
  },
  recall: {
    usage: 'cue|subcue <id> [player]',
    help: 'recall it, and leave the cue on deck where it is',
    parse: ([type, item, who]) => {
      const kind = oneOf(type, CUE_KINDS);
      return { verb: 'recall', kind, item: reference(item), player: player(who) };
    },
  },
  fades: {
    usage: '<action> [player]',
    help: 'pause, resume, finish or cancel fades; by default, all',
    parse: ([action, who = 'all']) => {
      return { verb: 'fades', action: oneOf(action, FADE_ACTIONS), players: players(who) };
    },
  },
  update: store('update', 'store the present values of the points that it sets'),
  capture: store('capture', 'store what was changed by hand; by default, in the active cue'),
  create: {
    usage: '<type> [id] [name...]',
    help: 'add a cue, subcue, cuelist, trajectory or logentry',
    parse: parseCreate,
  },
  duplicate: edit('duplicate', 'copy it under the next free ID'),
  delete: edit('delete', 'take it out of the cue file'),
  set: {
    usage: '<address> = <value...>',
    help: 'set control points; "wait S" and "fade S" may follow',
    parse: parseSet,
  },
  copyset: {
    usage: '<address> = <address...>',
    help: 'set the first points from the second',
    parse: (words) => {
      const [address, rest] = splitAtEquals(words);
      return { verb: 'copyset', address, from: addressOf(rest) };
    },
  },
  get: {
    usage: '<address...>',
    help: 'print control points',
    parse: (words) => ({ verb: 'get', address: addressOf(words) }),
  },
  status: {
    usage: '',
    help: "print each player's active and next cue",
    parse: () => ({ verb: 'status' }),
  },
};

export function parseOrder([first, ...words]: readonly Atom[]): Order {
  const name = oneOf(first, Object.keys(VERBS));
  const { usage, parse } = VERBS[name];
  try {
    const most = usage.includes('...') ? Infinity : (usage.match(/\S+/g)?.length ?? 0);
    if (words.length > most) throw new UserError(`"${words[most]}" is one word too many`);
    return parse(words);
  } catch (error) {
    if (!(error instanceof UserError) || error.fix) throw error;
    throw new UserError(error.message, `Write: ${name} ${usage}`);
  }
}
