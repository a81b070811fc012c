import fs from 'node:fs';
import path from 'node:path';
import type { ShowClock } from '../control/clock.js';
import { Log } from '../io/log.js';
import { inject, injectable } from '../kernel/container.js';
import { inSlices, toProblem, UserError, type Cancel, type Scores } from '../sdk/index.js';
import { Problems } from '../sdk/problems.js';
import { formatScoreLine, readScore, Score } from '../show/score.js';
import { createShowFiles, isInsideShow, labelFor, outsideShowError } from '../show/show-files.js';
import { Faults } from './faults.js';
import { Router } from './router.js';
import { CLOCK, CurrentShow } from './tokens.js';

/** A disk that has stopped must not make the host grow. */
const MOST_UNWRITTEN_BYTES = 16 * 2 ** 20;
/** A score up to this size is read before `play` returns, in about a millisecond. */
const SHORT_BYTES = 64 * 1024;

/** Records received messages as a score, and plays scores. */
@injectable()
export class ScoreDeck implements Scores {
  recording: string | undefined;
  playing: string | undefined;
  private stream: fs.WriteStream | undefined;
  private cancel: Cancel | undefined;

  constructor(
    @inject(CurrentShow) private readonly show: CurrentShow,
    @inject(Router) private readonly router: Router,
    @inject(CLOCK) private readonly clock: ShowClock,
    @inject(Faults) private readonly faults: Faults,
    @inject(Log) private readonly log: Log,
  ) {}

  record(file: string): void {
    const { folder } = this.show.config;
    if (!isInsideShow(folder, file)) throw outsideShowError(file);
    // Nothing that a message can write may later be read as a config or run as code.
    if (!/\.(txt|score)$/i.test(file) || /config\.txt$/i.test(file)) {
      throw new UserError(
        `"${file}" is no name for a score`,
        'End it in .txt or .score, and not in config.txt.',
      );
    }
    this.recordTo(path.resolve(folder, file), 'wx');
  }

  /** For the command line, which may write anywhere. */
  recordTo(file: string, flags: 'w' | 'wx'): void {
    const { clock, log, faults } = this;
    if (this.recording)
      throw new UserError(`${this.recording} is still being recorded`, 'Stop that first.');
    const label = labelFor(this.show.config.folder, file);
    let fd: number;
    try {
      fd = fs.openSync(file, flags);
    } catch (error) {
      const exists = (error as NodeJS.ErrnoException).code === 'EEXIST';
      throw new UserError(
        exists ? `${label} already exists` : `cannot write ${label}: ${toProblem(error).message}`,
        'Choose another name.',
      );
    }
    const stream = fs.createWriteStream('', { fd }).on('error', (error) => {
      const message = `the recording of ${label} has stopped: ${error.message}`;
      log.error({ message, fix: 'The show plays on.' });
      faults.report({ kind: 'disk', message });
      if (this.stream === stream) void this.stopRecording();
    });
    const start = clock.now;
    [this.stream, this.recording] = [stream, label];
    this.router.onAccepted = ({ address, args }) => {
      stream.write(
        `${formatScoreLine(Math.max(0, clock.now - start) / clock.sampleRate, address, args)}\n`,
      );
      if (stream.writableLength > MOST_UNWRITTEN_BYTES)
        stream.destroy(new Error('the disk is not keeping up'));
    };
  }

  async stopRecording(): Promise<void> {
    const { stream } = this;
    this.stream = this.recording = this.router.onAccepted = undefined;
    if (stream && !stream.destroyed) await new Promise((resolve) => stream.end(resolve));
  }

  play(file: string): void {
    const files = createShowFiles({ show: this.show.config.folder, folders: [], confined: true });
    const found = files.resolve(file);
    if (fs.statSync(found).size > SHORT_BYTES) return this.playLong(found, files.label(found));
    const problems = new Problems();
    const score = readScore(found, problems);
    problems.throwIfAny();
    this.playScore(score, files.label(found));
  }

  /** Times count from now. */
  playScore(score: Score, label: string): void {
    const { clock } = this;
    this.stopPlaying();
    this.playing = label;
    const start = clock.now;
    const cue = (): void => {
      const line = score.next();
      if (!line) return this.stopPlaying();
      this.cancel = clock.at(start + Math.round(line.time * clock.sampleRate), () => {
        // The next is put in line first, so that this one can stop the score.
        cue();
        this.router.receive({
          address: line.address,
          args: line.args,
          sender: { name: label, origin: line.origin },
        });
      });
    };
    cue();
  }

  stopPlaying(): void {
    this.cancel?.();
    this.cancel = this.playing = undefined;
  }

  /** Cues and messages go on while it is read. It starts after that, or its errors are logged. */
  private playLong(file: string, label: string): void {
    const [score, problems] = [new Score(file), new Problems()];
    const steps = score.read(problems);
    const cancel = (): void => void steps.return();
    this.stopPlaying();
    [this.playing, this.cancel] = [label, cancel];
    const readAndPlay = async (): Promise<void> => {
      await inSlices(steps);
      if (this.cancel !== cancel) return;
      this.stopPlaying();
      problems.throwIfAny();
      this.playScore(score, label);
    };
    this.clock.hold(readAndPlay).catch(this.log.caught);
  }
}
