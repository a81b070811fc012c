import type { StreamSpec } from '../graph/chain-spec.js';
import type { Frames } from '../sdk/index.js';
import { COURSE_LENGTH, type Course } from './course.js';
import { SharedLayout, sizeOf } from './shared-memory.js';

export const PAGE_FRAMES = 4096;
/** A file of no more pages stays in memory whole. Slots that are never used take no memory. */
const MOST_SLOTS = 32;

export enum CacheFlag {
  /** Rises whenever the pages that are needed may have changed. */
  revision = 0,
  /** Rises with each page that is loaded. */
  loaded = 1,
  /** The page that a render is waiting for, plus 1. */
  urgent = 2,
  /** The page from which it is about to be started, plus 1. */
  prepared = 3,
}

type Shape = Pick<StreamSpec, 'frames' | 'channels'>;

/**
 * Some pages of a sound file, which a disk thread fills and an audio thread reads. The reader
 * publishes its course and how far it has come, from which the disk knows what it will need.
 */
export class PageCache {
  readonly flags: Int32Array;
  /** For each slot, the page that it holds, plus 1. */
  readonly tags: Int32Array;
  readonly course: Float64Array;
  /** The reader's unrolled position. */
  readonly cursor: Float64Array;
  /** Slot by slot, and within a slot channel by channel. */
  readonly samples: Float32Array;
  readonly frames: Frames;
  readonly channels: number;
  readonly pages: number;
  private lastSlot = 0;

  private constructor(layout: SharedLayout, { frames, channels }: Shape) {
    this.frames = frames;
    this.channels = channels;
    this.pages = Math.ceil(frames / PAGE_FRAMES);
    this.flags = layout.ints(sizeOf(CacheFlag));
    const slots = Math.min(this.pages, MOST_SLOTS);
    this.tags = layout.ints(slots);
    this.course = layout.doubles(COURSE_LENGTH);
    this.cursor = layout.doubles(1);
    this.samples = layout.floats(slots * channels * PAGE_FRAMES);
  }

  static allocate(shape: Shape): SharedArrayBuffer {
    return SharedLayout.allocate((layout) => new PageCache(layout, shape));
  }

  static open(buffer: SharedArrayBuffer, shape: Shape): PageCache {
    return new PageCache(new SharedLayout(buffer), shape);
  }

  /** Where a channel of a slot starts in `samples`. */
  offsetOf(slot: number, channel: number): number {
    return (slot * this.channels + channel) * PAGE_FRAMES;
  }

  /** The slot that holds a page, or -1. */
  find(page: number): number {
    if (this.holds(this.lastSlot, page)) return this.lastSlot;
    const slot = this.tags.indexOf(page + 1);
    return slot >= 0 && this.holds(slot, page) ? (this.lastSlot = slot) : -1;
  }

  holds(slot: number, page: number): boolean {
    return Atomics.load(this.tags, slot) === page + 1;
  }

  /** Tells the disk of the course, and of its `unrolled`. */
  follow(course: Course): void {
    course.write(this.course);
    this.cursor[0] = course.unrolled;
    if (course.running) this.flags[CacheFlag.prepared] = 0;
    Atomics.add(this.flags, CacheFlag.revision, 1);
  }

  /** Asks for the stretch from a position, until the file next runs. */
  prepare(position: Frames): void {
    Atomics.store(this.flags, CacheFlag.prepared, Math.floor(position / PAGE_FRAMES) + 1);
    Atomics.add(this.flags, CacheFlag.revision, 1);
  }

  /** For a render, which would rather wait than drop sound. Returns the page's slot. */
  waitFor(page: number): number {
    const { flags } = this;
    Atomics.store(flags, CacheFlag.urgent, page + 1);
    Atomics.add(flags, CacheFlag.revision, 1);
    for (;;) {
      const loaded = Atomics.load(flags, CacheFlag.loaded);
      const slot = this.find(page);
      if (slot >= 0) return slot;
      Atomics.wait(flags, CacheFlag.loaded, loaded, 100);
    }
  }
}
