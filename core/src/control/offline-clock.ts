import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Frames } from '../sdk/index.js';
import { ShowClock } from './clock.js';

/** Stands still until it is moved. */
export class OfflineClock extends ShowClock {
  /** Held work starts at once while the show loads, and while the render stands still. */
  private open = true;
  private frame: Frames = 0;
  private readonly held: (() => void)[] = [];
  private readonly started: Promise<unknown>[] = [];

  frameAt(): Frames {
    return this.now;
  }

  hold<T>(work: () => Promise<T>): Promise<T> {
    if (this.open) {
      const started = Promise.resolve().then(work);
      this.started.push(started);
      return started;
    }
    return new Promise((resolve) => this.held.push(() => resolve(this.hold(work))));
  }

  /** Runs what is due before `limit`. It stops early, at the frame it returns, for held work. */
  runBefore(limit: Frames): Frames {
    while (this.held.length === 0 && this.nextFrame < limit) {
      this.frame = Math.max(this.frame, this.nextFrame);
      this.runNext();
    }
    if (this.held.length === 0) this.frame = Math.max(this.frame, limit);
    return this.frame;
  }

  /** Does the held work, and whatever that leads to. */
  async release(): Promise<void> {
    this.open = true;
    for (const start of this.held.splice(0)) start();
    while (this.started.length > 0) {
      await Promise.allSettled(this.started.splice(0));
      await nextTurn();
    }
    this.open = false;
  }

  protected present(): Frames {
    return this.frame;
  }
}
