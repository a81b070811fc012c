import { speakerMesh } from 'periphon/sdk';
import type { GainPanner, Layout, Source, SpeakerMesh } from 'periphon/sdk';
import { RingSpread } from './ring-spread.js';
import { SphereSpread } from './sphere-spread.js';
import { Spread } from './spread.js';

/** The geometry is the SDK's speaker mesh; this adds spread. */
export class Vbap implements GainPanner {
  private readonly mesh: SpeakerMesh;
  private readonly spread = new Spread();
  private readonly widener: RingSpread | SphereSpread;

  constructor(readonly outputs: Layout) {
    this.mesh = speakerMesh(outputs);
    this.widener = new (this.mesh.flat ? RingSpread : SphereSpread)(this.mesh, outputs);
  }

  gains(source: Source, out: Float32Array): void {
    this.mesh.pan(source.direction, out, source.index);
    if (this.spread.measure(source)) this.widener.widen(source, this.spread, out);
  }
}
