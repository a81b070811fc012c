import { Course } from '../engine/course.js';
import { CacheFlag, PAGE_FRAMES, type PageCache } from '../engine/page-cache.js';
import { MOST_HISTORY } from '../engine/varispeed.js';
import type { Frames } from '../sdk/index.js';

// In pages, of 85 ms at 48 kHz.
/** Ahead of a playhead that runs. */
const AHEAD = 15;
/** From wherever it may be started, so that a start never waits for the disk. */
const HEAD = 8;
/** Down both ways from the end of a loop, so that a devamp or a new count never does. */
const BRANCH = 4;

/** The disk's side of a cache: which pages it should hold, and their loading. */
export class PageLoader {
  private readonly course = new Course();
  private revision = -1;
  /** The most pressing first. */
  private needed: readonly number[] = [];
  private missing: number[] = [];

  constructor(private readonly cache: PageCache) {}

  /** The page that the reader will need soonest, of those that are not here. */
  nextMissing(): number | undefined {
    const { flags, tags } = this.cache;
    const revision = Atomics.load(flags, CacheFlag.revision);
    if (revision !== this.revision) {
      this.revision = revision;
      this.needed = this.neededPages();
      this.missing = this.needed.filter((page) => !tags.includes(page + 1));
    }
    return this.missing.at(0);
  }

  /** For the page that `nextMissing` gave. Calls must not overlap. */
  async load(
    page: number,
    read: (channel: number, position: Frames, out: Float32Array) => Promise<void>,
  ): Promise<void> {
    const { cache, needed } = this;
    const { tags, flags, samples } = cache;
    // A long file takes a slot that it has used before if it can, so that the rest stay untouched.
    const spent =
      cache.pages > tags.length
        ? tags.findIndex((tag) => tag > 0 && !needed.includes(tag - 1))
        : -1;
    const slot = spent >= 0 ? spent : tags.indexOf(0);
    Atomics.store(tags, slot, 0);
    for (let channel = 0; channel < cache.channels; channel++) {
      const offset = cache.offsetOf(slot, channel);
      await read(channel, page * PAGE_FRAMES, samples.subarray(offset, offset + PAGE_FRAMES));
    }
    Atomics.store(tags, slot, page + 1);
    this.missing = this.missing.filter((one) => one !== page);
    Atomics.add(flags, CacheFlag.loaded, 1);
    Atomics.notify(flags, CacheFlag.loaded);
  }

  private neededPages(): number[] {
    const { course, cache } = this;
    const pages = new Set<number>();
    const add = (first: number, count: number): void => {
      for (let page = Math.max(0, first); page < Math.min(first + count, cache.pages); page++)
        pages.add(page);
    };
    // The filter of a file that plays at another rate looks back, perhaps into the page before.
    const addFrom = (position: Frames, count: number): void =>
      add(Math.floor((position - MOST_HISTORY) / PAGE_FRAMES), count);
    add(cache.flags[CacheFlag.urgent] - 1, 1);
    const prepared = cache.flags[CacheFlag.prepared] - 1;
    if (prepared >= 0) addFrom(prepared * PAGE_FRAMES, HEAD + 1);
    course.read(cache.course);
    let meetsJoin = false;
    course.unrolled = cache.cursor[0] - MOST_HISTORY;
    // The course is all zeros until the reader has given one.
    for (let left = course.end === 0 ? 0 : course.running ? AHEAD + 1 : HEAD; left > 0; left--) {
      course.roll();
      const { position, loopEnd } = course;
      const page = Math.floor(position / PAGE_FRAMES);
      const next = (page + 1) * PAGE_FRAMES;
      const joins = position < loopEnd && loopEnd <= next;
      add(page, 1);
      meetsJoin ||= joins;
      course.unrolled += (joins ? loopEnd : next) - position;
    }
    if (meetsJoin) {
      // A very short loop uses up the turns above on the laps that are behind it.
      add(Math.floor(course.loopEnd / PAGE_FRAMES) - 1, BRANCH + 1);
      add(Math.floor(course.loopStart / PAGE_FRAMES), BRANCH);
    }
    if (course.end > 0) addFrom(course.start, HEAD);
    return [...pages].slice(0, cache.tags.length);
  }
}
