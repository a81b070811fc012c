import { clamp, type Frames, type Hertz, type Seconds } from 'periphon/sdk';

const TAPS = 32;
const PHASES = 256;
/** A power of two, and far more than is ever held. */
const CAPACITY: Frames = 2 ** 17;
/** Crystals differ by about a ten-thousandth. This is 3.5 cents. */
const MOST_DRIFT = 0.002;
/** Of the critically damped loop, in radians a second: slow enough that its pitch is not heard. */
const LOOP_SPEED = 0.1;
/** Buffers come in bursts, so the level is averaged over this long. */
const AVERAGING: Seconds = 0.5;

/** A Blackman-windowed sinc for each fraction of a frame, each summing to 1. */
function sincTable(): Float32Array {
  const table = new Float32Array((PHASES + 1) * TAPS);
  for (let phase = 0; phase <= PHASES; phase++) {
    const row = Array.from({ length: TAPS }, (_, tap) => {
      const angle = Math.PI * (tap - (TAPS / 2 - 1) - phase / PHASES);
      const turn = (2 * angle) / TAPS;
      const window = 0.42 + 0.5 * Math.cos(turn) + 0.08 * Math.cos(2 * turn);
      return angle === 0 ? 1 : (window * Math.sin(angle)) / angle;
    });
    const sum = row.reduce((total, weight) => total + weight);
    row.forEach((weight, tap) => (table[phase * TAPS + tap] = weight / sum));
  }
  return table;
}

export interface DriftFormat {
  readonly channels: number;
  /** The size of each buffer that is pushed or pulled. */
  readonly frames: Frames;
  readonly sampleRate: Hertz;
  /** How much to keep in hand at first. It grows each time that proves too little. */
  readonly reserve: Frames;
}

/**
 * Carries sound from one clock to another. It resamples by the ratio that keeps its level steady,
 * so no frame is dropped or repeated. If it runs dry or floods, it fades out and starts afresh.
 */
export class DriftBuffer {
  glitches = 0;
  private readonly table = sincTable();
  private readonly weights = new Float32Array(TAPS);
  private readonly ring: Float32Array;
  private readonly lastFrame: Float32Array;
  private target: Frames;
  private written: Frames = 0;
  /** Of the first tap, between frames. */
  private position: Frames = 0;
  private excess: Seconds = 0;
  private drift = 0;
  private playing = false;

  constructor(private readonly format: DriftFormat) {
    this.ring = new Float32Array(CAPACITY * format.channels);
    this.lastFrame = new Float32Array(format.channels);
    this.target = Math.min(format.reserve + format.frames + TAPS, CAPACITY / 4);
  }

  /** Frames that are waiting. */
  get level(): Frames {
    return this.written - this.position;
  }

  /** How long the first frame of a `pull` has waited. */
  get delay(): Frames {
    return this.target - TAPS / 2;
  }

  push(samples: Float32Array): void {
    const { ring } = this;
    const start = (this.written % CAPACITY) * this.format.channels;
    for (let i = 0; i < samples.length; i++) ring[(start + i) % ring.length] = samples[i];
    this.written += this.format.frames;
  }

  pull(output: Float32Array): void {
    const { frames } = this.format;
    const starting = !this.playing;
    if (starting) {
      if (this.level < this.target) return void output.fill(0);
      this.position = this.written - this.target;
      this.excess = 0;
      this.playing = true;
    }
    const ratio = this.steer();
    const dry = this.level < frames * ratio + TAPS;
    if (dry || this.level > 3 * this.target) {
      if (dry) this.target = Math.min(this.target + frames, CAPACITY / 4);
      this.glitches++;
      this.playing = false;
      return this.fadeOut(output);
    }
    this.resample(output, ratio, starting);
  }

  /** Input frames for each output frame. */
  private steer(): number {
    const { frames, sampleRate } = this.format;
    const elapsed = frames / sampleRate;
    const excess = (this.level - this.target) / sampleRate;
    this.excess += (excess - this.excess) * Math.min(1, elapsed / AVERAGING);
    const drift = this.drift + LOOP_SPEED ** 2 * this.excess * elapsed;
    this.drift = clamp(drift, -MOST_DRIFT, MOST_DRIFT);
    return 1 + clamp(this.drift + 2 * LOOP_SPEED * this.excess, -MOST_DRIFT, MOST_DRIFT);
  }

  private resample(output: Float32Array, ratio: number, fadeIn: boolean): void {
    const { ring, table, weights, lastFrame } = this;
    const { frames, channels } = this.format;
    for (let frame = 0; frame < frames; frame++, this.position += ratio) {
      const whole = Math.floor(this.position);
      const first = whole % CAPACITY;
      const phase = (this.position - whole) * PHASES;
      const row = Math.floor(phase) * TAPS;
      const between = phase - Math.floor(phase);
      for (let tap = 0; tap < TAPS; tap++)
        weights[tap] = table[row + tap] + between * (table[row + TAPS + tap] - table[row + tap]);
      const gain = fadeIn ? frame / frames : 1;
      for (let channel = 0; channel < channels; channel++) {
        let sum = 0;
        for (let tap = 0; tap < TAPS; tap++)
          sum += weights[tap] * ring[((first + tap) & (CAPACITY - 1)) * channels + channel];
        output[frame * channels + channel] = lastFrame[channel] = gain * sum;
      }
    }
  }

  private fadeOut(output: Float32Array): void {
    const { frames, channels } = this.format;
    for (let frame = 0; frame < frames; frame++)
      for (let channel = 0; channel < channels; channel++)
        output[frame * channels + channel] = this.lastFrame[channel] * (1 - (frame + 1) / frames);
  }
}
