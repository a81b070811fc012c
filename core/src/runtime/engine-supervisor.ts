import { setTimeout as sleep } from 'node:timers/promises';
import type { Problem } from '../sdk/index.js';
import { problemsOf } from '../sdk/problems.js';
import type { EngineLink, EngineLoss } from './engine-link.js';

/** Between tries, while the device is away or the engine keeps failing. */
const RETRY_MS = 500;

/** The steps of an engine's life, in their order. */
export interface EngineSteps {
  spawn(): EngineLink;
  open(link: EngineLink): Promise<void>;
  /** The new engine takes commands, and knows nothing yet. */
  onNew(): void;
  /** Has it play, if the show does. */
  resume(link: EngineLink): Promise<void>;
  /** It takes builds. This may come before `resume`. */
  onReady(): void;
  onBack(): void;
  /** Returns whether another is to be started. */
  onLost(loss: EngineLoss): boolean;
  /** A new engine has failed before it was back. */
  onRefused(problem: Problem): void;
}

/** Keeps one engine process going, and starts another when it is lost. */
export class EngineSupervisor {
  link: EngineLink;
  private takesBuilds = true;
  private restarting = false;
  private readonly ending = new AbortController();
  private waiting: (() => void)[] = [];
  private supervising: Promise<void> | undefined;

  constructor(private readonly steps: EngineSteps) {
    this.link = steps.spawn();
  }

  /** No other engine will be started. */
  get ended(): boolean {
    return this.ending.signal.aborted;
  }

  /** Rejects if the first engine cannot open its device. */
  async start(): Promise<void> {
    const { steps } = this;
    try {
      await steps.open(this.link).catch(async (error: unknown) => {
        const { cause, building } = await this.link.lost;
        if (cause === 'device' || building.length === 0 || this.ended) throw error;
        // A build may have ended it, so the next is left to open the device in peace.
        this.takesBuilds = false;
        await steps.open((this.link = steps.spawn()));
        this.release();
      });
    } catch (error) {
      this.end();
      throw error;
    }
    this.supervising = this.supervise();
  }

  async close(): Promise<void> {
    this.end();
    await Promise.all([this.link.close(), this.supervising]);
  }

  /** The engine that can take a build, or the last one if there will be no other. */
  async forBuild(): Promise<EngineLink> {
    await this.until(() => this.takesBuilds && !this.link.isGone);
    return this.link;
  }

  /** Resolves once `link` has come through its start, or is known not to. */
  settled(link: EngineLink): Promise<void> {
    return this.until(() => !this.restarting || link.isGone);
  }

  private async until(holds: () => boolean): Promise<void> {
    while (!holds() && !this.ended) await new Promise<void>((wake) => this.waiting.push(wake));
  }

  private wake(): void {
    for (const wake of this.waiting.splice(0)) wake();
  }

  private end(): void {
    this.ending.abort();
    this.wake();
  }

  private release(): void {
    this.takesBuilds = true;
    this.steps.onReady();
    this.wake();
  }

  private async supervise(): Promise<void> {
    const pause = (): Promise<void> =>
      sleep(RETRY_MS, undefined, { signal: this.ending.signal }).catch(() => undefined);
    for (let since = -Infinity; ; since = performance.now()) {
      const loss = await this.link.lost;
      if (this.ended || !this.steps.onLost(loss)) return this.end();
      [this.takesBuilds, this.restarting] = [false, true];
      if (performance.now() - since < RETRY_MS) await pause();
      // Only where the device is likely to open, since builds for each try would keep a core busy.
      let eager = loss.cause === 'engine';
      for (; !this.ending.signal.aborted && !(await this.restart(eager)); eager = false)
        await pause();
    }
  }

  /** With `eager`, projects are built while the device opens, which halves the silence. */
  private async restart(eager: boolean): Promise<boolean> {
    const { steps } = this;
    const link = (this.link = steps.spawn());
    try {
      const opening = steps.open(link);
      if (!eager) await opening;
      steps.onNew();
      if (eager) this.release();
      await opening;
      await steps.resume(link);
    } catch (error) {
      this.takesBuilds = false;
      if (!this.ended) steps.onRefused(problemsOf(error)[0]);
      await link.close();
      this.wake();
      return false;
    }
    this.restarting = false;
    steps.onBack();
    if (eager) this.wake();
    else this.release();
    return true;
  }
}
