import type { FSWatcher } from 'chokidar';
import path from 'node:path';
import { CUT_SHORT_WAIT_MS, SavedTexts, type Shape } from './half-saved.js';
import type { ShowHost } from './host.js';
import { Reloader } from './reload.js';
import { configsOf, rootsOf, watchFiles } from './show-watcher.js';

/** Editors and compilers write in several steps. */
const QUIET_MS = 150;
/** Not every .txt: scores and logs change while a show runs. */
const WATCHED = /(config\.txt|\.(ya?ml|json|[mc]?[jt]s|wasm|xml|asd|ambdec|csv|so|dylib|dll))$/i;

interface Change {
  /** By `performance.now()`. */
  readonly time: number;
  shape?: Shape;
  take?: () => void;
}

/** Reloads the show when a config or a plugin's code changes, and is whole again. */
export class Watch {
  private readonly watcher: FSWatcher;
  private readonly texts = new SavedTexts();
  /** Those that no reload has taken yet. */
  private readonly changes = new Map<string, Change>();
  private timer: NodeJS.Timeout | undefined;
  private reloads = 0;

  private constructor(private readonly host: ShowHost) {
    this.watcher = watchFiles(host).on('all', (_event, file) => {
      if (!this.isWatched(file)) return;
      this.changes.set(file, { time: performance.now() });
      this.lookIn(QUIET_MS);
    });
  }

  static async start(host: ShowHost): Promise<Watch> {
    const watch = new Watch(host);
    await new Promise<void>((resolve) => watch.watcher.once('ready', resolve));
    for (const [folder, names] of Object.entries(watch.watcher.getWatched()))
      for (const file of names.map((name) => path.join(folder, name)))
        if (watch.isWatched(file)) (await watch.texts.look(file)).take();
    return watch;
  }

  /** Whether the files are not fit to be read now, or are being read. */
  get busy(): boolean {
    const configs = configsOf(this.host);
    const waits = [...this.changes].some(
      ([file, { shape }]) => shape !== 'empty' || configs.includes(file),
    );
    return waits || this.reloads > 0;
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.changes.clear();
    void this.watcher.close();
  }

  private isWatched(file: string): boolean {
    return WATCHED.test(file) || configsOf(this.host).includes(file);
  }

  private lookIn(ms: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.look(), ms);
  }

  private async look(): Promise<void> {
    const { timer, changes } = this;
    for (const [file, change] of [...changes]) {
      const { shape, take } = await this.texts.look(file);
      // A later change has set the timer again.
      if (this.timer !== timer) return;
      if (shape !== change.shape) this.explain(file, shape);
      Object.assign(change, { shape, take });
    }
    const all = [...changes.values()];
    if (all.every(({ shape }) => shape === 'empty')) return;
    const halfSaved = all.filter(({ shape }) => shape !== 'whole');
    const wait = Math.max(...halfSaved.map(({ time }) => time)) + CUT_SHORT_WAIT_MS;
    if (wait > performance.now()) return this.lookIn(wait - performance.now());
    await this.reload(halfSaved.length > 0);
  }

  private explain(file: string, shape: Shape): void {
    const { log, show } = this.host;
    const name = path.relative(show.config.folder, file);
    if (shape === 'whole') log.info(`${name} has changed`);
    else if (shape === 'cut short')
      log.info(
        `${name} has lost its end, so the reload waits ${CUT_SHORT_WAIT_MS / 1000} s for it`,
      );
    else {
      const fix = 'If that is meant, the next reload takes it.';
      log.warn({ message: `${name} is empty or missing, so the show plays on as it was`, fix });
    }
  }

  private async reload(cutShort: boolean): Promise<void> {
    const { host, changes } = this;
    const taken = [...changes.values()];
    changes.clear();
    this.reloads++;
    try {
      await host.resolve(Reloader).request(true, cutShort);
      for (const { take } of taken) take?.();
    } catch (error) {
      host.log.caught(error);
      host.log.info('what could not be reloaded plays on as it was');
    }
    this.reloads--;
    if (!this.watcher.closed) this.watcher.add(rootsOf(host));
  }
}
