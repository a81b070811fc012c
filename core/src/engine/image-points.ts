import { USUAL_WIDTH, type Image } from '../graph/image.js';
import type { WideSource } from '../graph/wide-sources.js';
import { RADIANS_PER_DEGREE } from '../sdk/index.js';
import { Lanes } from './lanes.js';
import type { Place } from './place.js';
import type { BlockTime } from './time.js';

/** How a position follows from its source's. */
export enum Offset {
  none = 0,
  pair = 1,
  speakers = 2,
  field = 3,
  everywhere = 4,
}

const OFFSETS: Readonly<Record<Image['kind'], Offset>> = {
  pair: Offset.pair,
  speakers: Offset.speakers,
  field: Offset.field,
};

/** The virtual speakers of wide sources. Each is a position of its own, which follows its source. */
export class ImagePoints {
  /** A bank for each source, with its width. */
  readonly widths: Lanes;
  /** By position: its source, and its `Offset`. */
  readonly owners: Int32Array;
  readonly offsets: Uint8Array;
  /** By source, its positions, while it has several. */
  readonly ofSource: (Int32Array | undefined)[];
  /** By position, its azimuth and elevation about the source. */
  private readonly angles: Float64Array;
  private readonly wide: number[] = [];

  constructor(sources: number, places: number) {
    this.widths = new Lanes(sources, [USUAL_WIDTH], false);
    this.owners = Int32Array.from({ length: places }, (_, place) => place);
    this.offsets = new Uint8Array(places);
    this.ofSource = Array.from({ length: sources }, () => undefined);
    this.angles = new Float64Array(2 * places);
  }

  /** Without `inUse` the source is one point, as on a seat that has a channel to spare. */
  arrange({ source, image, places }: WideSource, inUse: boolean): void {
    image.points.forEach(({ azimuth, elevation, lfe }, p) => {
      this.owners[places[p]] = source;
      this.offsets[places[p]] = !inUse
        ? Offset.none
        : lfe
          ? Offset.everywhere
          : OFFSETS[image.kind];
      this.angles.set([azimuth, elevation], 2 * places[p]);
    });
    this.ofSource[source] = inUse ? Int32Array.from(places) : undefined;
    if (inUse && !this.wide.includes(source)) this.wide.push(source);
  }

  /** Marks all of a source's points as changed if it has moved, or its width has. */
  update(time: BlockTime, pending: Uint8Array): void {
    const { wide, widths, ofSource } = this;
    widths.advance(time);
    for (let i = 0; i < wide.length; i++) {
      const source = wide[i];
      const places = ofSource[source];
      const change = pending[source] | widths.changes[source];
      widths.changes[source] = 0;
      if (change === 0 || !places) continue;
      for (let p = 0; p < places.length; p++) pending[places[p]] |= change;
    }
  }

  /** Moves `place` from the source's position to one of its points. */
  offset(place: Place, index: number): void {
    const offset = this.offsets[index];
    const azimuth = this.angles[2 * index];
    const elevation = this.angles[2 * index + 1];
    place.index = index;
    if (offset === Offset.everywhere) place.spread = 1;
    else if (offset === Offset.pair) {
      const width = this.widths.values[this.owners[index]];
      place.azimuth += azimuth * (width > 0 ? (width < 360 ? width : 360) : 0);
    } else if (offset === Offset.speakers || place.elevation === 0) {
      place.azimuth += azimuth;
      place.elevation = Math.max(-90, Math.min(place.elevation + elevation, 90));
    } else this.tilt(place, index);
    place.fromPolar();
  }

  /** A field turns as one body, so that its front faces the source's position. */
  private tilt(place: Place, index: number): void {
    const azimuth = this.angles[2 * index] * RADIANS_PER_DEGREE;
    const elevation = this.angles[2 * index + 1] * RADIANS_PER_DEGREE;
    const pitch = place.elevation * RADIANS_PER_DEGREE;
    const left = Math.cos(elevation) * Math.sin(azimuth);
    const level = Math.cos(elevation) * Math.cos(azimuth);
    const front = level * Math.cos(pitch) - Math.sin(elevation) * Math.sin(pitch);
    const up = level * Math.sin(pitch) + Math.sin(elevation) * Math.cos(pitch);
    place.azimuth += Math.atan2(left, front) / RADIANS_PER_DEGREE;
    place.elevation = Math.atan2(up, Math.sqrt(left * left + front * front)) / RADIANS_PER_DEGREE;
  }
}
