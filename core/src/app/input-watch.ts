import { setTimeout as sleep } from 'node:timers/promises';
import type { Milliseconds } from '../sdk/index.js';

/** Each look starts a process. */
const LOOK_MS: Milliseconds = 2000;
/** An input that is lost again sooner than this after a try has not been mended by it. */
const TRIAL_MS: Milliseconds = 60_000;

export interface InputSteps {
  isListed(): Promise<boolean>;
  /** Opens both devices afresh, which breaks the sound for a moment. */
  reopen(): void;
}

/** Waits for a lost input device. One that is listed but gives no sound is tried once, not for ever. */
export class InputWatch {
  private looking: AbortController | undefined;
  private tried = -Infinity;

  constructor(
    private readonly steps: InputSteps,
    private readonly every = LOOK_MS,
  ) {}

  start(): void {
    if (!this.looking) void this.look((this.looking = new AbortController()).signal);
  }

  stop(): void {
    this.looking?.abort();
    this.looking = undefined;
  }

  private async look(signal: AbortSignal): Promise<void> {
    let worthTrying = performance.now() - this.tried > TRIAL_MS;
    while (await sleep(this.every, true, { signal }).catch(() => false)) {
      const listed = await this.steps.isListed().catch(() => undefined);
      if (signal.aborted || listed === undefined) continue;
      if (listed && worthTrying) {
        this.tried = performance.now();
        this.steps.reopen();
      }
      worthTrying = !listed;
    }
  }
}
