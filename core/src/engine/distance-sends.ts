import { Field } from './commands.js';
import type { Crosspoints } from './crosspoints.js';
import { JUMPED, Lanes, MOVED, type LaneGroup } from './lanes.js';
import type { Modulation } from './modulation.js';
import type { Places } from './places.js';
import type { BlockTime } from './time.js';

/** Has sends follow their sources' distance. A lane holds the dB for each doubling beyond 1 m. */
export class DistanceSends implements LaneGroup {
  private readonly slopes: Lanes;
  /** The sources that have ever had a slope, and by source, whether it is among them. */
  private readonly followed: Int32Array;
  private count = 0;
  private readonly listed: Uint8Array;
  /** By source: the doublings that its sends have reached (NaN at first), and its glide's blocks left. */
  private readonly doublings: Float64Array;
  private readonly left: Int32Array;
  /** In dB, for each source and mix. */
  private readonly rises: Float64Array;

  /** `radius` is a distance of 1, in metres. */
  constructor(
    sources: number,
    mixes: number,
    private readonly radius: number,
    private readonly sends: readonly Crosspoints[],
  ) {
    this.slopes = new Lanes(sources, new Array<number>(mixes).fill(0), false);
    this.followed = new Int32Array(sources);
    this.listed = new Uint8Array(sources);
    this.doublings = new Float64Array(sources).fill(NaN);
    this.left = new Int32Array(sources);
    this.rises = new Float64Array(sources * mixes);
    for (const levels of sends) levels.rises = this.rises;
  }

  apply(record: Float64Array, time: BlockTime, modulation?: Modulation): void {
    const source = record[Field.bank] | 0;
    if (this.listed[source] === 0) {
      this.listed[source] = 1;
      this.followed[this.count++] = source;
    }
    this.slopes.apply(record, time, modulation);
  }

  seat(source: number): void {
    this.slopes.reset(source);
    this.doublings[source] = NaN;
  }

  /** Call it after the places have advanced, and before anything takes their changes. */
  update(time: BlockTime, places: Places): void {
    const { slopes, doublings, left, rises, sends } = this;
    const { values, width, changes } = slopes;
    slopes.advance(time);
    for (let i = 0; i < this.count; i++) {
      const source = this.followed[i];
      const moved = places.pending[source];
      const isFresh = time.first || Number.isNaN(doublings[source]);
      if ((moved | changes[source] | left[source]) === 0 && !isFresh) continue;
      // A jump glides in dB, as the level of `acoustics` does. Were both to ramp as gains, their
      // product would overshoot by 28 dB on the way from 100 m to 1.
      const blocks = moved === JUMPED ? time.glide : Math.max(left[source], 1);
      const metres = places.centre(source).distance * this.radius;
      const wanted = metres > 1 ? Math.log(metres) / Math.LN2 : 0;
      doublings[source] = isFresh
        ? wanted
        : doublings[source] + (wanted - doublings[source]) / blocks;
      left[source] = blocks - 1;
      for (let at = source * width; at < (source + 1) * width; at++)
        rises[at] = values[at] * doublings[source];
      for (let s = 0; s < sends.length; s++) sends[s].touch(source, changes[source] | MOVED);
      changes[source] = 0;
    }
  }
}
