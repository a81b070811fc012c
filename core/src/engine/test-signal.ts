import { dbToGain } from '../sdk/index.js';
import { Bus, type Arena, type Kernels } from './arena.js';
import { TEST_DEFAULTS, TestLane } from './commands.js';
import { Lanes } from './lanes.js';
import { Mixer } from './mixer.js';
import { Pink, seedFor } from './signals.js';
import type { BlockTime } from './time.js';

/** Pink noise on one system output, for walking round the speakers. */
export class TestSignal {
  readonly lanes = new Lanes(1, TEST_DEFAULTS);
  private readonly kernels: Kernels;
  private readonly signal: Bus;
  private readonly noise: number;
  private readonly pink: Pink;
  private readonly mixer: Mixer;
  private left = 0;

  constructor(arena: Arena, output: Bus, time: BlockTime) {
    this.kernels = arena.kernels;
    this.signal = new Bus(arena, 1);
    this.noise = arena.table([this.signal.address, seedFor('test')]);
    this.pink = new Pink(time.sampleRate);
    this.mixer = new Mixer(arena, [this.signal.address], output);
    this.mixer.setAudible(0, true);
    this.mixer.resume(0);
  }

  process(time: BlockTime): void {
    const { lanes, mixer } = this;
    lanes.advance(time);
    const output = Math.round(lanes.values[TestLane.output]);
    if (lanes.changedCount > 0) {
      if (output > 0) mixer.fresh[0][output - 1] = dbToGain(lanes.values[TestLane.level]);
      mixer.commit(0, time.glide);
      this.left = time.glide;
      lanes.settle();
    }
    if (this.left === 0 && output === 0) return;
    if (this.left > 0) this.left--;
    this.kernels.noise(this.noise, 1, time.block);
    this.pink.fill(this.signal.buffers[0]);
    mixer.process();
  }
}
