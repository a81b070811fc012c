import type { FSWatcher } from 'chokidar';
import { PluginRegistry } from '../kernel/registry.js';
import type { ShowHost } from './host.js';
import { ProblemBoard } from './problem-board.js';

const TICK_MS = 250;
/** A file that is being copied must not be taken half-way. */
const QUIET_MS = 500;
/** For what no watcher sees, such as a drive that is plugged in. Each wait is twice the last. */
const FIRST_WAIT_MS = 2000;
const LONGEST_WAIT_MS = 30_000;
/** A retry writes to the log, which must not cause the next. */
const NO_NEWS = /\.(log|jsonl|score|part)$/i;
const CODE = /\.(json|[mc]?[jt]s)$/i;

/** While any problem stands, has it tried again when a file has changed, and now and then besides. */
export class Retries {
  private readonly board: ProblemBoard;
  private watcher: Promise<FSWatcher> | undefined;
  private ticker: NodeJS.Timeout | undefined;
  /** By file, when it last changed. */
  private readonly changes = new Map<string, number>();
  private wait = FIRST_WAIT_MS;
  private lastTry = 0;
  private trying = false;

  /** `isBusy`: the files are known to be half-saved. `own` are those that the show is writing. */
  constructor(
    private readonly host: ShowHost,
    private readonly isBusy: () => boolean,
    private readonly own: readonly string[],
  ) {
    this.board = host.resolve(ProblemBoard);
    this.board.onChange = () => (this.board.canRetry ? this.begin() : this.rest());
    this.board.onChange();
  }

  stop(): void {
    this.board.onChange = () => undefined;
    this.rest();
  }

  private begin(): void {
    if (this.ticker) return;
    [this.wait, this.lastTry] = [FIRST_WAIT_MS, performance.now()];
    this.ticker = setInterval(() => void this.tick(), TICK_MS);
    this.watcher = import('./show-watcher.js').then(({ watchFiles }) =>
      watchFiles(this.host).on('all', (_event, file) => {
        if (!NO_NEWS.test(file) && !this.own.includes(file))
          this.changes.set(file, performance.now());
      }),
    );
  }

  private rest(): void {
    clearInterval(this.ticker);
    void this.watcher?.then((watcher) => watcher.close());
    this.ticker = this.watcher = undefined;
    this.changes.clear();
  }

  private async tick(): Promise<void> {
    const { host, changes } = this;
    if (this.trying || this.isBusy()) return;
    const now = performance.now();
    const quiet = [...changes].filter(([, time]) => now - time > QUIET_MS);
    // A file that never comes to rest holds up the timer only so long.
    const timed = now - this.lastTry > (changes.size > 0 ? LONGEST_WAIT_MS : this.wait);
    if (quiet.length === 0 && !timed) return;
    for (const [file] of quiet) changes.delete(file);
    if (timed) this.wait = Math.min(2 * this.wait, LONGEST_WAIT_MS);
    this.trying = true;
    if (quiet.some(([file]) => CODE.test(file)))
      await host.resolve(PluginRegistry).refresh(host.show.config);
    await this.board.retry(timed ? now : Math.max(...quiet.map(([, time]) => time)));
    [this.trying, this.lastTry] = [false, performance.now()];
  }
}
