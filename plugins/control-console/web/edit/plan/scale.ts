import { clamp } from 'periphon/sdk';
import type { Size } from '../../controls/surface.js';
import type { Spot } from '../../space/projection.js';

/** Metres to the right of the listener, and in front. */
export interface Flat {
  readonly x: number;
  readonly y: number;
}

/** Pixels kept free for labels, and for a handle that is out of view. */
const MARGIN = 44;
const RIM = 14;
/** Pixels. The grid's lines are at least so far apart. */
const CELL = 44;

/** Fits some points, and the listener, into a plan. */
export class Scale {
  readonly perMetre: number;
  /** Metres between the lines of the grid: 1, 2 or 5 times a power of ten. */
  readonly grid: number;
  private readonly middle: Flat;

  constructor(
    readonly size: Size,
    points: readonly Flat[],
    zoom: number,
  ) {
    const [across, deep] = (['x', 'y'] as const).map((axis) => {
      const values = points.map((point) => point[axis]);
      const [least, most] = [Math.min(-0.5, ...values), Math.max(0.5, ...values)];
      return { length: most - least, middle: (most + least) / 2 };
    });
    const fit = Math.min(
      (size.width - 2 * MARGIN) / across.length,
      (size.height - 2 * MARGIN) / deep.length,
    );
    this.perMetre = Math.max(fit, 0.01) * zoom;
    this.middle = { x: across.middle, y: deep.middle };
    const least = CELL / this.perMetre;
    const power = 10 ** Math.floor(Math.log10(least));
    this.grid = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  }

  spot({ x, y }: Flat): Spot {
    return {
      left: this.size.width / 2 + (x - this.middle.x) * this.perMetre,
      top: this.size.height / 2 - (y - this.middle.y) * this.perMetre,
    };
  }

  /** What is out of view waits at the edge, where it can still be picked up. */
  inView({ left, top }: Spot): Spot {
    return {
      left: clamp(left, RIM, this.size.width - RIM),
      top: clamp(top, RIM, this.size.height - RIM),
    };
  }

  shows(point: Flat): boolean {
    const spot = this.spot(point);
    const { left, top } = this.inView(spot);
    return Math.hypot(left - spot.left, top - spot.top) < 1;
  }

  place({ left, top }: Spot): Flat {
    return {
      x: this.middle.x + (left - this.size.width / 2) / this.perMetre,
      y: this.middle.y - (top - this.size.height / 2) / this.perMetre,
    };
  }
}
