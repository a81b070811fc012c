import type { Instantiated } from '../graph/instantiate.js';
import type { ParameterSet } from '../graph/parameter-set.js';
import { BLOCK_FRAMES, type Frames } from '../sdk/index.js';
import type { ImagePoints } from './image-points.js';
import { JUMPED, Lanes } from './lanes.js';
import { glidesOf } from './parameter-feed.js';
import type { BlockTime } from './time.js';

/** Sources' own values for a panner's parameters. A lane that holds NaN follows the panner's. */
export class SourceParameters {
  readonly lanes: Lanes;
  /** For the source that was last selected: see `BlockContext.ramp`. */
  ramp: Frames | undefined = undefined;
  private readonly parameters: ParameterSet;
  private readonly glides: Uint8Array;
  /** The panner's own values, kept while a source's stand in for them. */
  private readonly common: Float64Array;
  /** By source: the values that it was last given, and the blocks left in its glide. */
  private readonly given: Float64Array;
  private readonly left: Int32Array;

  constructor(
    { parameters, kind }: Instantiated,
    private readonly points: ImagePoints,
  ) {
    const sources = points.owners.length;
    const { numbers, declared } = (this.parameters = parameters);
    this.lanes = new Lanes(sources, [...numbers].fill(NaN));
    this.glides = glidesOf(declared, kind);
    this.common = numbers.slice();
    this.given = new Float64Array(sources * numbers.length).fill(NaN);
    this.left = new Int32Array(sources);
  }

  /** Call it before the block's first `select`. `moved` is told of each source that changed. */
  open(time: BlockTime, moved?: Lanes): void {
    const { lanes, left } = this;
    lanes.advance(time);
    for (let i = 0; i < lanes.changedCount; i++) {
      const source = lanes.changed[i];
      const blocks = lanes.changes[source] === JUMPED && !time.first ? time.glide : 1;
      left[source] = Math.max(left[source], blocks);
      moved?.touch(source, lanes.changes[source]);
      this.passOn(source);
    }
    lanes.settle();
    this.common.set(this.parameters.numbers);
  }

  /** Shows the patch one source's values. */
  select(source: number): void {
    const { common, given, glides } = this;
    const { numbers } = this.parameters;
    const { values, width } = this.lanes;
    const left = this.left[source];
    for (let i = 0, at = source * width; i < width; i++, at++) {
      const wanted = Number.isNaN(values[at]) ? common[i] : values[at];
      const gap = wanted - given[at];
      const gliding = glides[i] === 1 && left > 1 && Math.abs(gap) < Infinity;
      numbers[i] = given[at] = gliding ? given[at] + gap / left : wanted;
    }
    this.ramp = left > 0 ? left * BLOCK_FRAMES : undefined;
    if (left > 0) this.left[source]--;
    this.parameters.update();
  }

  /** Gives the patch its own values back. */
  close(): void {
    this.parameters.numbers.set(this.common);
    this.parameters.update();
  }

  seat(source: number): void {
    this.lanes.reset(source);
    for (const place of this.points.ofSource[source] ?? [source])
      this.given.fill(NaN, place * this.lanes.width, (place + 1) * this.lanes.width);
  }

  /** A wide source's other points take its values, and join the list of those that changed. */
  private passOn(source: number): void {
    const { lanes, points } = this;
    const { values, width } = lanes;
    const places = source < points.ofSource.length ? points.ofSource[source] : undefined;
    for (let p = 1; places && p < places.length; p++) {
      values.copyWithin(places[p] * width, source * width, (source + 1) * width);
      lanes.touch(places[p], lanes.changes[source]);
    }
  }
}
