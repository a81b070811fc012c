import type { Frames } from '../sdk/index.js';

export const PAGE_FRAMES = 4096;
/** The start of a file stays in memory, so that a play or a loop never waits for the disk. */
const HEAD_PAGES = 8;
const RING_PAGES = 16;
const [WANTED, TAGS] = [0, 1];

function pagesIn(frames: Frames): number {
  return Math.ceil(frames / PAGE_FRAMES);
}

/** One channel of a sound file, in pages that a disk thread fills and an audio thread reads. */
export class PageCache {
  readonly samples: Float32Array;
  /** The page that the reader is on, then for each slot the page that it holds, plus 1. */
  private readonly header: Int32Array;
  private readonly pages: number;

  static allocate(frames: Frames): SharedArrayBuffer {
    const slots = Math.min(pagesIn(frames), HEAD_PAGES + RING_PAGES);
    return new SharedArrayBuffer(4 * (TAGS + HEAD_PAGES + RING_PAGES + slots * PAGE_FRAMES));
  }

  constructor(buffer: SharedArrayBuffer, frames: Frames) {
    this.header = new Int32Array(buffer, 0, TAGS + HEAD_PAGES + RING_PAGES);
    this.samples = new Float32Array(buffer, this.header.byteLength);
    this.pages = pagesIn(frames);
  }

  /** Where the page starts in `samples`. */
  offsetOf(page: number): number {
    return this.slotOf(page) * PAGE_FRAMES;
  }

  holds(page: number): boolean {
    return Atomics.load(this.header, TAGS + this.slotOf(page)) === page + 1;
  }

  want(page: number): void {
    Atomics.store(this.header, WANTED, page);
  }

  /** For a render, which would rather wait than drop sound. */
  waitFor(page: number): void {
    const at = TAGS + this.slotOf(page);
    for (let tag; (tag = Atomics.load(this.header, at)) !== page + 1;)
      Atomics.wait(this.header, at, tag, 100);
  }

  /** The page that the reader will need soonest, of those that are not here. */
  nextMissing(): number | undefined {
    const wanted = Atomics.load(this.header, WANTED);
    // One slot is left alone, since the reader may only just have left it.
    const end = Math.min(Math.max(wanted, HEAD_PAGES) + RING_PAGES - 1, this.pages);
    for (let page = wanted; page < end; page++) if (!this.holds(page)) return page;
    for (let page = 0; page < Math.min(HEAD_PAGES, this.pages); page++)
      if (!this.holds(page)) return page;
    return undefined;
  }

  async load(
    page: number,
    read: (position: Frames, out: Float32Array) => Promise<void>,
  ): Promise<void> {
    const at = TAGS + this.slotOf(page);
    Atomics.store(this.header, at, 0);
    const offset = this.offsetOf(page);
    await read(page * PAGE_FRAMES, this.samples.subarray(offset, offset + PAGE_FRAMES));
    Atomics.store(this.header, at, page + 1);
    Atomics.notify(this.header, at);
  }

  private slotOf(page: number): number {
    return page < HEAD_PAGES ? page : HEAD_PAGES + ((page - HEAD_PAGES) % RING_PAGES);
  }
}
