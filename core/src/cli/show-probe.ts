import { setTimeout as sleep } from 'node:timers/promises';
import { ShowHost } from '../app/host.js';
import { findShowDevice, LiveShow } from '../app/live-show.js';
import { Status } from '../app/status.js';
import { OfflineClock } from '../control/offline-clock.js';
import { NO_DEVICE } from '../io/device/index.js';
import { Log } from '../io/log.js';
import { createCheckEngine } from '../runtime/check-engine.js';
import type { HostStatus, LogEntry, Rehearsal, Seconds, ShowProbe } from '../sdk/index.js';
import type { ShowConfig } from '../show/model.js';
import { openShow } from './open-show.js';

/** What a task logs or throws. */
async function logOf(task: (log: Log) => Promise<void>): Promise<LogEntry[]> {
  const log = new Log({ quiet: true });
  await task(log).catch(log.caught);
  return log.recent;
}

function openPorts(show: ShowConfig, portOffset?: number): Promise<LogEntry[]> {
  return logOf(async (log) => {
    const [clock, engine] = [new OfflineClock(show.sampleRate), createCheckEngine(log)];
    const host = new ShowHost({ mode: 'run', show, log, clock, engine, portOffset });
    try {
      await host.configure();
      await host.start();
    } finally {
      await host.stop();
    }
  });
}

async function rehearse(show: ShowConfig, duration: Seconds): Promise<Rehearsal> {
  const readings: HostStatus[] = [];
  const projects = show.projects.some(({ autoload }) => autoload)
    ? show.projects
    : show.projects.map((project, i) => ({ ...project, autoload: i === 0 }));
  const log = await logOf(async (log) => {
    const options = { device: NO_DEVICE, listen: false, state: false as const, strict: true };
    const live = await LiveShow.create({ ...show, projects }, log, options);
    const read = (): number => readings.push(live.host.resolve(Status).read());
    try {
      if (!(await live.start())) return;
      read();
      for (let left = duration; left > 0; left--) await sleep(1000 * Math.min(1, left)).then(read);
    } finally {
      await live.stop();
    }
  });
  return { readings, log };
}

export function probeShow(path: string): { show?: ShowProbe; log: LogEntry[] } {
  const reading = new Log({ quiet: true });
  const config = openShow(path, reading);
  if (!config || reading.counts.error > 0) return { log: reading.recent };
  const show: ShowProbe = {
    folder: config.folder,
    deviceName: config.device,
    async findDevice(device) {
      const log = new Log({ quiet: true });
      const found = await findShowDevice(config, log, { device }).catch(log.caught);
      return { device: found?.info, log: log.recent };
    },
    openPorts: (portOffset) => openPorts(config, portOffset),
    rehearse: (duration) => rehearse(config, duration),
  };
  return { show, log: reading.recent };
}
