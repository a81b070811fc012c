import { BLOCK_FRAMES, type Hertz } from '../sdk/index.js';
import type { Kernels } from './arena.js';
import type { BlockTime } from './time.js';

/** Fills a source's buffer, once a block. */
export interface Voice {
  /** Returns whether it made any sound. */
  fill(buffer: Float32Array, time: BlockTime): boolean;
}

/** A 32-bit FNV-1a hash, so that every source has a noise of its own in every run. */
export function seedFor(name: string): number {
  return [...name].reduce(
    (hash, c) => Math.imul(hash ^ c.charCodeAt(0), 0x01000193),
    0x811c9dc5 | 0,
  );
}

export class Sine implements Voice {
  private readonly cyclesPerFrame: number;
  private readonly sin: number;
  private readonly cos: number;

  constructor(hz: Hertz, sampleRate: Hertz) {
    this.cyclesPerFrame = hz / sampleRate;
    this.sin = Math.sin(2 * Math.PI * this.cyclesPerFrame);
    this.cos = Math.cos(2 * Math.PI * this.cyclesPerFrame);
  }

  fill(buffer: Float32Array, time: BlockTime): boolean {
    const cycles = (time.frame - time.epoch) * this.cyclesPerFrame;
    const phase = 2 * Math.PI * (cycles - Math.floor(cycles));
    let sin = Math.sin(phase);
    let cos = Math.cos(phase);
    for (let i = 0; i < BLOCK_FRAMES; i++) {
      buffer[i] = sin;
      const next = sin * this.cos + cos * this.sin;
      cos = cos * this.cos - sin * this.sin;
      sin = next;
    }
    return true;
  }
}

/** Holds a value; `impulse` holds it for the project's first frame only. */
export class Constant implements Voice {
  constructor(
    private readonly value: 0 | 1,
    private readonly impulse = false,
  ) {}

  fill(buffer: Float32Array, time: BlockTime): boolean {
    buffer.fill(this.impulse ? 0 : this.value);
    if (time.frame === time.epoch) buffer[0] = this.value;
    return this.value !== 0;
  }
}

/** One-pole lowpasses two octaves apart, each 6 dB below the last, add up to -3 dB an octave. */
const PINK_CORNERS: readonly Hertz[] = [7, 28, 112, 448, 1792, 7168];

/** Tilts the white noise that is already in the buffer. */
export class Pink implements Voice {
  private readonly poles: Float64Array;
  private readonly weights: Float64Array;
  private readonly states = new Float64Array(PINK_CORNERS.length);

  constructor(sampleRate: Hertz) {
    this.poles = Float64Array.from(PINK_CORNERS, (hz) =>
      Math.exp((-2 * Math.PI * hz) / sampleRate),
    );
    this.weights = this.poles.map(
      (pole, i) => (0.165 * (1 - pole)) / Math.sqrt(PINK_CORNERS[i] / 7168),
    );
  }

  fill(buffer: Float32Array): boolean {
    const { poles, weights, states } = this;
    for (let i = 0; i < BLOCK_FRAMES; i++) {
      const white = buffer[i] / 2;
      let sum = white * 0.11;
      for (let k = 0; k < states.length; k++)
        sum += states[k] = states[k] * poles[k] + white * weights[k];
      buffer[i] = sum;
    }
    return true;
  }
}

export class Input implements Voice {
  constructor(private readonly input: Float32Array) {}

  fill(buffer: Float32Array): boolean {
    buffer.set(this.input);
    return true;
  }
}

/** `entry` is the address of its line in a table for `Kernels.noise`. */
export class Noise implements Voice {
  constructor(
    private readonly kernels: Kernels,
    private readonly entry: number,
    private readonly pink: Pink | undefined,
  ) {}

  fill(buffer: Float32Array, time: BlockTime): boolean {
    this.kernels.noise(this.entry, 1, time.block);
    return this.pink?.fill(buffer) ?? true;
  }
}
