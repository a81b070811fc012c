import { ShowHost } from '../app/host.js';
import { OfflineClock } from '../control/offline-clock.js';
import type { Log } from '../io/log.js';
import { HostHooks } from '../kernel/hooks.js';
import { createCheckEngine } from '../runtime/check-engine.js';
import { openShow } from './open-show.js';
import { describeProject, describeShow } from './signal-path.js';
import { unfedSubwoofers } from './unfed-subwoofers.js';

/** Builds every project, and logs what is wrong. Gives the signal path, if the show can be read. */
export async function checkShow(path: string, log: Log): Promise<string[] | undefined> {
  const show = openShow(path, log);
  if (!show) return undefined;
  // A faulty show holds stand-ins for what could not be read, and they would mislead.
  const summary = log.counts.error > 0 ? [] : [describeShow(show)];

  const host = new ShowHost({
    mode: 'check',
    show,
    log,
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
  // A project that could not be built may be the one that feeds them.
  if (log.counts.error === 0)
    unfedSubwoofers(host.projects.all.flatMap(({ build }) => build ?? [])).forEach(log.warn);
  const projects = host.projects.all.flatMap((project) => {
    if (!project.build) return [];
    const lines: string[] = [];
    host.resolve(HostHooks).projectSummary.call({ project: project.info(), lines });
    return [describeProject(show.folder, project.build), ...lines].join('\n  ');
  });
  await host.stop();
  return [...summary, ...projects];
}
