import { execFileSync, spawn } from 'node:child_process';
import dgram from 'node:dgram';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseAtoms, type Atom, type HostStatus } from 'periphon/sdk';
import { CLI } from './measure.js';

export const PORT_OFFSET = Number(process.env.PERIPHON_BENCH_OFFSET ?? 14_100);

/** In seconds. */
const MOST_ARREARS = 0.05;

function oscString(text: string): Buffer {
  return Buffer.from(text.padEnd((text.length + 4) & ~3, '\0'));
}

export function oscMessage(address: string, ...args: readonly (number | string)[]): Buffer {
  const tags = args.map((arg) => (typeof arg === 'number' ? 'f' : 's')).join('');
  const values = args.map((arg) =>
    typeof arg === 'number' ? Buffer.from(Float32Array.of(arg).buffer).reverse() : oscString(arg),
  );
  return Buffer.concat([oscString(address), oscString(`,${tags}`), ...values]);
}

/** Not through `periphon status`: starting a process would disturb what is being measured. */
async function ask(lines: string): Promise<Atom[]> {
  const socket = net.connect(15000 + PORT_OFFSET, '127.0.0.1');
  socket.write(`${lines}\n`);
  const [line] = (await once(createInterface(socket), 'line')) as [string];
  socket.destroy();
  return parseAtoms(line).slice(1);
}

export interface RunningHost {
  readonly pid?: number;
  output(): string;
  send(packet: Buffer): void;
  status(): Promise<HostStatus>;
  /** Sends text messages, and gives the arguments of the first answer. */
  ask(lines: string): Promise<Atom[]>;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

/** Starts `periphon run`, and waits until it is playing. */
export async function runHost(
  show: string,
  device = 'none',
  env: NodeJS.ProcessEnv = {},
  flags: readonly string[] = [],
): Promise<RunningHost> {
  const more = ['--port-offset', `${PORT_OFFSET}`, ...flags];
  const child = spawn(process.execPath, [CLI, 'run', show, '--device', device, ...more], {
    env: { ...process.env, ...env },
  });
  const exited = once(child, 'exit');
  const end = (): void => void child.kill();
  process.on('exit', end);
  child.on('exit', () => process.off('exit', end));
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text: Buffer) => (output += text.toString()));
  while (!/\bready\b/.test(output)) {
    if (child.exitCode !== null) throw new Error(`periphon run failed:\n${output}`);
    await sleep(50);
  }
  const socket = dgram.createSocket('udp4');
  await new Promise<void>((resolve) => socket.connect(15003 + PORT_OFFSET, '127.0.0.1', resolve));
  return {
    pid: child.pid,
    output: () => output,
    send: (packet) => socket.send(packet),
    status: async () => JSON.parse(String((await ask('/AM/Status'))[0])) as HostStatus,
    ask,
    async stop(signal) {
      socket.close();
      child.kill(signal);
      await exited;
    },
  };
}

/** Of the host and its engine together: seconds of CPU so far, and the most megabytes resident. */
export async function usage(host: RunningHost): Promise<{ cpu: number; memory: number }> {
  const ticks = Number(execFileSync('getconf', ['CLK_TCK']));
  const total = { cpu: 0, memory: 0 };
  for (const pid of [host.pid, (await host.status()).enginePid]) {
    const read = (name: string): string => fs.readFileSync(`/proc/${pid}/${name}`, 'utf8');
    const [user, system] = read('stat').split(') ')[1].split(' ').slice(11, 13).map(Number);
    total.cpu += (user + system) / ticks;
    total.memory += Number(/VmHWM:\s*(\d+)/.exec(read('status'))?.[1]) / 1024;
  }
  return total;
}

/** Sends positions at a steady rate until the function that it returns is called, which counts them. */
export function streamPositions(
  host: RunningHost,
  sources: number,
  perSecond: number,
): () => number {
  const start = performance.now();
  let [sent, skipped] = [0, 0];
  const timer = setInterval(() => {
    const elapsed = (performance.now() - start) / 1000;
    // A sender that was held up must not make up for it in a flood.
    skipped = Math.max(skipped, (elapsed - MOST_ARREARS) * perSecond - sent);
    for (; sent + skipped < elapsed * perSecond; sent++) {
      const source = sent % sources;
      host.send(
        oscMessage(
          `/P1/source/${source + 1}/aed`,
          ((72 * elapsed + (360 * source) / sources) % 360) - 180,
          (source * 7) % 80,
          1,
        ),
      );
    }
  }, 2);
  return () => {
    clearInterval(timer);
    return sent;
  };
}
