import { BLOCK_FRAMES, type Frames, type Hertz } from 'periphon/sdk';
import { ORDER, type Kernels, type Memory } from './kernels.js';
import { Lines, Taps } from './lines.js';
import { planRoom, REFLECTIONS } from './room.js';

/** Damping is a shelf that is half way down here, so that it leaves the middle of the range alone. */
const DAMPING_CORNER: Hertz = 6000;
const ROWS: Frames = ORDER * BLOCK_FRAMES;

/**
 * A feedback delay network (Jot and Chaigne, 1991) behind two stages of diffusion. Every delay in
 * it, inside the loop or not, loses in proportion to its length. The whole response is thus that of
 * a lossless room under one exponential, however short the decay.
 */
export class Network {
  /** Set these, then call `tune`. The losses are in nepers a frame, and `early` is a gain. */
  loss = NaN;
  trebleLoss = NaN;
  early = NaN;
  /** Write a block here, call `process`, and read a block of each output, end to end. */
  readonly dry: Float32Array;
  readonly wet: Float32Array;
  private readonly kernels: Kernels;
  private readonly rows: Float32Array;
  private readonly at: Readonly<Record<'dry' | 'wet' | 'rows' | 'shelves', number>>;
  private readonly input: Lines;
  private readonly diffuser: Lines;
  private readonly tank: Lines;
  private readonly reflections: Taps;
  private readonly scatter: Taps;
  private readonly entries: Taps;
  private readonly loops: Taps;
  private readonly exits: readonly Taps[];
  /** As `Kernels.damp` takes them. */
  private readonly shelves: Float32Array;
  /** What `shape` makes each group's squared gains sum to. */
  private energy = NaN;

  constructor(
    memory: Memory,
    size: number,
    private readonly outputs: number,
    sampleRate: Hertz,
  ) {
    const { early, scatter, entries, loops, exits } = planRoom(size, outputs, sampleRate);
    this.kernels = memory.kernels;
    this.dry = memory.floats(BLOCK_FRAMES);
    this.wet = memory.floats(exits.length * ROWS);
    this.rows = memory.floats(ROWS);
    this.shelves = memory.floats(3 * ORDER + 1);
    this.at = {
      dry: this.dry.byteOffset,
      wet: this.wet.byteOffset,
      rows: this.rows.byteOffset,
      shelves: this.shelves.byteOffset,
    };
    this.input = new Lines(memory, 1, [...early, ...scatter]);
    this.diffuser = new Lines(memory, ORDER, entries);
    this.tank = new Lines(memory, ORDER, loops);
    this.reflections = new Taps(memory, this.input, early, REFLECTIONS);
    this.scatter = new Taps(memory, this.input, scatter);
    this.entries = new Taps(memory, this.diffuser, entries);
    this.loops = new Taps(memory, this.tank, loops);
    this.exits = exits.map((taps) => new Taps(memory, this.tank, taps));
    const warped = Math.tan(Math.PI * Math.min(DAMPING_CORNER / sampleRate, 0.4));
    this.shelves[3 * ORDER] = warped / (1 + warped);
  }

  /** Forgets past audio, and takes the last tuning at once. */
  reset(): void {
    for (const lines of [this.input, this.diffuser, this.tank]) lines.clear();
    for (const taps of [this.reflections, this.scatter, this.entries, this.loops, ...this.exits])
      taps.snap();
    this.shelves.copyWithin(0, ORDER, 2 * ORDER).fill(0, 2 * ORDER, 3 * ORDER);
  }

  /** Whatever the decay, the outputs of the undamped tail carry the input's energy between them. */
  tune(): void {
    const { loops, exits, outputs } = this;
    let kept = 0;
    for (let t = 0; t < ORDER; t++) {
      loops.targets[t] = Math.exp(-this.loss * loops.delays[t]);
      this.shelves[ORDER + t] = Math.exp((this.loss - this.trebleLoss) * loops.delays[t]);
      kept += (loops.targets[t] * loops.targets[t]) / ORDER;
    }
    // This is made up for on the way in, so that a change of decay does not pump the tail.
    this.energy = 1 - kept;
    this.shape(this.scatter, ORDER);
    this.energy = ORDER;
    this.shape(this.entries, ORDER);
    this.energy = (ORDER * ORDER) / outputs;
    for (let e = 0; e < exits.length; e++) this.shape(exits[e], ORDER);
    this.energy = (this.early * this.early) / outputs;
    this.shape(this.reflections, REFLECTIONS);
  }

  process(frames: Frames): void {
    const { kernels, at, rows, input, diffuser, tank, exits } = this;
    input.write(at.dry);
    rows.fill(0);
    this.scatter.addTo(at.rows);
    kernels.hadamard(at.rows);
    diffuser.write(at.rows);

    rows.fill(0);
    this.loops.addTo(at.rows);
    kernels.damp(at.rows, at.shelves, frames);
    this.entries.addTo(at.rows);
    kernels.hadamard(at.rows);
    tank.write(at.rows);

    this.wet.fill(0);
    for (let e = 0; e < exits.length; e++) {
      exits[e].addTo(at.wet + 4 * ROWS * e);
      kernels.hadamard(at.wet + 4 * ROWS * e);
    }
    this.reflections.addTo(at.wet);
    input.advance(frames);
    diffuser.advance(frames);
    tank.advance(frames);
  }

  private shape({ delays, targets }: Taps, group: number): void {
    for (let first = 0; first < delays.length; first += group) {
      let sum = 0;
      for (let t = first; t < first + group; t++) {
        targets[t] = Math.exp(-this.loss * delays[t]);
        sum += targets[t] * targets[t];
      }
      for (let t = first; t < first + group; t++) targets[t] *= Math.sqrt(this.energy / sum);
    }
  }
}
