import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { ShowHost } from '../app/host.js';
import { OfflineClock } from '../control/offline-clock.js';
import { Log } from '../io/log.js';
import { HostHooks } from '../kernel/hooks.js';
import { createCheckEngine } from '../runtime/check-engine.js';
import { formatProblem, type LogEntry, type Origin } from '../sdk/index.js';
import { isFile } from '../show/disk.js';
import type { ShowConfig } from '../show/model.js';
import { openShow } from './open-show.js';
import { describeProject, describeShow } from './signal-path.js';
import { unfedSubwoofers } from './unfed-subwoofers.js';

/** A faulty file of this size is read only once, to keep its refusal quick and small. */
const HUGE_BYTES = 1024 * 1024;

function isHuge({ folder }: ShowConfig, origin: Origin | undefined): boolean {
  const file = origin && resolve(folder, origin.file);
  return (
    file !== undefined &&
    isFile(file) &&
    (statSync(file, { throwIfNoEntry: false })?.size ?? 0) > HUGE_BYTES
  );
}

/** A log that passes on each entry, and whether it is new to `found`. */
function relay(found: Set<string>, pass: (entry: LogEntry, isNew: boolean) => void): Log {
  return new (class extends Log {
    override write(...given: Parameters<Log['write']>): void {
      super.write(...given);
      const entry = this.recent[this.recent.length - 1];
      const text = formatProblem(entry);
      pass(entry, !found.has(text));
      found.add(text);
    }
  })({ quiet: true });
}

async function load(show: ShowConfig, log: Log, tolerant = false): Promise<ShowHost> {
  const host = new ShowHost({
    mode: 'check',
    show,
    log,
    tolerant,
    clock: new OfflineClock(show.sampleRate),
    engine: createCheckEngine(log),
  });
  await host.configure();
  // In the order of a show, where the first to load is the control project.
  for (const { base } of [...show.projects].sort(
    (a, b) => Number(b.autoload) - Number(a.autoload),
  )) {
    await host.projects.load(base).catch(log.caught);
  }
  await host.start();
  return host;
}

/** Builds every project, and logs what is wrong. Gives the signal path, if the show can be read. */
export async function checkShow(path: string, log: Log): Promise<string[] | undefined> {
  const show = openShow(path, log);
  if (!show) return undefined;
  // A faulty show holds stand-ins for what could not be read, and they would mislead.
  const summary = log.counts.error > 0 ? [] : [describeShow(show)];

  const found = new Set<string>();
  let blamesHugeFile = false;
  const first = relay(found, (entry) => {
    log.write(entry.level, entry);
    blamesHugeFile ||= entry.level === 'error' && isHuge(show, entry.origin);
  });
  const host = await load(show, first);
  // A project that could not be built may be the one that feeds them.
  if (log.counts.error === 0)
    unfedSubwoofers(host.projects.all.flatMap(({ build }) => build ?? [])).forEach(log.warn);
  const projects = host.projects.all.flatMap((project) => {
    if (!project.build) return [];
    const lines: string[] = [];
    host.resolve(HostHooks).projectSummary.call({ project: project.info(), lines });
    return [describeProject(show.folder, project.build), ...lines].join('\n  ');
  });
  const isAnyUnbuilt = host.projects.all.some(({ build }) => !build);
  await host.stop();
  // Cues are held against their project only once it is built, so stand in for its faulty sources.
  if (isAnyUnbuilt && !blamesHugeFile) {
    const more = relay(
      found,
      (entry, isNew) => isNew && entry.level === 'error' && log.error(entry),
    );
    await (await load(show, more, true)).stop();
  }
  return [...summary, ...projects];
}
