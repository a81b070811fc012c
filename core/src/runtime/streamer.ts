import { PageCache } from '../engine/page-cache.js';
import type { StreamSpec } from '../graph/chain-spec.js';
import type { PluginSet } from '../io/plugin-set.js';
import { openSoundFile, type SoundFile } from '../io/sound/reader.js';
import { toProblem, type Frames, type Problem } from '../sdk/index.js';
import { PageLoader } from './page-loader.js';

/**
 * How many files are read at once: enough that a slow one does not hold up the rest, and few enough
 * to leave threads of Node's pool for a driver.
 */
const MOST_READS = 4;

export interface StreamRequest {
  readonly path: string;
  readonly label: string;
  readonly decodedBy: PluginSet;
  readonly stream: StreamSpec;
  readonly cache: SharedArrayBuffer;
}

/** What feeds chains their sound files: a `Streamer`, here or in another thread. */
export interface Streams {
  /** Resolves when all that their caches ask for is in memory; as does `fetch`, for those of an id. */
  add(id: number, requests: readonly StreamRequest[]): Promise<void>;
  fetch(id: number): Promise<void>;
  remove(id: number): void;
}

/** An open file, and the caches that it feeds. They take turns, so that they share its decoding. */
interface Reading {
  readonly file: SoundFile;
  readonly streams: { readonly loader: PageLoader; readonly firstChannel: number }[];
  /** Set while it has pages to load. */
  busy?: Promise<void>;
  failed?: boolean;
  removed?: boolean;
}

/** Keeps page caches ahead of their playheads. */
export class Streamer implements Streams {
  private readonly readings = new Map<number, Reading[]>();
  /** The files that are waiting for a turn, and how many have one. */
  private readonly line: (() => void)[] = [];
  private reads = 0;

  constructor(private readonly onProblem: (problem: Problem) => void) {}

  get idle(): boolean {
    return this.readings.size === 0;
  }

  async add(id: number, requests: readonly StreamRequest[]): Promise<void> {
    const readings = new Map<string, Reading>();
    try {
      for (const { path, label, decodedBy: plugins, stream, cache } of requests) {
        const { sampleRate, wraps: loop, firstChannel } = stream;
        const key = `${sampleRate} ${loop} ${path}`;
        const reading = readings.get(key) ?? {
          file: await openSoundFile(path, label, sampleRate, {
            plugins,
            loop,
            onDisplaced: this.onProblem,
          }),
          streams: [],
        };
        readings.set(key, reading);
        reading.streams.push({
          loader: new PageLoader(PageCache.open(cache, stream)),
          firstChannel,
        });
      }
    } catch (error) {
      for (const { file } of readings.values()) await file.close();
      throw error;
    }
    this.readings.set(id, [...readings.values()]);
    await this.fetch(id);
  }

  async fetch(id: number): Promise<void> {
    await Promise.all(this.start(this.readings.get(id) ?? []));
  }

  remove(id: number): void {
    for (const reading of this.readings.get(id) ?? []) {
      reading.removed = true;
      (reading.busy ?? Promise.resolve()).then(() => reading.file.close()).catch(() => undefined);
    }
    this.readings.delete(id);
  }

  /** Loads whatever is missing. */
  async fill(): Promise<void> {
    const busy: Promise<void>[] = [];
    for (const readings of this.readings.values()) this.start(readings, busy);
    await Promise.all(busy);
  }

  private start(readings: readonly Reading[], busy: Promise<void>[] = []): Promise<void>[] {
    for (const reading of readings) {
      if (!reading.busy && lacksPages(reading)) reading.busy = this.catchUp(reading);
      if (reading.busy) busy.push(reading.busy);
    }
    return busy;
  }

  /** A page for each cache, and then to the back of the line, so that no file starves. */
  private async catchUp(reading: Reading): Promise<void> {
    do {
      await (this.reads++ < MOST_READS || new Promise<void>((turn) => this.line.push(turn)));
      for (const { loader, firstChannel } of reading.streams) {
        const page = loader.nextMissing();
        if (page === undefined) continue;
        await loader.load(page, (channel, position, out) =>
          this.read(reading, firstChannel + channel, position, out),
        );
      }
      this.reads--;
      this.line.shift()?.();
    } while (lacksPages(reading));
    reading.busy = undefined;
  }

  /** A stretch that cannot be read is played as silence. */
  private async read(
    reading: Reading,
    channel: number,
    position: Frames,
    out: Float32Array,
  ): Promise<void> {
    try {
      await reading.file.read(channel, position, out);
    } catch (error) {
      out.fill(0);
      if (!reading.failed) this.onProblem(toProblem(error));
      reading.failed = true;
    }
  }
}

function lacksPages({ streams, removed }: Reading): boolean {
  return !removed && streams.some(({ loader }) => loader.nextMissing() !== undefined);
}
