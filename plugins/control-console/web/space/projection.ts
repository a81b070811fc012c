import { clamp, type Vector } from 'periphon/sdk';
import type { Size } from '../controls/surface.js';

/** The axes that run to the right and upward on the screen. */
export interface Plane {
  readonly across: keyof Vector;
  readonly up: keyof Vector;
}

export const ABOVE: Plane = { across: 'x', up: 'y' };
/** Seen from the right-hand wall, so the front is to the right. */
export const SIDE: Plane = { across: 'y', up: 'z' };

/** In CSS pixels from the top left. */
export interface Spot {
  readonly left: number;
  readonly top: number;
}

/** Pixels kept free for labels, and pixels between the edge and a source that is out of view. */
const MARGIN = 40;
const RIM = 10;

/** Fits the speaker ring and everything in `fixtures` into a view. */
export class Projection {
  /** Pixels for a distance of 1. */
  readonly scale: number;
  readonly origin: Spot;

  constructor(
    readonly plane: Plane,
    readonly size: Size,
    fixtures: readonly Vector[],
    zoom: number,
  ) {
    const reach = Math.max(1, ...fixtures.map((point) => Math.abs(point[plane.across])));
    const heights = fixtures.map((point) => point[plane.up]);
    const top = Math.max(1, ...heights);
    // Few rigs reach far below the floor, so the side view spends less room there.
    const bottom = Math.min(plane === SIDE ? -0.3 : -1, ...heights);
    const margin = Math.min(MARGIN, size.height / 9);
    const fit = Math.min(
      (size.width / 2 - margin) / reach,
      (size.height - 2 * margin) / (top - bottom),
    );
    this.scale = Math.max(fit, 1) * zoom;
    this.origin = {
      left: size.width / 2,
      top: size.height / 2 + (this.scale * (top + bottom)) / 2,
    };
  }

  spot(point: Vector): Spot {
    return {
      left: this.origin.left + point[this.plane.across] * this.scale,
      top: this.origin.top - point[this.plane.up] * this.scale,
    };
  }

  /** A spot that is out of view waits at the edge, where it can still be picked up. */
  inView({ left, top }: Spot): Spot {
    return {
      left: clamp(left, RIM, this.size.width - RIM),
      top: clamp(top, RIM, this.size.height - RIM),
    };
  }

  /** `point` moved to `spot`. It keeps its place on the axis that the view does not show. */
  moved(point: Vector, spot: Spot): Vector {
    return {
      ...point,
      [this.plane.across]: (spot.left - this.origin.left) / this.scale,
      [this.plane.up]: (this.origin.top - spot.top) / this.scale,
    };
  }
}
