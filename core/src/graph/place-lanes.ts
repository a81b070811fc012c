import { LIMITS } from '../sdk/index.js';

// How a source's place is held as numbers, which both commands and a script write.

/** Beyond the sources there is room for empty seats, mixes and the channels of wide sources. */
export const MOST_PLACES = 4 * LIMITS.sources;

export enum PlaceLane {
  mode = 0,
  azimuth = 1,
  elevation = 2,
  distance = 3,
  x = 4,
  y = 5,
  z = 6,
  spread = 7,
  coord = 8,
  /** Negative while it follows `spread`. */
  verticalSpread = 9,
  facing = 10,
}
export const PLACE_DEFAULTS: readonly number[] = [0, 0, 0, 1, 0, 1, 0, 0, 0, -1, 0];

/** Which lanes say where a source is. `number` and `list` are raw coordinates. */
export enum PlaceMode {
  home = 0,
  polar = 1,
  cartesian = 2,
  number = 3,
  list = 4,
}
