import type { Hertz, Vector } from 'periphon/sdk';
import type { HeadFrame } from './head-frame.js';
import { meanPower, type HrirSet } from './hrirs.js';
import { PARTITION, SPECTRUM_BYTES, type Address, type Workspace } from './kernels.js';
import { Resampler } from './resample.js';

/** Midway between two measurements the front, upper one wins, so that left and right match. */
const TIE_BREAK = 1e-4;

/** Taps below this would make subnormal products. */
const NEGLIGIBLE = 1e-12;

/**
 * Every response of a set as partitioned spectra, so that turning the head only picks others.
 * The left ear is the real part of a filter and the right ear its imaginary part: one complex
 * convolution of a real input then gives both.
 */
export class FilterBank {
  readonly partitions: number;
  private readonly filters: Address;
  private readonly directions: Address;
  private readonly groups: number;
  private readonly target: Address;

  constructor(
    private readonly workspace: Workspace,
    set: HrirSet,
    sampleRate: Hertz,
  ) {
    const { measurements } = set;
    const resampler = new Resampler(set, sampleRate);
    this.partitions = Math.ceil(resampler.length / PARTITION);
    this.groups = Math.ceil(measurements.length / 4);
    this.filters = workspace.allocate(measurements.length * this.partitions * SPECTRUM_BYTES);
    this.directions = workspace.allocate(this.groups * 48);
    this.target = workspace.allocate(12);

    const floats = workspace.floats();
    const response = new Float64Array(this.partitions * PARTITION);
    // The inverse FFT leaves its scaling to the filters.
    const gain = 1 / Math.sqrt(meanPower(set)) / (2 * PARTITION);
    measurements.forEach(({ ears }, m) => {
      const filter = this.filterAt(m);
      ears.forEach((ear, side) => {
        resampler.render(ear, response);
        for (let i = 0; i < response.length; i++) {
          const spectrum = (filter + Math.floor(i / PARTITION) * SPECTRUM_BYTES) / 4;
          const tap = response[i] * gain;
          if (Math.abs(tap) > NEGLIGIBLE)
            floats[spectrum + side * 2 * PARTITION + (i % PARTITION)] = tap;
        }
      });
      for (let p = 0; p < this.partitions; p++)
        workspace.kernels.forward(filter + p * SPECTRUM_BYTES);
    });
    // Lanes past the last direction can never be nearest.
    floats.fill(NaN, this.directions / 4, this.directions / 4 + 12 * this.groups);
    measurements.forEach(({ direction: { x, y, z } }, m) => {
      const lane = this.directions / 4 + 12 * (m >> 2) + (m & 3);
      [floats[lane], floats[lane + 4], floats[lane + 8]] = [x, y, z];
    });
  }

  /** The filter nearest to a direction of the room. `floats` is the workspace's memory. */
  select(direction: Vector, head: HeadFrame, floats: Float32Array): Address {
    const at = this.target >> 2;
    head.see(direction, floats, at);
    floats[at + 1] += TIE_BREAK;
    floats[at + 2] += TIE_BREAK;
    return this.filterAt(this.workspace.kernels.nearest(this.directions, this.groups, this.target));
  }

  private filterAt(index: number): Address {
    return this.filters + index * this.partitions * SPECTRUM_BYTES;
  }
}
