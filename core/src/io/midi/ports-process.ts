// The child process that holds one MIDI system's ports, or lists them.
import { setTimeout as sleep } from 'node:timers/promises';
import { monotonicMs } from '../../control/monotonic.js';
import { LIMITS, toProblem, UserError, type MidiPorts } from '../../sdk/index.js';
import { importOnce } from '../plugin-set.js';
import { PortKeeper } from './keeper.js';
import { fullName, type PortJob, type PortNews, type PortRequest } from './systems.js';

/** Shorter than a USB device takes to come back, so that no unplugging goes unseen. */
const LOOK_MS = 250;
const RETRY_MS = 1000;

const { system, device, ports: wanted } = JSON.parse(process.argv[2]) as PortJob;
const tell = (news: PortNews): Promise<unknown> =>
  new Promise((resolve) => process.send?.(news, resolve));
const end = (): void => void process.kill(process.pid, 'SIGKILL');

async function start(): Promise<MidiPorts> {
  const open = (await importOnce(system.plugin, 0)).midiSystems?.[system.name];
  if (typeof open === 'function') return open(device);
  throw new UserError(`the plugin ${system.plugin.name} has no MIDI system "${system.name}"`);
}

async function keep(requests: readonly PortRequest[]): Promise<void> {
  /** By port, the bytes since the last look, and the messages that were too many. */
  const traffic = new Map<string, { bytes: number; dropped: number }>();
  const receive = (name: string, bytes: Uint8Array): void => {
    const port = fullName(system, name);
    const count = traffic.get(port) ?? { bytes: 0, dropped: 0 };
    traffic.set(port, count);
    const tooMuch = count.bytes + bytes.length > (LIMITS.midiBytesPerSecond * LOOK_MS) / 1000;
    if (tooMuch || bytes.length > LIMITS.midiBytes) return void count.dropped++;
    count.bytes += bytes.length;
    void tell({ type: 'message', port, bytes: [...bytes], time: monotonicMs() });
  };
  const fail = (error: unknown): Promise<unknown> =>
    tell({ type: 'states', states: requests.map(() => ({ problem: toProblem(error) })) });

  let keeper: PortKeeper | undefined;
  process.on('message', (bytes: number[]) => keeper?.send(Uint8Array.from(bytes)));
  process.prependListener('disconnect', () => keeper?.close());
  while (!keeper) {
    try {
      keeper = new PortKeeper(await start(), requests, receive);
    } catch (error) {
      await Promise.all([fail(error), sleep(RETRY_MS)]);
    }
  }
  try {
    for (; ; await sleep(LOOK_MS)) {
      await tell({ type: 'states', states: keeper.look() });
      for (const [port, { dropped: count }] of traffic)
        if (count > 0) void tell({ type: 'dropped', port, count });
      traffic.clear();
    }
  } catch (error) {
    await fail(error);
    end();
  }
}

// A stop reaches this process too, while the host still has notes to end.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
process.on('disconnect', end);
if (wanted) await keep(wanted);
else {
  const listing = start().then((ports) => {
    const names = ports.list();
    ports.close?.();
    return names;
  });
  await tell({ type: 'list', names: await listing.catch(() => undefined) });
}
