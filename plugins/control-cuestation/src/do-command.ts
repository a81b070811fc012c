import { createRequire } from 'node:module';
import net from 'node:net';
import { Command, InvalidArgumentError } from 'commander';
import { parseOrder, VERBS } from 'periphon-cues/verbs';
import { parseAtom, parseAtoms, printable, UserError } from 'periphon/sdk';
import { PORT } from './osc/port.js';

const ANSWER_MS = 10_000;

interface Packet {
  readonly address: string;
  readonly args: readonly string[];
}

/** The part of the `osc` package that we use; it has no types. */
const osc = createRequire(import.meta.url)('osc/src/osc.js') as {
  writeMessage(message: Packet): Uint8Array;
  readMessage(bytes: Uint8Array, options: { unpackSingleArgs: false }): Packet;
};

function framed(message: Packet): Buffer {
  const packet = osc.writeMessage(message);
  const length = Buffer.alloc(4);
  length.writeUInt32BE(packet.length);
  return Buffer.concat([length, packet]);
}

async function* packetsFrom(socket: net.Socket): AsyncGenerator<Packet> {
  let unread = Buffer.alloc(0);
  for await (const chunk of socket) {
    unread = Buffer.concat([unread, chunk as Buffer]);
    while (unread.length >= 4 && unread.length >= 4 + unread.readUInt32BE()) {
      const end = 4 + unread.readUInt32BE();
      yield osc.readMessage(new Uint8Array(unread.subarray(4, end)), { unpackSingleArgs: false });
      unread = unread.subarray(end);
    }
  }
}

/** Sends `/do`, and prints each `/said` until `/done` or `/refused` ends the answer. */
async function ask(host: string, port: number, words: readonly string[]): Promise<void> {
  const socket = net.connect(port, host);
  socket.setTimeout(ANSWER_MS, () => socket.destroy(new Error('timed out')));
  socket.write(framed({ address: '/do', args: words }));
  let last: Packet | undefined;
  let cause = 'the connection was closed';
  try {
    for await (last of packetsFrom(socket)) {
      if (last.address !== '/said') break;
      console.log(printable(last.args.join('\n')));
    }
  } catch (error) {
    cause = (error as NodeJS.ErrnoException).code ?? (error as Error).message;
  }
  if (last?.address === '/done') return;
  if (last?.address === '/refused') throw new UserError(last.args[0], last.args[1] || undefined);
  throw new UserError(
    `no answer from ${host} on port ${port}: ${cause}`,
    'Is `periphon run` running there? Give the same --port-offset as it has.',
  );
}

function wholeNumber(text: string): number {
  if (/^[+-]?\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number.');
}

function verbTable(): string {
  const rows = Object.entries(VERBS).map(([verb, { usage, help }]) => [`${verb} ${usage}`, help]);
  const width = Math.max(...rows.map(([usage]) => usage.length));
  return rows.map(([usage, help]) => `  ${usage.padEnd(width)}  ${help}`).join('\n');
}

export async function doCommand(argv: readonly string[]): Promise<number> {
  const program = new Command('periphon do')
    .description('Run cues and set control points on a running show. Exits 1 on a refusal.')
    .argument('<verb...>', 'one of the verbs below, and its arguments')
    .option('--host <address>', 'the machine that runs the show', '127.0.0.1')
    .option('--port <port>', 'its CueStation port', wholeNumber, PORT)
    .option('--port-offset <n>', 'the offset that the show was started with', wholeNumber, 0)
    // So that a value such as -inf is not taken for an option.
    .allowUnknownOption()
    .showHelpAfterError()
    .addHelpText(
      'after',
      `\nVerbs:\n${verbTable()}\n\nExample:\n  periphon do set Output 1-8 Level = -6 fade 3`,
    )
    .parse([...argv], { from: 'user' });
  const options = program.opts<{ host: string; port: number; portOffset: number }>();
  const unknown = program.args.find((word) => /^--[a-z]/.test(word));
  if (unknown) throw new UserError(`there is no option ${unknown}`, 'See `periphon do --help`.');
  // csdo takes the server's address first.
  const [host, ...given] = net.isIP(program.args[0])
    ? program.args
    : [options.host, ...program.args];
  const words = given.length === 1 ? parseAtoms(given[0]).map(String) : given;
  const port = options.port + options.portOffset;
  if (port < 1 || port > 65535) throw new UserError(`there is no port ${port}`);
  parseOrder(words.map(parseAtom));
  await ask(host, port, words);
  return 0;
}
