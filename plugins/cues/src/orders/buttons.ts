// The `/cue/...` addresses. A button sends 1 as it is pressed and 0 as it is let go.
import { didYouMean, parseAtom, UserError, type Message } from 'periphon/sdk';
import type { Order, OrderReader, Reference } from '../service/index.js';
import { parseOrder } from '../verbs.js';

const PANIC_ADDRESS = '/cue/panic';

const FOR_THE_LIST = new Map<string, Order>([
  ['go', { verb: 'go', players: 1 }],
  ['next', { verb: 'moveby', count: 1, players: 1 }],
  ['prev', { verb: 'moveby', count: -1, players: 1 }],
  ['top', { verb: 'moveby', count: -Infinity, players: 1 }],
  ['stop', { verb: 'stop', players: 'all' }],
]);

const FOR_A_CUE = new Map<string, (cue: Reference) => Order>([
  ['start', (item) => ({ verb: 'recall', kind: 'cue', item, player: 1 })],
  ['stop', (cue) => ({ verb: 'stopcue', cue })],
  ['standby', (cue) => ({ verb: 'standby', cue, player: 1 })],
  ['track', (cue) => ({ verb: 'track', cue, player: 1 })],
]);

function orderAt(address: string): Order {
  const [, cue, verb = ''] = /^\/cue\/(?:(.+)\/)?([^/]*)$/.exec(address) ?? ([] as undefined[]);
  const order = cue ? FOR_A_CUE.get(verb)?.(parseAtom(cue)) : FOR_THE_LIST.get(verb);
  if (order) return order;
  const known = [
    ...[...FOR_THE_LIST.keys(), 'panic'].map((word) => `/cue/${word}`),
    ...[...FOR_A_CUE.keys()].map((word) => `/cue/${cue ?? '<id>'}/${word}`),
  ];
  throw new UserError(
    'nothing listens at this address',
    `${didYouMean(address, known)}Cues take ${known.join(', ')}.`,
  );
}

/** Undefined for a button that is let go, and for an address that is not below `/cue`. */
export const buttonOrder: OrderReader = ({ address, args }) => {
  if (address !== '/cue' && !address.startsWith('/cue/')) return undefined;
  if (address === PANIC_ADDRESS)
    return parseOrder(['panic', ...args.map((arg) => parseAtom(String(arg)))]);
  const order = orderAt(address);
  return parseAtom(String(args.at(0))) === 0 ? undefined : order;
};

/**
 * The argument of `/cue/panic` is its time, so a button would start a panic of 1 s and cut it short
 * as it is let go. Returns a test for that message: a 0 that comes next after a 1.
 */
export function panicReleases(): (message: Message) => boolean {
  let pressed = false;
  return ({ address, args }) => {
    if (address !== PANIC_ADDRESS) return false;
    const released = pressed && args[0] === 0;
    pressed = args[0] === 1;
    return released;
  };
}
