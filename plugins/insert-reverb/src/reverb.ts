import type { BlockContext, BlockSetup, Frames, Hertz, Layout, SignalBlock } from 'periphon/sdk';
import { BLOCK_FRAMES, Delay } from 'periphon/sdk';
import { pool } from './kernels.js';
import { Network } from './network.js';
import { LONGEST_PREDELAY, type Settings } from './presets.js';

/** A decay time is that of a fall of 60 dB. */
const NEPERS_IN_A_DECAY = 3 * Math.LN10;
/** At full damping, the treble dies this many times sooner. */
const MOST_DAMPING = 5;
/** Once the tail has fallen by 180 dB the network is left as it is, well clear of denormals. */
const ASLEEP = 3 * NEPERS_IN_A_DECAY;
/** An input below this counts as silence. */
const SILENCE = 1e-12;

/** The sum of its inputs, through a pre-delay and a network whose settings glide. */
export class Reverb implements SignalBlock {
  private readonly network: Network;
  private readonly wet: readonly Float32Array[];
  private readonly predelay: Delay;
  private readonly inputGain: number;
  private smoothing: Frames;
  /** How far the tail has fallen since its last input, in nepers. */
  private fallen = NaN;

  constructor(
    readonly outputs: number | Layout,
    inputs: number,
    private readonly sampleRate: Hertz,
    private readonly settings: Settings,
  ) {
    const count = typeof outputs === 'number' ? outputs : outputs.speakers.length;
    this.network = pool.build((memory) => new Network(memory, settings.size, count, sampleRate));
    this.wet = Array.from({ length: count }, (_, c) =>
      this.network.wet.subarray(c * BLOCK_FRAMES, (c + 1) * BLOCK_FRAMES),
    );
    this.predelay = new Delay(Math.ceil((LONGEST_PREDELAY * sampleRate) / 1000), 0);
    // A send arrives spread over the speakers at equal power, and so comes back at its own level.
    this.inputGain = 1 / Math.sqrt(typeof outputs === 'number' ? inputs : Math.min(inputs, count));
    this.smoothing = Math.round(sampleRate / 50);
  }

  /** A fall of 120 dB. It never shortens the tail that a change of decay is still gliding from. */
  get tail(): Frames {
    const decay = Math.max(
      this.settings.decay * this.sampleRate,
      NEPERS_IN_A_DECAY / this.network.loss,
    );
    return (2 * decay + this.predelay.tail) | 0;
  }

  prepare({ smoothing = this.smoothing }: BlockSetup): void {
    this.smoothing = smoothing;
  }

  reset(): void {
    this.network.loss = this.network.trebleLoss = this.network.early = NaN;
    this.follow(0);
    this.network.reset();
    this.predelay.reset();
    this.fallen = ASLEEP;
  }

  process(
    inputs: readonly Float32Array[],
    outputs: readonly Float32Array[],
    { frames }: BlockContext,
  ): void {
    const { network, predelay, inputGain } = this;
    const mono = network.dry.fill(0);
    this.follow(frames);
    for (let c = 0; c < inputs.length; c++) {
      const input = inputs[c];
      for (let i = 0; i < frames; i++) mono[i] += inputGain * input[i];
    }
    predelay.process(mono, mono, frames, this.smoothing);
    this.fallen += network.loss * frames;
    for (let i = 0; i < frames; i++) {
      if (Math.abs(mono[i]) > SILENCE) this.fallen = 0;
      else mono[i] = 0;
    }
    if (this.fallen >= ASLEEP) return;
    network.process(frames);
    for (let c = 0; c < outputs.length; c++) outputs[c].set(this.wet[c]);
  }

  /** Moves the network toward the settings by one block. A value that is NaN arrives at once. */
  private follow(frames: Frames): void {
    const { network, settings, sampleRate } = this;
    this.predelay.wanted = Math.round((settings.predelay * sampleRate) / 1000) | 0;
    const loss = NEPERS_IN_A_DECAY / (settings.decay * sampleRate);
    const trebleLoss = loss * (1 + (MOST_DAMPING - 1) * settings.damping);
    const early = Math.exp(settings.early * (Math.LN10 / 20));
    if (loss === network.loss && trebleLoss === network.trebleLoss && early === network.early)
      return;
    const gap =
      Math.abs(loss / network.loss - 1) +
      Math.abs(trebleLoss / network.trebleLoss - 1) +
      Math.abs(early - network.early);
    const glides = gap > 1e-4;
    const left = Math.exp((-2 * frames) / this.smoothing);
    network.loss = glides ? loss * (network.loss / loss) ** left : loss;
    network.trebleLoss = glides
      ? trebleLoss * (network.trebleLoss / trebleLoss) ** left
      : trebleLoss;
    network.early = glides ? early + (network.early - early) * left : early;
    network.tune();
  }
}
