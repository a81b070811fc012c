import { BLOCK_FRAMES, type Frames } from '../sdk/index.js';
import type { Arena, Bus, Kernels } from './arena.js';

/** In step with assembly/taps.ts. */
enum Row {
  gain,
  delay,
  gainAim,
  delayAim,
  count,
}

/** The most that a delay may move in a block: 43 m/s, and all that the kernel can read. */
const FASTEST: Frames = 8;
/** For a step, such as a tracker sends: 5 m/s, which bends the pitch by a quarter of a semitone. */
const FASTEST_STEP: Frames = 1;

/** The gain and the delay that a panner wants for each output, as assembly/aim-taps.ts reads them. */
export class Aims {
  readonly gains: Float32Array;
  readonly delays: Float32Array;
  readonly gainsAddress: number;
  readonly delaysAddress: number;

  constructor(arena: Arena, channels: number) {
    const padded = 4 * Math.ceil(channels / 4);
    this.gains = arena.floats(padded).subarray(0, channels);
    this.delays = arena.floats(padded).subarray(0, channels);
    this.gainsAddress = this.gains.byteOffset;
    this.delaysAddress = this.delays.byteOffset;
  }
}

/** One source's delay line, with a tap for each output. A tap glides if it can, or else crossfades. */
export class TappedLine {
  private readonly kernels: Kernels;
  private readonly line: Float32Array;
  private readonly address: number;
  /** Two sets of taps: the one at `heard`, and one that may be fading out. */
  private readonly taps: Float32Array;
  private readonly tapsAddress: number;
  private heard = 0;
  /** The blocks left in the glide, and in the crossfade. */
  private gliding = 0;
  private fading = 0;
  /** It holds only silence, so it costs nothing, and takes its next taps at once. */
  private resting = true;
  private silentFor: Frames = 0;

  /** `length` is a power of two. */
  constructor(
    arena: Arena,
    private readonly length: Frames,
    private readonly output: Bus,
  ) {
    this.kernels = arena.kernels;
    this.line = arena.floats(length + 2 * BLOCK_FRAMES);
    this.address = this.line.byteOffset;
    this.taps = arena.floats(2 * Row.count * output.channels);
    this.tapsAddress = this.taps.byteOffset;
  }

  get atRest(): boolean {
    return this.resting;
  }

  reset(): void {
    if (!this.resting) this.line.fill(0);
    this.resting = true;
  }

  /**
   * Sends the taps to new gains and delays: within a block, or over `glide` blocks after a jump.
   * Returns false if that must wait for a crossfade to end.
   */
  aim(aims: Aims, jumped: boolean, glide: number): boolean {
    const { taps, kernels } = this;
    const { gains, delays, gainsAddress, delaysAddress } = aims;
    const { channels } = this.output;
    const blocks = jumped ? glide : Math.max(this.gliding, 1);
    const reach = blocks * (jumped ? FASTEST_STEP : FASTEST);
    const heard = this.tapsAddress + 4 * this.heard;
    if (!this.resting && kernels.isBeyond(heard, gainsAddress, delaysAddress, channels, reach)) {
      if (this.fading > 0) return false;
      taps.fill(0, this.heard + Row.gainAim * channels, this.heard + Row.delayAim * channels);
      this.heard = Row.count * channels - this.heard;
      taps.fill(0, this.heard, this.heard + channels);
      this.gliding = this.fading = glide;
    } else this.gliding = blocks;
    taps.set(gains, this.heard + Row.gainAim * channels);
    taps.set(delays, this.heard + Row.delayAim * channels);
    return true;
  }

  /** Takes the block at `input`, which is silent unless it `sounds`, and adds the taps to the outputs. */
  process(input: number, sounds: boolean, head: Frames): void {
    const { kernels, address, length, heard, tapsAddress } = this;
    const { address: outputs, channels } = this.output;
    if (this.resting) {
      if (!sounds) return;
      this.taps.copyWithin(heard, heard + Row.gainAim * channels, heard + Row.count * channels);
      this.resting = false;
      this.gliding = this.fading = 0;
    }
    this.silentFor = sounds ? 0 : this.silentFor + BLOCK_FRAMES;
    kernels.feedLine(input, address, length, head);
    const blocks = Math.max(this.gliding, 1);
    kernels.addTaps(address, length, head, tapsAddress + 4 * heard, blocks, outputs, channels);
    this.gliding = blocks - 1;
    if (this.fading > 0) {
      const other = tapsAddress + 4 * (Row.count * channels - heard);
      kernels.addTaps(address, length, head, other, this.fading--, outputs, channels);
    }
    this.resting = this.silentFor >= length;
  }
}
