import { Command, Option } from 'commander';
import fs from 'node:fs';
import path from 'node:path';
import { DocumentService } from '../app/document-service.js';
import { LiveShow, type LiveOptions } from '../app/live-show.js';
import { expectWavName } from '../app/own-files.js';
import { Router } from '../app/router.js';
import { Status } from '../app/status.js';
import { NO_DEVICE } from '../io/device/index.js';
import { Log } from '../io/log.js';
import { toProblem, UserError } from '../sdk/index.js';
import { isFolder } from '../show/disk.js';
import type { ShowConfig } from '../show/model.js';
import { SHOW_FILES } from '../show/show.js';
import { nextStart, type Start } from './next-start.js';
import {
  openScore,
  openShow,
  portOffsetOption,
  withShowOptions,
  type ShowOptions,
} from './open-show.js';

interface Options extends ShowOptions, Omit<LiveOptions, 'score'> {
  readonly log: 'text' | 'json';
}

type Ending = string | Start | undefined;

/** Found now, and not once the show has begun. */
function checkWritable(file: string): void {
  expectWavName(file);
  try {
    if (fs.statSync(file, { throwIfNoEntry: false })?.isDirectory())
      throw new Error('it is a folder');
    fs.accessSync(fs.existsSync(file) ? file : path.dirname(path.resolve(file)), fs.constants.W_OK);
  } catch (error) {
    throw new UserError(
      `cannot record to ${file}: ${toProblem(error).message}`,
      'Name a file in a folder that exists.',
    );
  }
}

/** A show that exists does not wait for the templates to be imported. */
async function fillIfEmpty(folder: string, log: Log): Promise<void> {
  if (!isFolder(folder) || SHOW_FILES.some((name) => fs.existsSync(path.join(folder, name))))
    return;
  const { startShowIfEmpty } = await import('./init/write-show.js');
  if (await startShowIfEmpty(folder))
    log.info('the folder was empty, so it now holds a new show. Open the console to build it');
}

function announce(live: LiveShow, log: Log, { headphones }: LiveOptions): void {
  if (live.host.projects.active.length === 0)
    log.info(
      `no project is loaded yet. ${live.host.resolve(Router).advice('load', '<base>')}, use the console, or mark one \`autoload\``,
    );
  const { name, outputs } = live.device;
  const where = name === NO_DEVICE ? 'the timer clock, with no sound device' : `"${name}"`;
  const { latency, problems } = live.host.resolve(Status).read();
  const broken =
    problems.length > 0 ? `; but ${problems.map(({ effect }) => effect).join('; ')}` : '';
  log.info(
    `ready: ${outputs} outputs${headphones ? ' for headphones' : ''} on ${where}, ${live.host.show.config.sampleRate} Hz, ${latency.toFixed(0)} ms of latency${broken}`,
  );
}

/** Plays until SIGINT or SIGTERM, through any restarts, and returns the exit code. */
export async function playShow(
  show: ShowConfig,
  log: Log,
  options: LiveOptions,
  onReady?: () => void,
): Promise<number> {
  const stopped = new Promise<string>((resolve) =>
    ['SIGINT', 'SIGTERM'].forEach((signal) => process.on(signal, () => resolve(signal))),
  );
  // A plugin's stray timer or promise must not stop the show.
  process.on('uncaughtException', log.caught).on('unhandledRejection', log.caught);
  let documents: DocumentService | undefined;

  /** Gives the signal that ended it, or the start that is to follow. Undefined if it did not start. */
  async function play(start: Start, device = start.options.device): Promise<Ending> {
    let follow: (next: Start) => void;
    const restarted = new Promise<Start>((resolve) => (follow = resolve));
    const restart = async (): Promise<void> => follow(await nextStart(start, log));
    const live = await LiveShow.create(start.show, log, { ...start.options, device, restart });
    const earlier = documents;
    documents = live.host.resolve(DocumentService);
    if (earlier) documents.takeOver(earlier);
    try {
      if (!(await live.start())) return undefined;
      announce(live, log, start.options);
      if (!earlier) onReady?.();
      const ending = await Promise.race([stopped, restarted]);
      log.info(`${typeof ending === 'string' ? ending : 'restarting'}: fading out`);
      return ending;
    } finally {
      await live.stop();
    }
  }

  try {
    let ending = await play({ show, options });
    while (typeof ending === 'object') {
      const next = ending;
      ending = await play(next).catch((error: unknown) => void log.caught(error));
      if (ending !== undefined) continue;
      // Whoever asked may have no terminal, and needs the console to choose another device.
      log.warn('the restart failed, so the show starts with no sound device');
      ending = await play(next, NO_DEVICE);
    }
    return ending === undefined ? 1 : 0;
  } finally {
    // Whatever a plugin has left open must not keep the process alive.
    setTimeout(() => process.exit(), 500).unref();
  }
}

export default async function run(argv: readonly string[]): Promise<number> {
  const command = withShowOptions(new Command('periphon run'))
    .description('Play a show on a sound device, under network control, until it is stopped.')
    .option(
      '--device <name>',
      "as `periphon devices` lists it, or `none` for a timer; by default the show's Device, or the system's",
    )
    .option('--record <file>', 'write the outputs to a WAV file as well')
    .option('--record-score <file>', 'write the messages that arrive to a score')
    .addOption(portOffsetOption())
    .option('--watch', "reload when a config or a plugin's code changes")
    .option('--strict', 'refuse to start if a project, a source or a cue file is broken')
    .option('--resume', 'go on from the state of the last run')
    .option(
      '--state <file>',
      'where that state is kept; by default .periphon/state.json in the show',
    )
    .addOption(
      new Option('--log <format>', 'json writes one object a line')
        .choices(['text', 'json'])
        .default('text'),
    )
    .parse([...argv], { from: 'user' });
  const options = command.opts<Options>();
  const log = new Log({ json: options.log === 'json', timed: true });
  const folder = command.processedArgs[0] as string;
  await fillIfEmpty(folder, log).catch(log.caught);
  const show = openShow(folder, log);
  const lines = openScore(options.score, log);
  if (!show || log.counts.error > 0) return 1;
  try {
    if (options.record !== undefined) checkWritable(options.record);
    return await playShow(show, log, {
      ...options,
      headphones: options.headphones || options.hrtf !== undefined,
      score: lines && { lines, label: String(options.score) },
    });
  } catch (error) {
    log.caught(error);
    return 1;
  }
}
