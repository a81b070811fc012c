import { findProject, PLAYERS, WAIT_OR_FADE } from 'periphon-cues/service';
import type { Cues, Order, OrderReader, Players } from 'periphon-cues/service';
import { expectNumber, formatAtoms, UserError, withControlProject } from 'periphon/sdk';
import type { Atom, Host, Message } from 'periphon/sdk';
import { formatAddress, parseAddress, type AddressSet } from '../points/address.js';
import { toNamedPoint } from '../points/naming.js';
import { formatPoint, type Point, type Points } from '../points/points.js';

interface Context {
  readonly host: Pick<Host, 'log' | 'messages' | 'projects'>;
  readonly points: Points;
  readonly cues: Pick<Cues, 'addOrderReader' | 'points' | 'run' | 'transport'>;
}

type Handler = (context: Context, message: Message) => void;

/** Text from outside, made safe for one line of a log. */
const printable = (text: string): string => text.slice(0, 1000).replace(/\p{Cc}+/gu, ' ');

/** On the wire players count from 0, and the index after the last means all of them. */
function playersAt(index: Atom = 0): Players {
  const place = expectNumber(index, 'the player', { min: 0, max: PLAYERS, integer: true });
  return place === PLAYERS ? 'all' : place + 1;
}

export function addressIn(args: readonly Atom[]): AddressSet[] {
  if (typeof args[0] === 'string') return parseAddress(args[0]);
  throw new UserError('the address is missing', 'Send it first, as text: "Input 1 Level".');
}

/**
 * The points of an address. Tools ask for whole banks of 64 whatever the rig has, so those that do
 * not exist are only reported, unless none does.
 */
export function pointsFor(
  context: Omit<Context, 'cues'>,
  sets: readonly AddressSet[],
  message: Message,
): Point[] {
  const points = context.points.expand(sets);
  const missing = points.filter((point) => !context.points.exists(point));
  if (missing.length === points.length) context.points.declarationOf(missing[0]);
  if (missing.length > 0) {
    const more = missing.length > 1 ? ` and ${missing.length - 1} more` : '';
    const reason = `left out "${formatPoint(missing[0])}"${more}, which this show does not have`;
    context.host.messages.drop(message, reason);
  }
  return points;
}

const set =
  (timed: boolean): Handler =>
  (context, message) => {
    const { args } = message;
    const sets = addressIn(args);
    const wait = timed ? expectNumber(args[1], 'the wait', WAIT_OR_FADE) : 0;
    const fade = timed ? expectNumber(args[2], 'the fade', WAIT_OR_FADE) : 0;
    const points = pointsFor(context, sets, message).map(toNamedPoint);
    const label = fade > 0 ? printable(formatAddress(sets)) : '';
    context.cues.points.set(points, args.slice(timed ? 3 : 1), { wait, fade, label });
  };

/** Away from CueStation's port there are no blobs: the answer is text, or goes to the log. */
const get: Handler = (context, message) => {
  const { args, sender } = message;
  const points = pointsFor(context, addressIn(args), message);
  for (const point of points.filter((candidate) => context.points.exists(candidate))) {
    const [name, values] = [formatPoint(point), context.points.read(point)];
    const atoms = values.map((value) => (typeof value === 'boolean' ? Number(value) : value));
    const text = typeof values[0] === 'boolean' ? values[0] : formatAtoms(atoms);
    if (sender.reply) sender.reply('/got', [args.at(1) ?? '', name, ...atoms]);
    else context.host.log.info(`${name} = ${text}`);
  }
};

function recall(args: readonly Atom[]): Order {
  const type = expectNumber(args[0], 'the type (0 for a cue, 1 for a subcue)', {
    min: 0,
    max: 1,
    integer: true,
  });
  const item = typeof args[1] === 'string' ? args[1] : expectNumber(args[1], 'the ID');
  const player = expectNumber(args[2] ?? 0, 'the player', {
    min: 0,
    max: PLAYERS - 1,
    integer: true,
  });
  return { verb: 'recall', kind: type ? 'subcue' : 'cue', item, player: player + 1 };
}

/** The commands that the cues carry out. */
const ORDERS = new Map<string, (args: readonly Atom[]) => Order>([
  ['/go', ([player]) => ({ verb: 'go', players: playersAt(player) })],
  ['/stop', ([player = PLAYERS]) => ({ verb: 'stop', players: playersAt(player) })],
  [
    '/moveby',
    ([by, player]) => {
      const count = expectNumber(by, 'the count', { integer: true });
      return { verb: 'moveby', count, players: playersAt(player) };
    },
  ],
  ['/recall', recall],
]);

const orderIn: OrderReader = ({ address, args }) => ORDERS.get(address)?.(args);

const obey: Handler = ({ cues }, message) => {
  const order = orderIn(message);
  // `/stop 127` stops the players, and only `/stop` alone is the master stop.
  if (order?.verb === 'stop' && message.args.length > 0) cues.transport.stop(order.players);
  else if (order) cues.run(order);
};

/** Levels 1 and 2 are errors, but they are a client's and not the host's, so they only warn. */
const log: Handler = ({ host }, { args, sender }) => {
  const leveled = typeof args[0] === 'number';
  const level = leveled ? expectNumber(args[0], 'the level', { min: 1, max: 6, integer: true }) : 4;
  const words = args.slice(leveled ? 1 : 0);
  if (words.length === 0) throw new UserError('the text is missing');
  const prefix = ['critical error: ', 'error: ', '', '', 'debug: ', 'trace: '][level - 1];
  host.log[level <= 3 ? 'warn' : 'info'](`${sender.name}: ${prefix}${printable(words.join(' '))}`);
};

const python: Handler = ({ host }, { args, sender }) => {
  const text = args.at(-1);
  if (typeof text !== 'string') throw new UserError('the text is missing', 'Send a slot and text.');
  host.messages.send({
    address: `${findProject(host.projects, undefined).base}/python`,
    args: [text],
    sender,
  });
};

/** The protocol in the text form that every port, score and cue can use. */
const COMMANDS: Readonly<Record<string, Handler>> = {
  ...Object.fromEntries([...ORDERS.keys()].map((address) => [address, obey])),
  '/set': set(false),
  '/setblock': set(false),
  '/setwf': set(true),
  '/setblockwf': set(true),
  '/get': get,
  '/getblock': get,
  '/ping': (_, { args, sender }) => sender.reply?.('/pong', args),
  '/log': log,
  '/python': python,
};

/** Runs a command now, or after the control project if that is loading, so that order is kept. */
export function inTurn(host: Context['host'], message: Message, command: () => void): void {
  if (host.projects.control?.state === 'loading') withControlProject(host, message, command);
  else command();
}

export function routeCommands(context: Context): void {
  context.cues.addOrderReader(orderIn);
  for (const [address, handler] of Object.entries(COMMANDS)) {
    context.host.messages.route(address, (message) => {
      if (message.address !== address) throw new UserError(`there is nothing below ${address}`);
      inTurn(context.host, message, () => handler(context, message));
    });
  }
}
