import { spawn } from 'node:child_process';
import dgram from 'node:dgram';
import { once } from 'node:events';
import net from 'node:net';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseAtoms, type HostStatus } from 'periphon/sdk';
import { CLI } from './measure.js';

export const PORT_OFFSET = 14_100;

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
async function askStatus(): Promise<HostStatus> {
  const socket = net.connect(15000 + PORT_OFFSET, '127.0.0.1');
  socket.write('/AM/Status\n');
  const [line] = (await once(createInterface(socket), 'line')) as [string];
  socket.destroy();
  return JSON.parse(String(parseAtoms(line)[1])) as HostStatus;
}

export interface RunningHost {
  output(): string;
  send(packet: Buffer): void;
  status(): Promise<HostStatus>;
  stop(): Promise<void>;
}

/** Starts `periphon run`, and waits until it is playing. */
export async function runHost(
  show: string,
  device = 'none',
  env: NodeJS.ProcessEnv = {},
): Promise<RunningHost> {
  const offset = ['--port-offset', `${PORT_OFFSET}`];
  const child = spawn(process.execPath, [CLI, 'run', show, '--device', device, ...offset], {
    env: { ...process.env, ...env },
  });
  const exited = once(child, 'exit');
  process.on('exit', () => child.kill());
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
    output: () => output,
    send: (packet) => socket.send(packet),
    status: askStatus,
    async stop() {
      socket.close();
      child.kill();
      await exited;
    },
  };
}

/** Sends positions at a steady rate until the function that it returns is called, which counts them. */
export function streamPositions(
  host: RunningHost,
  sources: number,
  perSecond: number,
): () => number {
  const start = performance.now();
  let sent = 0;
  const timer = setInterval(() => {
    const elapsed = (performance.now() - start) / 1000;
    for (; sent < elapsed * perSecond; sent++) {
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
