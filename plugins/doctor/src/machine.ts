import { spawnSync } from 'node:child_process';
import dgram from 'node:dgram';
import { once } from 'node:events';
import fs from 'node:fs';

/** What the host asks of each UDP socket. */
export const WANTED_BUFFER = 4 * 2 ** 20;
/** The device's thread asks for this, and the others for less. */
const WANTED_PRIORITY = 5;

const CPUS = '/sys/devices/system/cpu/cpufreq';

/** What was measured. A field is undefined where the system does not tell. */
export interface Machine {
  readonly platform: NodeJS.Platform;
  readonly node: string;
  readonly realTime?: boolean;
  /** One for each group of CPUs. */
  readonly governors: readonly string[];
  /** In bytes, as is the disk. */
  readonly receiveBuffer?: number;
  readonly freeDisk?: number;
}

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** It is tried, since limits, capabilities and control groups each have a say. */
function mayRunInRealTime(): boolean | undefined {
  if (process.platform !== 'linux') return undefined;
  const { error, status } = spawnSync('chrt', ['--fifo', `${WANTED_PRIORITY}`, 'true']);
  return error ? undefined : status === 0;
}

function readGovernors(): string[] {
  const governorOf = (policy: string): string | undefined =>
    attempt(() => fs.readFileSync(`${CPUS}/${policy}/scaling_governor`, 'utf8').trim());
  return (attempt(() => fs.readdirSync(CPUS)) ?? []).flatMap((policy) => governorOf(policy) ?? []);
}

async function largestReceiveBuffer(): Promise<number | undefined> {
  const socket = dgram.createSocket('udp4');
  try {
    await once(socket.bind(0, '127.0.0.1'), 'listening');
    attempt(() => socket.setRecvBufferSize(WANTED_BUFFER));
    // Linux reports twice what it grants, to count its own bookkeeping.
    return socket.getRecvBufferSize() / (process.platform === 'linux' ? 2 : 1);
  } catch {
    return undefined;
  } finally {
    socket.close();
  }
}

export async function measureMachine(folder: string): Promise<Machine> {
  const disk = attempt(() => fs.statfsSync(folder));
  return {
    platform: process.platform,
    node: process.versions.node,
    realTime: mayRunInRealTime(),
    governors: readGovernors(),
    receiveBuffer: await largestReceiveBuffer(),
    freeDisk: disk && disk.bavail * disk.bsize,
  };
}
