import { JUMPED } from './lanes.js';
import { Place } from './place.js';
import type { Places } from './places.js';
import type { BlockTime } from './time.js';

/** A source as a signal block sees it: it has no gains to smooth, so its position glides. */
export class Glide {
  readonly place: Place;
  /** Set in the block in which it jumps. */
  jump: Place | undefined = undefined;
  /** Where it would be with no glide. */
  destination: Place;
  /** It takes its next position at once, as a source that has just joined must. */
  fresh = true;
  private readonly target: Place;
  private steps = 0;

  /** A panner follows one point of a wide source, and an insert its centre. */
  constructor(
    readonly source: number,
    private readonly ofCentre = false,
  ) {
    this.place = this.destination = new Place(source);
    this.target = new Place(source);
  }

  /** `change` is 0, `MOVED` or `JUMPED`. */
  follow(places: Places, change: number, time: BlockTime): void {
    const { place, target } = this;
    const jumps = change === JUMPED && !time.first && !this.fresh;
    if (this.fresh) this.steps = 1;
    else if (change !== 0) this.steps = Math.max(this.steps, jumps ? time.glide : 1);
    this.fresh = false;
    this.jump = undefined;
    if (this.steps === 0) return;
    const now = this.ofCentre ? places.centre(this.source) : places.at(this.source);
    this.destination = this.steps > 1 ? target : place;
    if (jumps || this.steps > 1) target.approach(now, 1);
    if (
      jumps &&
      Math.abs(now.x - place.x) + Math.abs(now.y - place.y) + Math.abs(now.z - place.z) > 1e-9
    )
      this.jump = target;
    place.approach(now, this.steps--);
  }
}

/** The glides of the sources that have inserts. They look on as the panner takes each change. */
export class InsertGlides {
  private readonly glides: Glide[] = [];
  /** By source: a change that the panner has not taken, since the source is silent or not panned. */
  private readonly untaken: Uint8Array;

  constructor(private readonly places: Places) {
    this.untaken = new Uint8Array(places.pending.length);
  }

  of(source: number): Glide {
    // A source's inserts are built one after another.
    if (this.glides.at(-1)?.source !== source) this.glides.push(new Glide(source, true));
    return this.glides[this.glides.length - 1];
  }

  beforePanner(time: BlockTime): void {
    const { glides, places } = this;
    for (let i = 0; i < glides.length; i++) {
      const { source } = glides[i];
      glides[i].follow(places, places.pending[source], time);
      places.pending[source] |= this.untaken[source];
    }
  }

  afterPanner(): void {
    const { glides, places } = this;
    for (let i = 0; i < glides.length; i++) {
      const { source } = glides[i];
      this.untaken[source] = places.pending[source];
      places.pending[source] = 0;
    }
  }
}
