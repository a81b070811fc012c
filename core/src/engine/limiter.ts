import { BLOCK_FRAMES, dbToGain, type Decibels, type Hertz } from '../sdk/index.js';
import { Bus, type Arena, type Kernels } from './arena.js';
import { Lanes, MOVED } from './lanes.js';
import { blocksIn, type BlockTime } from './time.js';

/** Longer than half a cycle of 20 Hz, so that the gain does not ripple with a low tone. */
const HOLD_MS = 30;
const RELEASE_MS = 80;

/**
 * One gain for all channels, so that limiting moves no image. It looks one block ahead, and ramps
 * to a gain that suits both blocks, so no sample passes the ceiling. Below it the gain is exactly 1.
 */
export class Limiter {
  /** The block before the latest one, limited. */
  readonly output: Bus;
  readonly lanes: Lanes;
  /** The address of the ceiling that `output` was limited to. */
  readonly ceiling: number;
  /** The gain at the start and end of `output`, the peak ahead, and the ceilings of both. */
  readonly state: Float32Array;
  private readonly address: number;
  private readonly kernels: Kernels;
  private readonly waiting: Bus;
  private readonly hold: number;
  private readonly recovery: number;
  private held = 0;
  private allowed = 1;
  private gain = 1;

  constructor(
    arena: Arena,
    private readonly input: Bus,
    level: Decibels,
    sampleRate: Hertz,
  ) {
    this.kernels = arena.kernels;
    this.output = new Bus(arena, input.channels);
    this.waiting = new Bus(arena, input.channels);
    this.state = arena.floats(5).fill(1);
    this.lanes = new Lanes(1, [level]);
    this.lanes.touch(0, MOVED);
    this.address = this.state.byteOffset;
    this.ceiling = this.address + 16;
    this.hold = blocksIn(HOLD_MS, sampleRate);
    this.recovery = 1 - Math.exp((-1000 * BLOCK_FRAMES) / (RELEASE_MS * sampleRate));
  }

  process(time: BlockTime): void {
    const { state, input, output, waiting, lanes } = this;
    state[4] = state[3];
    lanes.advance(time);
    if (lanes.changedCount > 0) {
      const ceiling = (state[3] = dbToGain(lanes.values[0]));
      // Rounding to a float must not lift it.
      if (state[3] > ceiling) state[3] *= 1 - 2 ** -23;
      lanes.settle();
    }
    this.kernels.peak(input.address, input.channels, this.address + 8);
    const ahead = state[2] > state[3] ? state[3] / state[2] : 1;
    const most = Math.min(ahead, this.allowed);
    this.allowed = ahead;
    if (most < 1 && most < this.gain * 1.01) this.held = this.hold;
    if (this.held > 0) this.held--;
    else this.gain = this.gain > 0.9999 ? 1 : this.gain + (1 - this.gain) * this.recovery;
    this.gain = Math.min(this.gain, most);
    state[0] = state[1];
    state[1] = this.gain;
    output.samples.set(waiting.samples);
    waiting.samples.set(input.samples);
    this.kernels.scale(output.address, output.channels, this.address);
  }
}
