import { LIMITS } from '../../sdk/index.js';
import type { DeviceOptions, DeviceStream, Driver, Frames, Milliseconds } from '../../sdk/index.js';

/** The name that stands for a timer in place of a sound device. */
export const NO_DEVICE = 'none';

class TimerStream implements DeviceStream {
  readonly latency: Frames;
  underruns = 0;
  private readonly period: Milliseconds;
  private readonly slack: Milliseconds;
  private origin: Milliseconds = 0;
  private ticks = 0;

  constructor(options: DeviceOptions) {
    this.latency = (options.queue + 1) * options.frames;
    this.period = (1000 * options.frames) / options.sampleRate;
    this.slack = options.queue * this.period;
  }

  exchange(): Promise<void> {
    return new Promise(this.schedule);
  }

  private readonly schedule = (resolve: () => void): void => {
    const now = performance.now();
    // Each tick is counted from the origin, so the timers' errors do not add up.
    let wait = this.origin + this.ticks * this.period - now;
    if (this.ticks === 0 || wait < -this.slack) {
      // As on a card, time that the queue cannot cover is lost. Racing after it would starve
      // the projects.
      if (this.ticks > 0) this.underruns++;
      this.origin = now;
      this.ticks = wait = 0;
    }
    this.ticks++;
    // Node keeps a list for each distinct delay, so they are whole numbers.
    if (wait > 0) setTimeout(resolve, Math.ceil(wait));
    else setImmediate(resolve);
  };
}

/** One device with silent inputs and no speakers, paced by the monotonic clock. */
export const timer: Driver = {
  list: () => [
    { name: NO_DEVICE, outputs: LIMITS.channels, inputs: LIMITS.channels, sampleRate: 48000 },
  ],
  open: (options) => new TimerStream(options),
};
