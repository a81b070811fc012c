import { COLOURS } from '../palette.js';
import type { Spot } from './projection.js';

export type Pen = CanvasRenderingContext2D;

export function circle(pen: Pen, { left, top }: Spot, radius: number): void {
  pen.beginPath();
  pen.arc(left, top, radius, 0, 2 * Math.PI);
}

export function strokeThrough(pen: Pen, spots: readonly Spot[]): void {
  pen.beginPath();
  for (const { left, top } of spots) pen.lineTo(left, top);
  pen.stroke();
}

/** Writes labels, leaving out any that would cover an earlier one or a reserved place. */
export class Labels {
  private readonly taken: (Spot & { readonly width: number })[] = [];

  constructor(private readonly pen: Pen) {}

  reserve(spot: Spot, width: number): void {
    this.taken.push({ ...spot, width });
  }

  /** `place` gets the text's width, and gives its middle. */
  write(text: string, place: (width: number) => Spot): boolean {
    const { width } = this.pen.measureText(text);
    const spot = place(width);
    const covers = this.taken.some(
      (other) =>
        Math.abs(other.left - spot.left) < (other.width + width) / 2 + 2 &&
        Math.abs(other.top - spot.top) < 11,
    );
    const edge = this.pen.canvas.width / devicePixelRatio;
    if (covers || spot.left < width / 2 || spot.left > edge - width / 2) return false;
    this.reserve(spot, width);
    // A dark edge keeps it legible over lines and lights.
    Object.assign(this.pen, { strokeStyle: COLOURS.well, lineWidth: 3, lineJoin: 'round' });
    this.pen.strokeText(text, spot.left, spot.top);
    this.pen.fillText(text, spot.left, spot.top);
    return true;
  }
}
