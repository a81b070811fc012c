import type { Frames, Hertz } from '../sdk/index.js';
import { ShowClock } from './clock.js';

/** Scheduled actions run this early, which covers a pause of the host and the way to the engine. */
const LOOKAHEAD_MS = 50;

/** Milliseconds on a clock that every process of the machine shares. */
export function monotonicMs(): number {
  const [seconds, nanoseconds] = process.hrtime();
  return seconds * 1e3 + nanoseconds / 1e6;
}

/** Follows the engine's clock, and runs on by the wall while there is no engine. */
export class LiveClock extends ShowClock {
  /** From a frame being rendered until it is heard. */
  latency: Frames = 0;
  private mark: { frame: Frames; at: number } | undefined;
  private latest: Frames;
  private fresh = false;
  private timer: NodeJS.Timeout | undefined;
  private stopped = false;

  constructor(sampleRate: Hertz, start: Frames) {
    super(sampleRate);
    this.latest = start;
  }

  /** The engine was about to render `frame` at that `monotonicMs`. */
  sync(frame: Frames, at: number): void {
    const first = !this.mark;
    this.mark = { frame, at };
    if (first) this.onEarlier();
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
  }

  frameAt(time: number): Frames {
    return Math.round(
      this.present() - this.latency + ((time - Date.now()) * this.sampleRate) / 1000,
    );
  }

  hold<T>(work: () => Promise<T>): Promise<T> {
    // Not at once: inside a scheduled action, `now` is in the future.
    return Promise.resolve().then(work);
  }

  protected present(): Frames {
    if (this.mark && !this.fresh) {
      const elapsed = ((monotonicMs() - this.mark.at) * this.sampleRate) / 1000;
      this.latest = Math.max(this.latest, Math.floor(this.mark.frame + elapsed));
      // One reading serves a whole message or cue, so that its changes land together.
      this.fresh = true;
      queueMicrotask(() => (this.fresh = false));
    }
    return this.latest;
  }

  protected override onEarlier(): void {
    clearTimeout(this.timer);
    if (!this.mark || this.stopped || this.nextFrame === Infinity) return;
    const wait = ((this.nextFrame - this.present()) * 1000) / this.sampleRate - LOOKAHEAD_MS;
    // The engine's clock drifts from the wall's, so long waits are taken in parts.
    this.timer = setTimeout(() => this.tick(), Math.min(Math.max(wait, 0), 500));
  }

  private tick(): void {
    const horizon = this.present() + (LOOKAHEAD_MS * this.sampleRate) / 1000;
    // Actions that keep scheduling more must not shut out the network.
    for (const end = monotonicMs() + 10; this.nextFrame <= horizon && monotonicMs() < end;)
      this.runNext();
    this.onEarlier();
  }
}
