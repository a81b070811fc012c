import type { Controls, ControlValue } from 'periphon/sdk';
import type { Write } from '../points/points.js';
import { rekey, type Renumbering } from '../points/renumbering.js';
import { CARTESIAN, POLAR } from '../trajectories/trajectory.js';

const COORDINATE = /^(.*\/source\/\d+)\/(?:([xyz])|azimuth|elevation|distance)$/;

/** Knows which points were changed by hand since a cue last set them. */
export class Changes {
  private readonly touched = new Set<string>();
  /** The value that a cue, or the project itself, last gave a point. */
  private readonly settled = new Map<string, ControlValue>();
  private byCue = false;

  /** `automatic` says whether the change being made now is a trajectory's. */
  constructor(
    private readonly controls: Controls,
    automatic: () => boolean,
  ) {
    controls.subscribe(({ path }) => this.note(path, !this.byCue && !automatic()));
  }

  /** The paths that differ from what the cues left there. */
  get paths(): string[] {
    const { controls } = this;
    return [...this.touched].filter((path) => {
      const declaration = controls.describe(path);
      if (!declaration) return false;
      const expected = this.settled.get(path) ?? declaration.default;
      return COORDINATE.test(path) || this.targetOf(path) !== expected;
    });
  }

  /** Runs `apply`, which makes a cue's `writes`. */
  fromCue(writes: readonly Write[], apply: () => void): void {
    const outer = this.byCue;
    this.byCue = true;
    try {
      apply();
    } finally {
      this.byCue = outer;
    }
    this.settle(writes.map(({ path }) => path));
  }

  /** Takes the points' present values as what the show intends. */
  settle(paths: readonly string[]): void {
    for (const path of paths) {
      this.touched.delete(path);
      this.settled.set(path, this.targetOf(path));
    }
  }

  /** Gives a `settle` for when their present values are saved. One that has moved since stays changed. */
  settleLater(paths: readonly string[]): () => void {
    const values = paths.map((path) => this.targetOf(path));
    const exists = (path: string): boolean => this.controls.describe(path) !== undefined;
    return () => {
      const held = paths.filter((path, i) => exists(path) && this.targetOf(path) === values[i]);
      paths.forEach((path, i) => this.settled.set(path, values[i]));
      this.settle(held);
    };
  }

  renumber(renumber: Renumbering): void {
    rekey(this.touched, renumber);
    rekey(this.settled, renumber);
  }

  private targetOf(path: string): ControlValue {
    return this.controls.fadeOf(path)?.to ?? this.controls.get(path);
  }

  /** A place is one change, in the coordinates that were used last. */
  private note(path: string, byHand: boolean): void {
    if (!byHand && this.touched.size === 0) return;
    const [, source, cartesian] = COORDINATE.exec(path) ?? [];
    if (!source) return void (byHand && this.touched.add(path));
    const place = (cartesian ? CARTESIAN : POLAR).map((axis) => `${source}/${axis}`);
    // A stream of positions touches the same points thousands of times a second.
    if (byHand && place.every((point) => this.touched.has(point))) return;
    for (const axis of [...CARTESIAN, ...POLAR]) this.touched.delete(`${source}/${axis}`);
    if (byHand) for (const point of place) this.touched.add(point);
  }
}
