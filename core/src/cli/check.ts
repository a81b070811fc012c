import { Command } from 'commander';
import { OfflineClock } from '../control/offline-clock.js';
import { ShowHost } from '../app/host.js';
import { Log } from '../io/log.js';
import { createCheckEngine } from '../runtime/check-engine.js';
import { openShow } from './open-show.js';
import { describeProject, describeShow } from './signal-path.js';

const counted = (count: number, word: string): string =>
  `${count} ${word}${count === 1 ? '' : 's'}`;

export default async function check(argv: readonly string[]): Promise<number> {
  const command = new Command('periphon check')
    .description('Build every project of a show without playing it, and print its signal path.')
    .argument('[show]', "the show's folder", '.')
    .parse([...argv], { from: 'user' });
  const log = new Log();
  const show = openShow(command.processedArgs[0] as string, log);
  if (!show) return 1;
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
  const projects = host.projects.all.flatMap(({ build }) =>
    build ? describeProject(show.folder, build) : [],
  );
  await host.stop();

  const { error, warning } = log.counts;
  const verdict = error > 0 ? counted(error, 'error') : 'OK';
  console.log(
    [
      ...summary,
      ...projects,
      warning > 0 ? `${verdict}, ${counted(warning, 'warning')}` : verdict,
    ].join('\n\n'),
  );
  return error > 0 ? 1 : 0;
}
