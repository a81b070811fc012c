import { isUserError, type Atom, type PatchInstance, type Polar } from '../sdk/index.js';
import { PLACE_DEFAULTS, PlaceLane, PlaceMode } from './commands.js';
import { JUMPED, Lanes } from './lanes.js';
import { Place } from './place.js';
import type { BlockTime } from './time.js';

/** Each source's x, y and z, then at `PLACER` who worked them out. */
export const POSITION_LENGTH = 4;
export const PLACER = 3;
/** The host knows only its own. A panner places by its home or from a raw coordinate. */
export const Placer = { host: 0, panner: 1, script: 2 } as const;

const FRONT: Polar = { azimuth: 0, elevation: 0, distance: 1 };

/** The coordinate port: turns the place lanes into the sources that a panner sees. */
export class Places {
  readonly lanes: Lanes;
  readonly sources: readonly Place[];
  /** By source, how it has moved since its panner last looked. */
  readonly pending: Uint8Array;
  /** By source, whether a script moved it last. */
  readonly scripted: Uint8Array;
  private readonly lists: (readonly Atom[])[];
  /** Start with a fraction, so that V8 keeps these as arrays of unboxed doubles. */
  private readonly numbers: number[][];

  constructor(
    count: number,
    private readonly panner: PatchInstance | undefined,
  ) {
    this.lanes = new Lanes(count, PLACE_DEFAULTS);
    this.sources = Array.from({ length: count }, (_, index) => new Place(index));
    this.pending = new Uint8Array(count);
    this.scripted = new Uint8Array(count);
    this.lists = this.sources.map(() => []);
    this.numbers = this.sources.map(() => [0.5]);
    this.touchAll(JUMPED);
  }

  /** Throws if the panner refuses the list, and then changes nothing. */
  setList(source: number, list: readonly Atom[]): void {
    this.panner?.locate?.(list, { ...FRONT });
    this.lists[source] = list;
    this.lanes.touch(source, JUMPED);
  }

  /** For when the panner itself has changed. */
  touchAll(change: number): void {
    for (let source = 0; source < this.sources.length; source++) this.lanes.touch(source, change);
  }

  update(time: BlockTime): void {
    const { lanes, pending } = this;
    lanes.advance(time);
    const { values, width, changed, changes } = lanes;
    for (let i = 0; i < lanes.changedCount; i++) {
      const source = changed[i];
      const place = this.sources[source];
      const at = source * width;
      const mode = values[at + PlaceLane.mode];
      pending[source] |= changes[source];
      place.spread = Math.min(Math.max(values[at + PlaceLane.spread], 0), 1);
      if (mode === PlaceMode.polar) {
        place.coord = undefined;
        place.azimuth = values[at + PlaceLane.azimuth];
        place.elevation = values[at + PlaceLane.elevation];
        place.distance = values[at + PlaceLane.distance];
        place.fromPolar();
      } else if (mode === PlaceMode.cartesian) {
        place.coord = undefined;
        place.x = values[at + PlaceLane.x];
        place.y = values[at + PlaceLane.y];
        place.z = values[at + PlaceLane.z];
        place.fromCartesian();
      } else {
        this.askPanner(source);
      }
    }
    lanes.settle();
  }

  publish(positions: Float32Array): void {
    const { values, width } = this.lanes;
    for (let source = 0; source < this.sources.length; source++) {
      const place = this.sources[source];
      const mode = values[source * width + PlaceLane.mode];
      const at = source * POSITION_LENGTH;
      positions[at] = place.x;
      positions[at + 1] = place.y;
      positions[at + 2] = place.z;
      const raw =
        mode === PlaceMode.home ? this.panner?.home !== undefined : mode >= PlaceMode.number;
      positions[at + PLACER] = this.scripted[source]
        ? Placer.script
        : raw
          ? Placer.panner
          : Placer.host;
    }
  }

  private askPanner(source: number): void {
    const { panner } = this;
    const { values, width } = this.lanes;
    const place = this.sources[source];
    const mode = values[source * width + PlaceLane.mode];
    if (mode === PlaceMode.home) {
      const home = panner?.home ?? FRONT;
      place.coord = undefined;
      place.azimuth = home.azimuth;
      place.elevation = home.elevation;
      place.distance = home.distance;
    } else {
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
    place.fromPolar();
  }
}
