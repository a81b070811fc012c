import type { Frames, Hertz, Problem } from '../sdk/index.js';
import { Recorder } from './recorder.js';
import type { Tap } from './tap.js';

/** One recording of inputs. The host has made its file. */
export interface Take {
  readonly id: number;
  readonly file: string;
  /** The file's name for errors. */
  readonly label: string;
  /** Hardware inputs, from 0. */
  readonly channels: readonly number[];
  readonly from: Frames;
}

/** An engine's recordings of inputs. */
export interface Takes {
  /** Resolves when the file is closed, for whatever reason. */
  start(take: Take): Promise<void>;
  stop(id: number, until: Frames): void;
  /** Only a render needs asking: live, files are written all the time. */
  catchUp?(): Promise<void>;
}

/** The takes, beside the tap that feeds them. */
export class TakeRecorders implements Takes {
  /** No take goes beyond this frame. */
  end: Frames = Infinity;
  private readonly recorders = new Map<number, Recorder>();

  constructor(
    private readonly tap: Tap,
    private readonly sampleRate: Hertz,
    private readonly live: boolean,
    private readonly report: (problem: Problem) => void,
  ) {}

  async start({ id, label, ...take }: Take): Promise<void> {
    const request = { ...take, append: true, keepsTime: true };
    const recorder = new Recorder(this.tap, request, this.sampleRate, {
      onGap: () => this.report({ message: `the disk fell behind, so ${label} has a silent gap` }),
      onFailure: ({ message }) =>
        this.report({
          message: `the recording of ${label} has stopped: ${message}`,
          fix: 'The file keeps what was written, and the show plays on.',
        }),
    });
    this.recorders.set(id, recorder);
    if (this.live) void recorder.follow();
    await recorder.closed;
    this.recorders.delete(id);
  }

  stop(id: number, until: Frames): void {
    const recorder = this.recorders.get(id);
    if (recorder) recorder.until = until;
  }

  async catchUp(last = false): Promise<void> {
    const recorders = [...this.recorders.values()];
    for (const recorder of recorders) recorder.until = Math.min(recorder.until, this.end);
    await Promise.all(recorders.map((recorder) => recorder.catchUp(last)));
  }
}
