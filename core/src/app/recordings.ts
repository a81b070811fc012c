import fs from 'node:fs';
import path from 'node:path';
import type { ShowClock } from '../control/clock.js';
import { wavHeader } from '../io/sound/wav-header.js';
import { inject, injectable } from '../kernel/container.js';
import type { Engine } from '../runtime/protocol.js';
import { expectNumber, LIMITS, UserError } from '../sdk/index.js';
import type { Recording, RecordingOptions, Recordings } from '../sdk/index.js';
import { makeFolder, writing } from '../show/new-files.js';
import { isInsideShow, labelFor, outsideShowError } from '../show/show-files.js';
import { CLOCK, CurrentShow, ENGINE } from './tokens.js';

/** Each holds a file open, and a buffer. */
const MOST_AT_ONCE = 128;

/** False if the name is taken. Asking and making are one call, so that no race can replace a file. */
function createFile(file: string, bytes: Buffer): boolean {
  try {
    fs.writeFileSync(file, bytes, { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

/** Checks and names plugins' recordings of inputs. The engine writes them. */
@injectable()
export class InputRecordings implements Recordings {
  private made = 0;
  private open = 0;

  constructor(
    @inject(CurrentShow) private readonly show: CurrentShow,
    @inject(CLOCK) private readonly clock: ShowClock,
    @inject(ENGINE) private readonly engine: Engine,
  ) {}

  start(options: RecordingOptions): Recording {
    const { clock } = this;
    const { takes } = this.engine;
    const channels = this.hardwareChannels(options.inputs);
    const wanted = this.resolve(options.file);
    if (this.open >= MOST_AT_ONCE)
      throw new UserError(`${MOST_AT_ONCE} recordings are under way`, 'Stop one first.');
    const file = takes ? this.create(wanted, channels.length, options.numbered) : wanted;
    const [id, from, label] = [this.made++, clock.now, labelFor(this.show.config.folder, file)];
    this.open++;
    const closed = takes?.start({ id, file, label, channels, from }) ?? Promise.resolve();
    const ended = closed.then(() => void this.open--);
    let stopped = false;
    const stop = (): Promise<void> => {
      if (stopped) return ended;
      stopped = true;
      takes?.stop(id, Math.max(from, clock.now));
      void clock.hold(async () => takes?.catchUp?.());
      return ended;
    };
    return { file: label, start: from, ended, stop };
  }

  private hardwareChannels(inputs: readonly number[]): number[] {
    const map = this.show.config.inputs;
    if (map.length === 0)
      throw new UserError('the show has no inputs to record', 'Give its config `Inputs = 1-2`.');
    expectNumber(inputs.length, 'the number of inputs to record', { min: 1, max: LIMITS.channels });
    const rule = { min: 1, max: map.length, integer: true };
    return inputs.map((input) => map[expectNumber(input, 'an input to record', rule) - 1] - 1);
  }

  private resolve(name: string): string {
    const { folder } = this.show.config;
    const relative = name.replaceAll('\\', '/');
    // Nothing that a message can write may later be read as a config or run as code.
    if (!/[^/]\.wav$/i.test(relative))
      throw new UserError(`"${name}" is no name for a recording`, 'End it in .wav.');
    if (!isInsideShow(folder, relative)) throw outsideShowError(name);
    return path.resolve(folder, relative);
  }

  /** With a header, so that it can be read even if the engine never gets to it. */
  private create(wanted: string, channels: number, numbered = false): string {
    const header = wavHeader({ channels, sampleRate: this.clock.sampleRate }, 0);
    const { dir, name, ext } = path.parse(wanted);
    let file = wanted;
    writing(wanted, () => {
      makeFolder(dir);
      for (let number = 2; !createFile(file, header); number++) {
        const label = labelFor(this.show.config.folder, file);
        if (!numbered) throw new UserError(`${label} already exists`, 'Choose another name.');
        file = path.join(dir, `${name}-${number}${ext}`);
      }
    });
    return file;
  }
}
