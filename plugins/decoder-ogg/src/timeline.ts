import type { EncodedFile, Frames } from 'periphon/sdk';
import type { Stream } from './codec.js';
import { packetPagesFrom, type PacketPage } from './pages.js';

/** A page whose time is further than this from the count marks a pause in a live stream. */
const MAX_DRIFT = 4800;

/**
 * The time at which each page ends. Packets are counted from the start, as far as has been asked
 * for, since a file that was copied out of WebM states its times only to a millisecond.
 */
export class Timeline {
  /** The pages on which a packet of sound ends. */
  private readonly offsets: number[] = [];
  private readonly ends = new Map<number, Frames>();
  private pages: AsyncGenerator<PacketPage, void> | undefined;
  private count: (packet: Buffer) => Frames;
  private end: Frames | undefined;
  /** The time of the first frame that decodes. A recording of a broadcast starts late. */
  start: Frames = 0;

  constructor(
    private readonly file: EncodedFile,
    private readonly stream: Stream,
    private readonly serial: number,
    private readonly first: number,
  ) {
    this.count = stream.newCounter();
  }

  /** Takes in the next page. Those of the headers are not for it. */
  add({ offset, packets, granule, followsGap, isLast }: PacketPage): void {
    if (packets.length === 0 && !followsGap) return;
    const frames = packets.reduce((sum, packet) => sum + this.count(packet), 0);
    // The last page's time leaves out the padding, so it tells nothing of where the page starts.
    const stated = isLast ? Math.max(granule, (this.end ?? 0) + frames) : granule;
    if (this.end === undefined) {
      this.start = isLast || followsGap ? 0 : Math.max(0, granule - frames);
      this.end = stated;
    } else {
      this.end += frames;
      if (followsGap || stated - this.end > MAX_DRIFT) this.end = Math.max(this.end, stated);
    }
    this.offsets.push(offset);
    this.ends.set(offset, this.end);
  }

  async endOf(offset: number): Promise<Frames | undefined> {
    while ((this.offsets.at(-1) ?? -1) < offset && (await this.extend()));
    return this.ends.get(offset);
  }

  /** The byte from which to decode, so that every packet from before `time` on is whole. */
  async offsetBefore(time: Frames): Promise<number> {
    while ((this.end ?? -Infinity) <= time && (await this.extend()));
    const last = this.offsets.findLastIndex((offset) => (this.ends.get(offset) ?? 0) <= time);
    return last < 1 ? this.first : this.offsets[last - 1];
  }

  private async extend(): Promise<boolean> {
    const known = this.offsets.at(-1) ?? -1;
    const pages =
      this.pages ?? packetPagesFrom(this.file, Math.max(known, this.first), this.serial);
    // A walk that has thrown is over, so the next call starts another.
    this.pages = undefined;
    const { value: page } = await pages.next();
    this.pages = pages;
    if (page && page.offset > known) this.add(page);
    return page !== undefined;
  }
}
