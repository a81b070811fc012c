import type { Frames, Hertz, Seconds } from 'periphon/sdk';

/** Half a bit at 30 frames a second and 12% fast. Edges that come much closer run together. */
const WINDOW: Seconds = 1 / 5400;
/** How quickly it forgets a level, and the share of that level which makes an edge. */
const MEMORY: Seconds = 0.01;
const THRESHOLD = 0.45;
/** An edge of less than -100 dB is none. */
const FLOOR = 1e-5;
/** A sample far beyond full scale would deafen it for long, and leave its rounding in the sum. */
const LOUDEST = 4;

/**
 * Finds the edges of a square wave, whatever its level and polarity. Its filter is matched to an
 * edge: the sum of the latest window less that of the one before, which also takes out offset and hum.
 */
export class EdgeFinder {
  private readonly window: number;
  private readonly history: Float32Array;
  private readonly decay: number;
  private at = 0;
  private slope = 0;
  private envelope: number;
  /** 1 while it is looking for the top of a rising edge, and -1 for a falling one. */
  private sign = 1;
  /** The highest so far, with its neighbours, and its frame. */
  private readonly peak = { before: 0, height: 0, after: 0, frame: -Infinity };

  /** `onEdge` is given a frame with its fraction, once the next edge has begun. */
  constructor(
    sampleRate: Hertz,
    private readonly onEdge: (frame: Frames) => void,
  ) {
    this.window = Math.max(1, Math.round(WINDOW * sampleRate));
    this.history = new Float32Array(2 ** Math.ceil(Math.log2(2 * this.window + 1)));
    this.envelope = FLOOR * this.window;
    this.decay = Math.exp(-1 / (MEMORY * sampleRate));
  }

  write(samples: Float32Array, frame: Frames): void {
    const { window, history, decay, peak } = this;
    const [mask, floor] = [history.length - 1, FLOOR * window];
    let { at, slope, envelope, sign } = this;
    for (let i = 0; i < samples.length; i++, at = (at + 1) & mask) {
      const sample = samples[i];
      history[at] = sample > LOUDEST ? LOUDEST : sample < -LOUDEST ? -LOUDEST : sample;
      const previous = slope;
      slope += history[at] - 2 * history[(at - window) & mask] + history[(at - 2 * window) & mask];
      if (envelope > floor) envelope *= decay;
      if (Math.abs(slope) > envelope) envelope = Math.abs(slope);
      if (frame + i === peak.frame + 1) peak.after = sign * slope;
      const turns = sign * slope < -THRESHOLD * envelope;
      if (turns) {
        this.report();
        sign = -sign;
      }
      if (turns || sign * slope > peak.height) {
        peak.before = sign * previous;
        peak.height = sign * slope;
        peak.frame = frame + i;
      }
    }
    this.at = at;
    this.slope = slope;
    this.envelope = envelope;
    this.sign = sign;
  }

  /** The filter's answer to an edge is a triangle, whose tip lies between two samples. */
  private report(): void {
    const { before, height, after, frame } = this.peak;
    const fraction = (after - before) / (2 * (height - Math.min(before, after))) || 0;
    this.onEdge(frame + fraction - this.window + 0.5);
  }
}
