import { Command } from 'commander';
import fs from 'node:fs';
import { planDuties } from '../app/duties.js';
import { Faults } from '../app/faults.js';
import { ShowHost, systemSetup } from '../app/host.js';
import { claimOutput, expectWavName, refuseToReplace } from '../app/own-files.js';
import { Router } from '../app/router.js';
import { ScoreDeck } from '../app/scores.js';
import { OfflineClock } from '../control/offline-clock.js';
import { lengthOf } from '../control/playback.js';
import { hardwareOutputs } from '../engine/output-stage.js';
import { nextEdge } from '../engine/time.js';
import { Log } from '../io/log.js';
import type { SoundFile } from '../io/sound/reader.js';
import { WavWriter } from '../io/sound/wav-writer.js';
import { HostHooks } from '../kernel/hooks.js';
import { OfflineEngine } from '../runtime/offline-engine.js';
import { openInput, RenderFiles } from '../runtime/render-files.js';
import { BLOCK_FRAMES, UserError, type Frames, type Seconds } from '../sdk/index.js';
import type { Score } from '../show/score.js';
import { guardRender } from './guard-render.js';
import {
  numberOption,
  openScore,
  speltOnDisk,
  openShow,
  withShowOptions,
  type ShowOptions,
} from './open-show.js';
import { ProgressBar } from './progress.js';

/** For a show with nothing to say how long it is. */
const DEFAULT_DURATION: Seconds = 10;
const SCORE_TAIL: Seconds = 1;
/** A slip in a score's time must not fill the disk. */
const MOST_UNASKED_HOURS = 24;
/** Nor must cues that keep setting each other off. */
const MOST_OVERTIME: Seconds = 3600;

interface Options extends ShowOptions {
  readonly out: string;
  readonly duration?: Seconds;
  readonly input?: string;
  readonly rate?: number;
}

/** The input's length, or else whatever ends last of the score and the files that have an end. */
function naturalLength(
  { projects, show }: ShowHost,
  score: Score | undefined,
  input?: SoundFile,
): Frames {
  if (input) return input.frames;
  const { sampleRate } = show.format;
  const ends = projects.all
    .flatMap(({ build }) => build?.spec.sources ?? [])
    .flatMap(({ stream, play = {}, autoplay }) =>
      stream && autoplay ? [lengthOf(stream, play, sampleRate)] : [],
    )
    .filter(Number.isFinite)
    .concat(score?.end === undefined ? [] : Math.round((score.end + SCORE_TAIL) * sampleRate));
  const length = ends.length > 0 ? Math.max(...ends) : DEFAULT_DURATION * sampleRate;
  const hours = length / sampleRate / 3600;
  if (hours <= MOST_UNASKED_HOURS) return length;
  throw new UserError(
    `the score and the files would make a render of ${Math.ceil(hours)} hours`,
    `Look at the score's times, which are in seconds, and at loop counts. Past ${MOST_UNASKED_HOURS} hours, give --duration.`,
  );
}

/** Has a render go on for as long as plugins say that sound is still to come. */
function allowOvertime(host: ShowHost, clock: OfflineClock, files: RenderFiles): void {
  const most = files.length + MOST_OVERTIME * clock.sampleRate;
  const ask = (): void => {
    const ending = { until: clock.now };
    host.resolve(HostHooks).renderEnding.call(ending);
    if (!(ending.until > clock.now)) return;
    files.length = Math.min(Math.ceil(ending.until + SCORE_TAIL * clock.sampleRate), most);
    if (files.length < most) clock.at(files.length, ask);
    else host.log.warn('the render stops an hour after its score. For longer, give --duration');
  };
  clock.at(files.length, ask);
}

function warnOfSilence(
  { show: { config: show }, projects, log }: ShowHost,
  options: Options,
  input?: SoundFile,
): void {
  const sources = projects.all.flatMap(({ build }) => build?.spec.sources ?? []);
  const silent = sources.flatMap(({ sound }) =>
    sound.kind === 'input' && show.inputs[sound.input - 1] > (input?.channels ?? 0)
      ? [show.inputs[sound.input - 1]]
      : [],
  );
  if (silent.length > 0) {
    const list = [...new Set(silent)].join(', ');
    log.warn(
      input
        ? `${options.input} has no channel ${list}, so those inputs are silent`
        : 'the inputs are silent, since there is no --input',
    );
  }
}

async function play(
  host: ShowHost,
  engine: OfflineEngine,
  clock: OfflineClock,
  files: RenderFiles,
): Promise<void> {
  const bar = new ProgressBar();
  host.log.beforeWrite = () => bar.clear();
  let interrupted = false;
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => (interrupted = true));
  try {
    // One block more, to get the last one out of the limiter.
    for (let end; engine.frame < (end = nextEdge(files.length) + BLOCK_FRAMES);) {
      if (interrupted) throw new UserError('the render was interrupted, and nothing was written');
      await clock.release();
      const limit = Math.min(engine.frame + engine.stepFrames(clock.nextFrame), end);
      const until = nextEdge(clock.runBefore(limit));
      if (until > engine.frame) await engine.step(until, files);
      engine.collect();
      bar.update(engine.frame / end, `${(engine.frame / clock.sampleRate).toFixed(1)} s`);
    }
    await engine.step(engine.frame, files);
    await files.finish();
  } finally {
    bar.clear();
  }
}

/** `direct` is for another command, which schedules changes of its own. */
export default async function render(
  argv: readonly string[],
  direct?: (host: ShowHost) => void,
): Promise<number> {
  const command = withShowOptions(new Command('periphon render'))
    .description('Play a show into a float32 WAV file, as fast as the machine can.')
    .requiredOption(
      '-o, --out <file>',
      'the WAV file to write; its channels are the hardware outputs',
    )
    .option(
      '-d, --duration <seconds>',
      "by default the input's length, or that of the score and files",
      numberOption({ min: 0, max: 1e7 }),
    )
    .option(
      '-i, --input <file>',
      'a sound file whose channels are the hardware inputs',
      speltOnDisk,
    )
    .option(
      '--rate <Hz>',
      "in place of the show's SampleRate",
      numberOption({ min: 8000, max: 384000, integer: true }),
    )
    .parse([...argv], { from: 'user' });
  const options = command.opts<Options>();
  const log = new Log();
  const read = openShow(command.processedArgs[0] as string, log);
  const score = openScore(options.score, log);
  if (!read || log.counts.error > 0) return 1;
  if (fs.statSync(options.out, { throwIfNoEntry: false })?.isDirectory())
    throw new UserError(`${options.out} is a folder`, 'Give --out the name of a WAV file.');
  expectWavName(options.out);
  // It may be the recording of a show that is running.
  if (fs.existsSync(options.out)) (await claimOutput(options.out))();

  const show = { ...read, sampleRate: options.rate ?? read.sampleRate };
  const { sampleRate } = show;
  const input = options.input === undefined ? undefined : await openInput(options.input, show);
  const clock = new OfflineClock(sampleRate);
  const engine = new OfflineEngine(systemSetup(show, true));
  const headphones = options.headphones || options.hrtf !== undefined;
  const host = new ShowHost({ mode: 'render', show, onDisk: read, log, clock, engine, headphones });
  let writer: WavWriter | undefined;
  engine.beforeBuild = (spec) =>
    guardRender(spec, { out: options.out, log, abandon: async () => writer?.abort() });
  try {
    // First, so that a file that cannot be written is refused at once.
    const channels = hardwareOutputs(show.outputs, headphones);
    writer = await WavWriter.create(options.out, { channels, sampleRate, mode: 'atomic' });
    await host.configure();
    await host.autoload();
    if (log.counts.error > 0) return 1;
    await engine.open(await planDuties(host, options.hrtf), log);
    await host.start();
    if (log.counts.error > 0) return 1;
    refuseToReplace(options.out, host, [options.input]);
    warnOfSilence(host, options, input);
    if (host.projects.active.length === 0 && !options.score && !direct) {
      const fix = `${host.resolve(Router).advice('load', '<base>')} in a --score, or mark one \`autoload\`.`;
      log.warn({ message: 'no project is loaded', fix });
    }
    if (score) host.resolve(ScoreDeck).playScore(score, String(options.score));
    direct?.(host);

    const length =
      options.duration === undefined
        ? naturalLength(host, score, input)
        : Math.round(options.duration * sampleRate);
    const started = performance.now();
    const files = new RenderFiles(input, show.inputs, writer, channels, length);
    if (options.duration === undefined && !input) allowOvertime(host, clock, files);
    await play(host, engine, clock, files);
    host.resolve(Router).drops.flush();
    const [seconds, took] = [files.length / sampleRate, (performance.now() - started) / 1000];
    log.info(
      `Wrote ${options.out}: ${Number(seconds.toFixed(3))} s, ${channels} channels at ${sampleRate} Hz, in ${took.toFixed(1)} s.`,
    );
    const faulty = host.resolve(Faults).recent.length > 0;
    if (faulty)
      log.error('the render was finished, but the faults above have left their mark on it');
    return faulty ? 1 : 0;
  } finally {
    await Promise.all([writer?.abort(), host.stop(), engine.close(), input?.close()]);
  }
}
