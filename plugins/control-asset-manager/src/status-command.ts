import net from 'node:net';
import { Command, InvalidArgumentError } from 'commander';
import { parseAtoms, printable, UserError, type HostStatus } from 'periphon/sdk';
import { TCP_TEXT } from './ports.js';
import { formatStatus } from './status-report.js';

const PATIENCE_MS = 5000;
const LONGEST_ANSWER = 16 * 1024 * 1024;

interface Options {
  readonly json?: boolean;
  readonly host: string;
  readonly port: number;
  readonly portOffset: number;
}

function wholeNumber(text: string): number {
  if (!/^[+-]?\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

function parseStatus(answer: string): HostStatus | undefined {
  const [address, json] = parseAtoms(answer.trim());
  try {
    const status = JSON.parse(String(json)) as HostStatus;
    return address === '/AM/Status' && Array.isArray(status.projects) ? status : undefined;
  } catch {
    return undefined;
  }
}

async function askStatus(host: string, port: number): Promise<HostStatus> {
  const place = `${host} port ${port}`;
  const socket = net.connect({ host, port, signal: AbortSignal.timeout(PATIENCE_MS) });
  socket.setEncoding('utf8').write('/AM/Status\n');
  let answer = '';
  try {
    for await (const text of socket as AsyncIterable<string>) {
      answer += text;
      if (text.includes('\n') || answer.length > LONGEST_ANSWER) break;
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== 'ECONNRESET' && code !== 'EPIPE') {
      const silence = code === 'ABORT_ERR' ? ` within ${PATIENCE_MS / 1000} s` : `: ${message}`;
      throw new UserError(
        `no host answers on ${place}${code === 'ECONNREFUSED' ? '' : silence}`,
        `Is \`periphon run\` running? Give the same --port-offset, or --port if its config moves ${TCP_TEXT.name}.`,
      );
    }
  }
  if (answer === '') {
    throw new UserError(
      `the host on ${place} closed the connection without an answer`,
      "If its config has an Allow list, add this machine's address.",
    );
  }
  const status = parseStatus(answer);
  if (!status) throw new UserError(`what answers on ${place} is not Periphon`);
  return status;
}

export async function statusCommand(argv: readonly string[]): Promise<number> {
  const options = new Command('periphon status')
    .description('Show the projects, load, latency, underruns and faults of a running host.')
    .option('--json', 'print one JSON object')
    .option('--host <address>', 'the machine to ask', '127.0.0.1')
    .option('--port <n>', `its ${TCP_TEXT.name} port`, wholeNumber, TCP_TEXT.port)
    .option('--port-offset <n>', 'the offset that the host was started with', wholeNumber, 0)
    .parse(argv, { from: 'user' })
    .opts<Options>();
  const port = options.port + options.portOffset;
  if (port < 1 || port > 65_535) {
    throw new UserError(`there is no port ${port}`, 'Ports run from 1 to 65535.');
  }
  const status = await askStatus(options.host, port);
  console.log(options.json ? JSON.stringify(status, null, 2) : printable(formatStatus(status)));
  return 0;
}
