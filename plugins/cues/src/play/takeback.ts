import type { Atom, Controls, ControlValue } from 'periphon/sdk';
import { rekey, type Renumbering } from '../points/renumbering.js';
import { coordinateAt, otherSystem } from '../trajectories/trajectory.js';

/** How the show stood before one player's cues changed it, for tracking to go back to. */
export class Takeback {
  /** By path, oldest first. A source's `state` is among them. */
  readonly values = new Map<string, ControlValue>();
  /** By project. */
  readonly panners = new Map<string, readonly Atom[]>();

  constructor(private readonly controls: Controls) {}

  /** Call it before a point is set. A place is kept in the coordinates that first changed it. */
  note(path: string): void {
    if (this.values.has(path)) return;
    const coordinate = coordinateAt(path);
    const others = coordinate
      ? otherSystem(coordinate.axis).map((axis) => `${coordinate.owner}/${axis}`)
      : [];
    for (const kept of others.some((other) => this.values.has(other)) ? others : [path]) {
      if (!this.values.has(kept)) this.values.set(kept, this.controls.get(kept));
    }
  }

  clear(): void {
    this.values.clear();
    this.panners.clear();
  }

  renumber(renumber: Renumbering): void {
    rekey(this.values, renumber);
  }
}
