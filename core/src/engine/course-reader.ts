import type { Channels } from './arena.js';
import type { Course } from './course.js';
import { PAGE_FRAMES, type PageCache } from './page-cache.js';

/** Reads a file as its course unrolls it, so that whatever follows sees no joins. */
export class CourseReader {
  /** The unrolled position, a whole one, at which `read` starts. */
  from = -0;

  /** A render may wait for the disk. */
  constructor(
    private readonly cache: PageCache,
    private readonly mayWait: boolean,
  ) {}

  /**
   * Gives each of `outputs` `count` frames, of the channels from `first` on. Outside the file there
   * is silence. Returns false if the disk has not delivered.
   */
  read(course: Course, first: number, outputs: Channels, count: number): boolean {
    const { cache } = this;
    const { samples, frames } = cache;
    for (let done = 0; done < count;) {
      course.unrolled = this.from + done;
      course.roll();
      const { position } = course;
      let end = count;
      if (position < 0 || position >= frames) {
        if (position < 0 && done - position < count) end = (done - position) | 0;
        for (let c = 0; c < outputs.length; c++) outputs[c].fill(0, done, end);
        done = end;
        continue;
      }
      const page = (position / PAGE_FRAMES) | 0;
      const within = (position - page * PAGE_FRAMES) | 0;
      const edge = course.repeated < course.repeats ? course.loopEnd : frames;
      end = (done + Math.min(count - done, PAGE_FRAMES - within, edge - position)) | 0;
      let slot = cache.find(page);
      if (slot < 0 && !this.mayWait) return false;
      if (slot < 0) slot = cache.waitFor(page);
      for (let c = 0; c < outputs.length; c++) {
        const output = outputs[c];
        const shift = cache.offsetOf(slot, first + c) + within - done;
        // Four at a time, since each turn of a loop checks both arrays again. `set` would need a view.
        let i = done;
        for (; i + 4 <= end; i += 4) {
          output[i] = samples[shift + i];
          output[i + 1] = samples[shift + i + 1];
          output[i + 2] = samples[shift + i + 2];
          output[i + 3] = samples[shift + i + 3];
        }
        for (; i < end; i++) output[i] = samples[shift + i];
      }
      // After a jump, the disk may have been giving this very slot to another page.
      if (cache.holds(slot, page)) done = end;
    }
    return true;
  }
}
