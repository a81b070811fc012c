import { PLACE_DEFAULTS, PlaceLane, PlaceMode } from '../graph/place-lanes.js';
import { isUserError, type Atom, type PatchInstance, type Polar } from '../sdk/index.js';
import { ImagePoints, Offset } from './image-points.js';
import { JUMPED, Lanes } from './lanes.js';
import { Place } from './place.js';

/** Each source's x, y and z, then at `PLACER` who worked them out. */
export const POSITION_LENGTH = 4;
export const PLACER = 3;
/** The host knows only its own. A panner places by its home or from a raw coordinate. */
export enum Placer {
  host = 0,
  panner = 1,
  script = 2,
}

const FRONT: Polar = { azimuth: 0, elevation: 0, distance: 1 };

/** The coordinate port: turns the place lanes into the sources that a panner sees. */
export class Places {
  readonly lanes: Lanes;
  /** By source, how it has moved since its panner last looked. */
  readonly pending: Uint8Array;
  /** By source, whether a script moved it last. */
  readonly scripted: Uint8Array;
  readonly points: ImagePoints;
  /** By source, a panner that it has in place of the project's. */
  readonly ownPanners: (PatchInstance | undefined)[];
  /** One for all sources, so that it stays in the cache. */
  private readonly place = new Place(0);
  /** By source, the azimuth, elevation and distance that it was last seen at. */
  private readonly last: Float64Array;
  private readonly lists: (readonly Atom[])[];
  /** Start with a fraction, so that V8 keeps these as arrays of unboxed doubles. */
  private readonly numbers: number[][];

  /** Of the `count` positions, the first `own` are the sources' and the mixes'. */
  constructor(
    count: number,
    private readonly panner: PatchInstance | undefined,
    private readonly own = count,
  ) {
    this.points = new ImagePoints(own, count);
    this.lanes = new Lanes(count, PLACE_DEFAULTS, false);
    this.last = new Float64Array(3 * count).map((_, i) => (i % 3 === 2 ? 1 : 0));
    this.pending = this.lanes.changes;
    this.scripted = new Uint8Array(count);
    this.ownPanners = Array.from({ length: count }, () => undefined);
    this.lists = Array.from({ length: count }, () => []);
    this.numbers = this.lists.map(() => [0.5]);
    this.touchAll(JUMPED);
  }

  /** Throws if the panner refuses the list, and then changes nothing. */
  setList(source: number, list: readonly Atom[]): void {
    this.pannerOf(source)?.locate?.(list, { ...FRONT });
    this.lists[source] = list;
    this.lanes.touch(source, JUMPED);
  }

  /** For when the panner itself has changed. */
  touchAll(change: number): void {
    for (let source = 0; source < this.lanes.banks; source++) this.lanes.touch(source, change);
  }

  /** Where an input of the panner is now. The object serves until the next call. */
  at(index: number): Place {
    return this.points.offsets[index] === Offset.none ? this.centre(index) : this.pointAt(index);
  }

  /** The same for a source itself, which a wide one's points stand about. */
  centre(source: number): Place {
    const { place, last } = this;
    const { values, width } = this.lanes;
    const at = source * width;
    const mode = values[at + PlaceLane.mode];
    const spread = values[at + PlaceLane.spread];
    place.index = source;
    place.coord = undefined;
    place.spread = spread > 0 ? (spread < 1 ? spread : 1) : 0;
    const vertical = values[at + PlaceLane.verticalSpread];
    place.verticalSpread = vertical >= 0 ? (vertical < 1 ? vertical : 1) : place.spread;
    place.facing = values[at + PlaceLane.facing];
    if (mode === PlaceMode.cartesian) {
      place.x = values[at + PlaceLane.x];
      place.y = values[at + PlaceLane.y];
      place.z = values[at + PlaceLane.z];
      place.fromCartesian();
    } else {
      place.azimuth = values[at + PlaceLane.azimuth];
      place.elevation = values[at + PlaceLane.elevation];
      place.distance = values[at + PlaceLane.distance];
      if (mode !== PlaceMode.polar) this.askPanner(source);
      place.fromPolar();
    }
    last[3 * source] = place.azimuth;
    last[3 * source + 1] = place.elevation;
    last[3 * source + 2] = place.distance;
    return place;
  }

  publish(positions: Float32Array): void {
    const { values, width } = this.lanes;
    for (let source = 0; source < this.own; source++) {
      const place = this.centre(source);
      const mode = values[source * width + PlaceLane.mode];
      const at = source * POSITION_LENGTH;
      positions[at] = place.x;
      positions[at + 1] = place.y;
      positions[at + 2] = place.z;
      const raw =
        mode === PlaceMode.home ? this.homeOf(source) !== undefined : mode >= PlaceMode.number;
      positions[at + PLACER] = this.scripted[source]
        ? Placer.script
        : raw
          ? Placer.panner
          : Placer.host;
    }
  }

  private pannerOf(source: number): PatchInstance | undefined {
    return this.ownPanners[source] ?? this.panner;
  }

  private homeOf(source: number): Polar | undefined {
    return this.ownPanners[source]?.home ?? this.panner?.home;
  }

  private pointAt(index: number): Place {
    const source = this.points.owners[index];
    const place = this.centre(source);
    // A raw coordinate would put every point in one spot, so it goes where it has become a position.
    if (this.pannerOf(source)?.locate) place.coord = undefined;
    this.points.offset(place, index);
    return place;
  }

  private askPanner(source: number): void {
    const { place, last } = this;
    const panner = this.pannerOf(source);
    const { values, width } = this.lanes;
    const mode = values[source * width + PlaceLane.mode];
    if (mode === PlaceMode.home) {
      const home = this.homeOf(source) ?? FRONT;
      place.azimuth = home.azimuth;
      place.elevation = home.elevation;
      place.distance = home.distance;
    } else {
      place.azimuth = last[3 * source];
      place.elevation = last[3 * source + 1];
      place.distance = last[3 * source + 2];
      this.numbers[source][0] = values[source * width + PlaceLane.coord];
      const coord = mode === PlaceMode.number ? this.numbers[source] : this.lists[source];
      try {
        if (coord.length > 0) panner?.locate?.(coord, place);
        if (coord.length > 0) place.coord = coord;
      } catch (error) {
        // A source stays where it was under a coordinate that its panner has no use for.
        if (!isUserError(error)) throw error;
      }
    }
  }
}
