import { regionOf } from '../control/playback.js';
import { PageCache } from '../engine/page-cache.js';
import { sourceSpecs, type ChainSpec, type SourceSpec } from '../graph/chain-spec.js';
import { labelFor } from '../show/show-files.js';
import type { FileWish } from './protocol.js';
import type { StreamRequest, Streams } from './streamer.js';

/** Stands for all the sources that are on no seat. */
const FIXED = -1;
let streamsAdded = 0;

/** The sound files of one chain. Those on seats are streamed apart, since they come and go. */
export class ChainFiles {
  /** By source, its id among the streams. */
  private readonly added = new Map<number, number>();
  private readonly requests = new Map<number, StreamRequest>();

  constructor(
    private readonly streams: Streams,
    private readonly spec: ChainSpec,
  ) {}

  /** `caches` has an entry for every source. Resolves when the start of every file is in memory. */
  async open(caches: readonly (SharedArrayBuffer | undefined)[]): Promise<void> {
    const requests = sourceSpecs(this.spec, caches.length).map((source, s) =>
      this.requestFor(s, source, caches[s]),
    );
    const firstSeat = caches.length - this.spec.seats.length;
    await Promise.all([
      this.add(FIXED, requests.slice(0, firstSeat).flat()),
      ...requests.slice(firstSeat).map((own, seat) => this.add(firstSeat + seat, own)),
    ]);
  }

  /** A seat's last file stays open until its next, since the host cannot tell when it was last read. */
  async prepare(index: number, { source, position }: FileWish): Promise<void> {
    if (source?.stream)
      await this.add(index, this.requestFor(index, source, PageCache.allocate(source.stream)));
    const [request, id] = [
      this.requests.get(index),
      this.added.get(index) ?? this.added.get(FIXED),
    ];
    if (position === undefined || !request || id === undefined) return;
    PageCache.open(request.cache, request.stream).prepare(position);
    await this.streams.fetch(id);
  }

  cacheOf(seat: number): SharedArrayBuffer | undefined {
    return this.requests.get(seat)?.cache;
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
    index: number,
    source: SourceSpec | undefined,
    cache: SharedArrayBuffer | undefined,
  ): StreamRequest[] {
    const { sound, stream, decodedBy, play = {} } = source ?? {};
    if (sound?.kind !== 'file' || !cache || !stream || !decodedBy) return [];
    const { path } = sound;
    const request = { path, label: labelFor(this.spec.scope.show, path), decodedBy, stream, cache };
    PageCache.open(cache, stream).prepare(regionOf(stream, play).start);
    this.requests.set(index, request);
    return [request];
  }
}
