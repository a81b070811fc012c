import { once } from 'node:events';
import net from 'node:net';
import { createInterface } from 'node:readline';
import { parseAtoms, type HostStatus } from 'periphon/sdk';

interface RunningHost {
  offset: number;
}

/** Sends lines over one TCP connection, and gives the arguments of the first answer. */
async function ask({ offset }: RunningHost, ...lines: string[]) {
  const socket = net.connect(15000 + offset, '127.0.0.1');
  await once(socket, 'connect');
  socket.end(lines.join('\n'));
  for await (const line of createInterface(socket)) return parseAtoms(line).slice(1);
  throw new Error(`no answer to ${lines.at(-1)}`);
}

/** What `periphon status --json` prints, once the host has taken the messages in `before`. */
export const status = async (host: RunningHost, ...before: string[]): Promise<HostStatus> =>
  JSON.parse(String((await ask(host, ...before, '/AM/Status'))[0]));

/** A control point's value. A boolean comes as 0 or 1. */
export const point = async (host: RunningHost, path: string) =>
  (await ask(host, `/AM/Get ${path}`))[1];
