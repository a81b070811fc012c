import { PageCache } from '../engine/page-cache.js';
import type { PluginSet } from '../io/plugin-set.js';
import { openSoundFile, type SoundFile } from '../io/sound/reader.js';
import { toProblem, type Frames, type Hertz, type Problem } from '../sdk/index.js';

export interface StreamRequest {
  readonly path: string;
  readonly label: string;
  readonly decodedBy: PluginSet;
  /** From 0. */
  readonly channel: number;
  readonly loop: boolean;
  readonly frames: Frames;
  readonly cache: SharedArrayBuffer;
}

/** What feeds chains their sound files: a `Streamer`, here or in another thread. */
export interface Streams {
  /** Resolves when the start of every file is in memory. */
  add(chain: number, requests: readonly StreamRequest[]): Promise<void>;
  remove(chain: number): void;
}

interface Stream {
  readonly cache: PageCache;
  readonly file: SoundFile;
  readonly channel: number;
}

/** Keeps page caches ahead of their playheads. */
export class Streamer implements Streams {
  private readonly chains = new Map<number, Stream[]>();
  private readonly failed = new WeakSet<SoundFile>();
  private filling: Promise<void> = Promise.resolve();

  constructor(
    private readonly sampleRate: Hertz,
    private readonly onProblem: (problem: Problem) => void,
  ) {}

  get idle(): boolean {
    return this.chains.size === 0;
  }

  async add(chain: number, requests: readonly StreamRequest[]): Promise<void> {
    const files = new Map<string, SoundFile>();
    const streams: Stream[] = [];
    try {
      for (const { path, label, decodedBy: plugins, channel, loop, frames, cache } of requests) {
        const key = `${loop} ${path}`;
        const file =
          files.get(key) ?? (await openSoundFile(path, label, this.sampleRate, { plugins, loop }));
        files.set(key, file);
        streams.push({ cache: new PageCache(cache, frames), file, channel });
      }
    } catch (error) {
      for (const file of files.values()) await file.close();
      throw error;
    }
    this.chains.set(chain, streams);
    await this.fill();
  }

  remove(chain: number): void {
    const files = new Set(this.chains.get(chain)?.map(({ file }) => file));
    this.chains.delete(chain);
    void this.filling.then(() => Promise.allSettled([...files].map((file) => file.close())));
  }

  /** Loads whatever is missing, a page for each stream in turn, so that none starves. */
  fill(): Promise<void> {
    return (this.filling = this.filling.then(async () => {
      for (let busy = true; busy;) {
        busy = false;
        for (const stream of [...this.chains.values()].flat()) {
          const page = stream.cache.nextMissing();
          if (page === undefined) continue;
          await stream.cache.load(page, (position, out) => this.read(stream, position, out));
          busy = true;
        }
      }
    }));
  }

  /** A stretch that cannot be read is played as silence. */
  private async read(
    { file, channel }: Stream,
    position: Frames,
    out: Float32Array,
  ): Promise<void> {
    try {
      await file.read(channel, position, out);
    } catch (error) {
      out.fill(0);
      if (!this.failed.has(file)) this.onProblem(toProblem(error));
      this.failed.add(file);
    }
  }
}
