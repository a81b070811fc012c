import { PageCache } from '../engine/page-cache.js';
import { sourceSpecs, type ChainSpec, type SourceSpec } from '../graph/chain-spec.js';
import { labelFor } from '../show/show-files.js';
import type { StreamRequest, Streams } from './streamer.js';

/** Stands for all the sources that are on no seat. */
const FIXED = -1;
let streamsAdded = 0;

/** The sound files of one chain. Those on seats are streamed apart, since they come and go. */
export class ChainFiles {
  /** By source, its id among the streams. */
  private readonly added = new Map<number, number>();
  private readonly caches = new Map<number, SharedArrayBuffer>();

  constructor(
    private readonly streams: Streams,
    private readonly spec: ChainSpec,
  ) {}

  /** `caches` has an entry for every source. Resolves when the start of every file is in memory. */
  async open(caches: readonly (SharedArrayBuffer | undefined)[]): Promise<void> {
    const requests = sourceSpecs(this.spec, caches.length).map((source, s) =>
      this.requestFor(source, caches[s]),
    );
    const firstSeat = caches.length - this.spec.seats.length;
    await this.add(FIXED, requests.slice(0, firstSeat).flat());
    for (let s = firstSeat; s < requests.length; s++) await this.add(s, requests[s]);
  }

  /** The seat's last file stays open until now, since the host cannot tell when it was last read. */
  async prepare(seat: number, source: SourceSpec): Promise<void> {
    const cache = PageCache.allocate(source.frames ?? 0);
    await this.add(seat, this.requestFor(source, cache));
    this.caches.set(seat, cache);
  }

  cacheOf(seat: number): SharedArrayBuffer | undefined {
    return this.caches.get(seat);
  }

  close(): void {
    for (const id of this.added.values()) this.streams.remove(id);
    this.added.clear();
  }

  private async add(source: number, requests: readonly StreamRequest[]): Promise<void> {
    if (requests.length === 0) return;
    const [before, id] = [this.added.get(source), ++streamsAdded];
    if (before !== undefined) this.streams.remove(before);
    this.added.set(source, id);
    await this.streams.add(id, requests);
    // It was closed while its files were being opened.
    if (this.added.get(source) !== id) this.streams.remove(id);
  }

  private requestFor(
    source: SourceSpec | undefined,
    cache: SharedArrayBuffer | undefined,
  ): StreamRequest[] {
    const { sound, frames = 0, decodedBy } = source ?? {};
    if (sound?.kind !== 'file' || !cache || !decodedBy) return [];
    const { path, loop, channel = 1 } = sound;
    return [
      {
        path,
        label: labelFor(this.spec.scope.show, path),
        decodedBy,
        channel: channel - 1,
        loop,
        frames,
        cache,
      },
    ];
  }
}
