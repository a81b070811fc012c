import { speakerMesh } from 'periphon/sdk';
import type { GainPanner, Layout, Source, SpeakerMesh } from 'periphon/sdk';
import { RingSpread } from './ring-spread.js';
import { SphereSpread } from './sphere-spread.js';
import { StretchedSpread } from './stretched-spread.js';
import { Spread } from './spread.js';

/** The geometry is the SDK's speaker mesh; this adds spread. */
export class Vbap implements GainPanner {
  private readonly mesh: SpeakerMesh;
  private readonly spread = new Spread();
  private readonly widener: RingSpread | SphereSpread;
  /** A flat rig has no use for a vertical spread. */
  private readonly stretcher: StretchedSpread | undefined;

  constructor(readonly outputs: Layout) {
    this.mesh = speakerMesh(outputs);
    this.widener = new (this.mesh.flat ? RingSpread : SphereSpread)(this.mesh, outputs);
    this.stretcher =
      this.widener instanceof SphereSpread
        ? new StretchedSpread(this.mesh, outputs, this.widener)
        : undefined;
  }

  gains(source: Source, out: Float32Array): void {
    if (source.verticalSpread !== source.spread && this.stretcher?.play(source, out)) return;
    this.mesh.pan(source.direction, out, source.index);
    if (this.spread.measure(source)) this.widener.widen(source, this.spread, out);
  }
}
