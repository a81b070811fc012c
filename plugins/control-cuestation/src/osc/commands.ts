import { expectNumber, parseAtom, toProblem, UserError, withControlProject } from 'periphon/sdk';
import type { Atom, Message } from 'periphon/sdk';
import { PLAYERS } from '../cues/model.js';
import type { Desk } from '../desk.js';
import { parseOrder, WAIT_OR_FADE, type Players } from '../do/orders.js';
import { describePoint, printable } from '../do/run-order.js';
import { formatAddress, parseAddress, type AddressSet } from '../points/address.js';
import { formatPoint, type Point } from '../points/points.js';

type Handler = (desk: Desk, message: Message) => void;

/** How many lines of an answer to `/do` go in one message. */
const LINES_PER_REPLY = 50;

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
export function pointsFor(desk: Desk, sets: readonly AddressSet[], message: Message): Point[] {
  const points = desk.points.expand(sets);
  const missing = points.filter((point) => !desk.points.exists(point));
  if (missing.length === points.length) desk.points.declarationOf(missing[0]);
  if (missing.length > 0) {
    const more = missing.length > 1 ? ` and ${missing.length - 1} more` : '';
    const reason = `left out "${formatPoint(missing[0])}"${more}, which this show does not have`;
    desk.host.messages.drop(message, reason);
  }
  return points;
}

const set =
  (timed: boolean): Handler =>
  (desk, message) => {
    const { args } = message;
    const sets = addressIn(args);
    const wait = timed ? expectNumber(args[1], 'the wait', WAIT_OR_FADE) : 0;
    const fade = timed ? expectNumber(args[2], 'the fade', WAIT_OR_FADE) : 0;
    const writes = desk.points.prepare(pointsFor(desk, sets, message), args.slice(timed ? 3 : 1));
    desk.transport.write(writes, wait, fade, fade > 0 ? printable(formatAddress(sets)) : '');
  };

/** Away from CueStation's port there are no blobs: the answer is text, or goes to the log. */
const get: Handler = (desk, message) => {
  const { args, sender } = message;
  const points = pointsFor(desk, addressIn(args), message);
  for (const point of points.filter((candidate) => desk.points.exists(candidate))) {
    const values = desk.points.read(point).map((v) => (typeof v === 'boolean' ? Number(v) : v));
    if (sender.reply) sender.reply('/got', [args.at(1) ?? '', formatPoint(point), ...values]);
    else desk.host.log.info(describePoint(desk, point));
  }
};

const recall: Handler = ({ transport }, { args }) => {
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
  transport.player(player + 1).recall(type ? 'subcue' : 'cue', item);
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

const python: Handler = ({ host, points }, { args, sender }) => {
  const text = args.at(-1);
  if (typeof text !== 'string') throw new UserError('the text is missing', 'Send a slot and text.');
  host.messages.send({ address: `${points.project(undefined).base}/python`, args: [text], sender });
};

const order: Handler = (desk, { args, sender }) => {
  try {
    const lines = desk.run(parseOrder(args.map((arg) => parseAtom(String(arg)))));
    if (!sender.reply) return lines.forEach((line) => desk.host.log.info(line));
    while (lines.length > 0) sender.reply('/said', lines.splice(0, LINES_PER_REPLY));
    sender.reply('/done', []);
  } catch (error) {
    const { message, fix = '' } = toProblem(error);
    sender.reply?.('/refused', [message, fix]);
    throw error;
  }
};

/** The protocol in the text form that every port, score and cue can use. */
const COMMANDS: Readonly<Record<string, Handler>> = {
  '/go': ({ transport }, { args }) => transport.go(playersAt(args[0])),
  '/stop': ({ transport }, { args }) =>
    args.length === 0 ? transport.masterStop() : transport.stop(playersAt(args[0])),
  '/moveby': ({ transport }, { args }) =>
    transport.moveBy(expectNumber(args[0], 'the count', { integer: true }), playersAt(args[1])),
  '/recall': recall,
  '/set': set(false),
  '/setblock': set(false),
  '/setwf': set(true),
  '/setblockwf': set(true),
  '/get': get,
  '/getblock': get,
  '/ping': (_, { args, sender }) => sender.reply?.('/pong', args),
  '/log': log,
  '/python': python,
  '/do': order,
};

/** Runs a command now, or after the control project if that is loading, so that order is kept. */
export function inTurn({ host }: Desk, message: Message, command: () => void): void {
  if (host.projects.control?.state === 'loading') withControlProject(host, message, command);
  else command();
}

export function routeCommands(desk: Desk): void {
  for (const [address, handler] of Object.entries(COMMANDS)) {
    desk.host.messages.route(address, (message) => {
      if (message.address !== address) throw new UserError(`there is nothing below ${address}`);
      inTurn(desk, message, () => handler(desk, message));
    });
  }
}
