import { monotonicMs } from './monotonic.js';
import { BLOCK_FRAMES, type Frames, type Hertz } from '../sdk/index.js';
import { ShowClock } from './clock.js';

/** Scheduled actions run at least this early, to cover a pause of the host and the way to the engine. */
const LOOKAHEAD_MS = 50;
/** The least time that a message is given to reach the engine, where its very frame matters. */
const DELIVERY_MS = 10;
/** About a second's worth. */
const READINGS_KEPT = 32;
/** `Date.now` counts whole milliseconds; a larger change means that the system clock was set. */
const WALL_STEP_MS = 2;

/** Follows the engine's clock, and runs on by the wall while there is no engine. */
export class LiveClock extends ShowClock {
  private origin: Frames | undefined;
  private readonly readings: Frames[] = [];
  /** `Date.now` less `monotonicMs`. */
  private wallOffset = 0;
  private latest: Frames;
  private fresh = false;
  private timer: NodeJS.Timeout | undefined;
  private stopped = false;

  constructor(sampleRate: Hertz, start: Frames) {
    super(sampleRate);
    this.latest = start;
  }

  /** `origin` is the frame that the engine would have been about to render at `monotonicMs` 0. */
  sync(origin: Frames): void {
    const first = this.origin === undefined;
    this.origin = origin;
    if (this.readings.push(origin) > READINGS_KEPT) this.readings.shift();
    if (first) this.onEarlier();
  }

  override get soonest(): Frames {
    const delivery = Math.max((DELIVERY_MS * this.sampleRate) / 1000, this.latency / 2);
    return Math.max(this.now, this.present() + Math.ceil(delivery));
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
  }

  frameAt(time: number): Frames {
    const now = monotonicMs();
    const offset = Date.now() - now;
    if (Math.abs(offset - this.wallOffset) > WALL_STEP_MS) this.wallOffset = offset;
    const perMs = this.sampleRate / 1000;
    // A reading can only be taken late, so the highest is the truest, and it holds still.
    const origin =
      this.origin === undefined ? this.latest - now * perMs : Math.max(...this.readings);
    return Math.round(origin + (time - this.wallOffset) * perMs - this.latency);
  }

  hold<T>(work: () => Promise<T>): Promise<T> {
    // Not at once: inside a scheduled action, `now` is in the future.
    return Promise.resolve().then(work);
  }

  protected present(): Frames {
    if (this.origin !== undefined && !this.fresh) {
      const elapsed = (monotonicMs() * this.sampleRate) / 1000;
      // A change lands on the next block's edge, and the block that the present falls in is still to
      // be rendered. Standing a block back lets a message have that one.
      this.latest = Math.max(this.latest, Math.floor(this.origin + elapsed) - BLOCK_FRAMES);
      // One reading serves a whole message or cue, so that its changes land together.
      this.fresh = true;
      queueMicrotask(() => (this.fresh = false));
    }
    return this.latest;
  }

  protected override onEarlier(): void {
    clearTimeout(this.timer);
    if (this.origin === undefined || this.stopped || this.nextFrame === Infinity) return;
    const wait = ((this.nextFrame - this.horizon()) * 1000) / this.sampleRate;
    // The engine's clock drifts from the wall's, so long waits are taken in parts.
    this.timer = setTimeout(() => this.tick(), Math.min(Math.max(wait, 0), 500));
  }

  /** Buffers are made deep for a machine that pauses for long, and its host pauses as long. */
  private horizon(): Frames {
    return this.present() + Math.max((LOOKAHEAD_MS * this.sampleRate) / 1000, this.latency);
  }

  private tick(): void {
    const horizon = this.horizon();
    // Actions that keep scheduling more must not shut out the network.
    for (const end = monotonicMs() + 10; this.nextFrame <= horizon && monotonicMs() < end;)
      this.runNext();
    this.onEarlier();
  }
}
