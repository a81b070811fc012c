import { BLOCK_FRAMES, clamp } from 'periphon/sdk';
import type { Cancel, Controls, Frames, Host, Seconds, Vector } from 'periphon/sdk';
import { FADER_FLOOR } from '../points/values.js';
import { TRAJECTORY_LEVEL, type ChaseClock, type Trajectory } from '../service/index.js';
import { durationOf, laneAt, nodeFrom, pointAt, type Placement } from './trajectory.js';

/** A curve is played as chords of this length: under 4 degrees each, at one turn a second. */
const CHORD: Frames = 8 * BLOCK_FRAMES;
/** A time code that has moved further than this in one chord has jumped. */
const JUMP: Seconds = 0.05;

/** Where a source's trajectory points put its trajectory. */
export function placementOf(controls: Pick<Controls, 'get'>, source: string): Placement {
  const get = (leaf: string): number => Number(controls.get(`${source}/trajectory/${leaf}`));
  const vector = (leaf: string): Vector => {
    return { x: get(`${leaf}/x`), y: get(`${leaf}/y`), z: get(`${leaf}/z`) };
  };
  return { scale: vector('scale'), rotation: get('rotation'), offset: vector('offset') };
}

/** The store's value for each of the source's points that the trajectory drives. */
export function valuesAt(
  trajectory: Trajectory,
  time: Seconds,
  placement: Placement,
): [string, number][] {
  const values = Object.entries(pointAt(trajectory, time, placement));
  const divergence = laneAt(trajectory, 'divergence', time);
  const level = laneAt(trajectory, 'level', time);
  if (divergence !== undefined) values.push(['spread', divergence / 100]);
  if (level !== undefined)
    values.push([TRAJECTORY_LEVEL, level <= FADER_FLOOR ? -Infinity : level]);
  return values;
}

/** The time within a lap. The instant between two laps belongs to the first. */
export function lapTime(trajectory: Trajectory, played: Seconds): Seconds {
  const duration = durationOf(trajectory);
  if (duration === 0) return 0;
  return played - duration * Math.max(0, Math.ceil(played / duration - 1e-9) - 1);
}

export interface MotionOutlet {
  /** Sets one of the source's points. */
  move(path: string, value: number, fade: Seconds): void;
  ended(): void;
  readonly chased: ChaseClock;
}

/** One source on one trajectory: a chain of short fades that begin and end on block edges. */
export class Motion {
  /** The trajectory's own seconds at `anchor`, over all laps. */
  private played: Seconds = 0;
  private anchor: Frames;
  /** The trajectory's seconds in one frame. */
  private speed = 0;
  private cancel: Cancel | undefined;
  private readonly targets = new Map<string, number>();

  constructor(
    private readonly host: Pick<Host, 'clock' | 'controls'>,
    private readonly source: string,
    readonly trajectory: Trajectory,
    private readonly outlet: MotionOutlet,
  ) {
    this.anchor = this.edge();
  }

  get time(): Seconds {
    const played = this.played + (this.host.clock.now - this.anchor) * this.speed;
    return lapTime(this.trajectory, Math.min(Math.max(played, 0), this.total()));
  }

  start(played: Seconds): void {
    this.played = this.chasedAt(this.anchor) ?? played;
    this.moveTo(this.played, 0);
    this.advance();
  }

  /** Takes up a change of rate, hold or placement, unless the next chord has been sent ahead. */
  replan(): void {
    if (this.edge() < this.anchor) return;
    this.cancel?.();
    this.targets.clear();
    this.advance();
  }

  /** With `freeze`, the source stays where it is and does not finish its chord. */
  stop(freeze: boolean): void {
    this.cancel?.();
    if (!freeze || this.edge() < this.anchor) return;
    this.targets.clear();
    this.moveTo(Math.min(this.played + (this.edge() - this.anchor) * this.speed, this.total()), 0);
  }

  private get(leaf: string): number {
    return Number(this.host.controls.get(`${this.source}/trajectory/${leaf}`));
  }

  /** The time code at which it begins, if it follows one. Then it never ends, since that may go back. */
  private get chase(): string {
    return String(this.host.controls.get(`${this.source}/trajectory/chase`));
  }

  private chasedAt(frame: Frames): Seconds | undefined {
    const elapsed = this.chase ? this.outlet.chased(this.chase, frame) : undefined;
    return elapsed && clamp(elapsed * this.get('rate'), 0, this.total());
  }

  /** Goes to where the time code has it, and gives the speed for the next chord. */
  private catchUp(): number {
    const [played, next] = [this.chasedAt(this.anchor), this.chasedAt(this.anchor + CHORD)];
    if (played === undefined || next === undefined) return 0;
    if (Math.abs(played - this.played) > JUMP) this.moveTo(played, 0);
    this.played = played;
    return (next - played) / CHORD;
  }

  private edge(): Frames {
    return Math.ceil(this.host.clock.now / BLOCK_FRAMES) * BLOCK_FRAMES;
  }

  private total(): Seconds {
    const duration = durationOf(this.trajectory);
    return duration && duration * (this.get('repetitions') || Infinity);
  }

  /** The first node, or end of a lap, after `played`. */
  private cornerAfter(played: Seconds): Seconds {
    const { trajectory } = this;
    const time = lapTime(trajectory, played);
    const node = trajectory.smooth ? -1 : nodeFrom(trajectory, time);
    return played - time + (trajectory.times.at(node) ?? 0);
  }

  private advance(): void {
    const { clock } = this.host;
    const start = this.edge();
    this.played += (start - this.anchor) * this.speed;
    this.anchor = start;
    const total = this.total();
    const held = this.get('hold') || this.get('paused');
    if (this.chase) this.speed = held ? 0 : this.catchUp();
    else if (this.played + (this.speed * BLOCK_FRAMES) / 2 >= total) return this.outlet.ended();
    else this.speed = held ? 0 : this.get('rate') / clock.sampleRate;

    // A corner gets the block edge nearest to it. `played` keeps exact time, so nothing drifts.
    const halfBlock = (this.speed * BLOCK_FRAMES) / 2;
    const corner = Math.min(this.cornerAfter(this.played + halfBlock * (1 + 1e-6)), total);
    const blocks = Math.ceil((corner - this.played) / (2 * halfBlock) - 0.5);
    const near = blocks * BLOCK_FRAMES <= CHORD;
    const frames = near ? Math.max(1, blocks) * BLOCK_FRAMES : CHORD;
    const reached = this.played + frames * this.speed;
    const target = reached + halfBlock >= total ? total : near ? corner : reached;
    this.moveTo(target, frames / clock.sampleRate);
    this.outlet.move(`${this.source}/trajectory/played`, this.played, 0);
    this.cancel = clock.at(start + frames, () => this.advance());
  }

  private moveTo(played: Seconds, fade: Seconds): void {
    const placement = placementOf(this.host.controls, this.source);
    const time = lapTime(this.trajectory, played);
    for (const [leaf, value] of valuesAt(this.trajectory, time, placement)) {
      if (this.targets.get(leaf) === value) continue;
      this.targets.set(leaf, value);
      this.outlet.move(`${this.source}/${leaf}`, value, fade);
    }
  }
}
