import type { Decibels, Vector } from 'periphon/sdk';
import type { Frame } from '../link/frame.js';

/** Milliseconds. Frames come less often than the screen refreshes, so the dots glide to them. */
const GLIDE = 35;
/** Milliseconds for which a source stays where the hand left it, while the host catches up. */
const ECHO = 350;
/** Decibels a millisecond, so that a source does not flicker between its notes. */
const FALL = 0.04;
/** Milliseconds between the points of a trail, and how many it has. */
const TRAIL_STEP = 50;
const TRAIL_LENGTH = 24;
/** With more sources than this, only the selected one leaves a trail. */
export const FEW_SOURCES = 16;

export interface Mover {
  position: Vector;
  level: Decibels;
  /** Oldest first. */
  trail: Vector[];
}

const apart = (a: Vector, b: Vector): number =>
  Math.abs(a.x - b.x) + Math.abs(a.y - b.y) + Math.abs(a.z - b.z);

/** Where the sources of one project are drawn. They count from 0. */
export class Motion {
  readonly movers: (Mover | undefined)[] = [];
  private readonly held = new Map<number, { position: Vector; until: number }>();
  private time = 0;
  private trailTime = 0;

  /** Puts a source where the hand has it: until `release`, or for a moment. */
  hold(source: number, position: Vector, dragging: boolean): void {
    this.held.set(source, { position, until: dragging ? Infinity : this.time + ECHO });
    const mover = this.movers[source];
    if (mover) mover.position = position;
  }

  release(source: number): void {
    const hold = this.held.get(source);
    if (hold) hold.until = this.time + ECHO;
  }

  /** True if anything has moved. */
  advance(frame: Frame, time: number, selected: number | undefined): boolean {
    const share = 1 - Math.exp((this.time - time) / GLIDE);
    const fall = FALL * (time - this.time);
    const trailDue = time - this.trailTime >= TRAIL_STEP;
    this.time = time;
    if (trailDue) this.trailTime = time;
    let moved = this.held.size > 0 || this.movers.length !== frame.sources;
    for (const [source, { until }] of this.held) if (until < time) this.held.delete(source);

    this.movers.length = frame.sources;
    for (let source = 0; source < frame.sources; source++) {
      const to = this.held.get(source)?.position ?? frame.position(source);
      const mover = (this.movers[source] ??= { position: to, level: -Infinity, trail: [] });
      const from = mover.position;
      const gliding = apart(from, to) > 1e-4;
      mover.level = Math.max(frame.sourceLevel(source), mover.level - fall);
      mover.position = gliding
        ? {
            x: from.x + (to.x - from.x) * share,
            y: from.y + (to.y - from.y) * share,
            z: from.z + (to.z - from.z) * share,
          }
        : to;
      moved ||= gliding;
      if (!trailDue) continue;
      const leavesTrail = gliding && (frame.sources <= FEW_SOURCES || source === selected);
      if (leavesTrail) mover.trail.push(mover.position);
      if (!leavesTrail || mover.trail.length > TRAIL_LENGTH) mover.trail.shift();
    }
    return moved;
  }
}
