import type { BlockContext, BlockSetup, Decibels, Frames, Hertz, SignalBlock } from 'periphon/sdk';
import { BLOCK_FRAMES, MovingDelay, RADIANS_PER_DEGREE, SPEED_OF_SOUND } from 'periphon/sdk';
import { AirFilter } from './air-filter.js';
import type { Settings } from './parameters.js';

/** Beyond this the air has taken all that the filter can. */
const MOST_AIR = 2000;

export interface Scale {
  /** In metres: a distance of 1, and the farthest from which sound is to take its time. */
  readonly radius: number;
  readonly farthest: number;
  readonly sampleRate: Hertz;
}

/** One channel's way from its source to the listener. */
export class Acoustics implements SignalBlock {
  private readonly air: AirFilter;
  private readonly radius: number;
  private readonly framesPerMetre: number;
  private delay!: MovingDelay;
  private smoothing: Frames = 0;
  /** Until the level and the air have caught up with a jump. */
  private left: Frames = 0;
  /** The loss with distance, and the gain by directivity. */
  private loss: Decibels = NaN;
  private beam = NaN;
  private fresh = true;

  constructor(
    private readonly scale: Scale,
    private readonly settings: Settings,
  ) {
    this.air = new AirFilter(scale.sampleRate);
    this.radius = scale.radius;
    this.framesPerMetre = scale.sampleRate / SPEED_OF_SOUND;
  }

  /** The filter has rung out in a thirtieth of a second. */
  get tail(): Frames {
    return this.delay.tail + (this.scale.sampleRate >> 5);
  }

  prepare({ sampleRate, smoothing = Math.round(sampleRate / 50) }: BlockSetup): void {
    const longest = Math.ceil(this.scale.farthest * this.framesPerMetre);
    this.delay = new MovingDelay(longest, sampleRate, smoothing);
    this.smoothing = smoothing;
  }

  reset(): void {
    this.delay.reset();
    this.air.reset();
    this.loss = this.beam = this.air.metres = this.left = 0;
    this.fresh = true;
  }

  process(
    inputs: readonly Float32Array[],
    outputs: readonly Float32Array[],
    { frames, source, destination = source, jump, ramp = 0 }: BlockContext,
  ): void {
    const { air, delay, settings } = this;
    const metres = destination.distance * this.radius;
    if (jump) delay.jump();
    // Just over 0 is the shortest delay that can move, so a source passes the listener smoothly.
    delay.wanted = settings.doppler ? metres * this.framesPerMetre + 1e-9 : 0;
    delay.process(inputs[0], air.block, frames);

    const { facing = 0 } = source;
    const turned = facing === 0 ? 0 : 1 - Math.cos(facing * RADIANS_PER_DEGREE);
    const doublings = metres > 1 ? Math.log(metres) / Math.LN2 : 0;
    const loss = settings.rolloff * doublings;
    const beam = 1 - settings.directivity * turned;
    this.left = this.fresh ? 0 : Math.max(this.left - frames, jump ? this.smoothing : ramp);
    const behind = this.left > frames ? 1 - frames / this.left : 0;
    const depth = settings.air ? Math.min(metres, MOST_AIR) : 0;
    // The loss glides in dB, as a send that follows distance does, so that the two stay in step.
    this.loss = loss + (this.loss - loss) * behind;
    this.beam = beam + (this.beam - beam) * behind;
    air.metres = depth + (air.metres - depth) * behind;
    this.fresh = false;
    if (delay.silent && !air.rings) return air.skip();
    air.gain = this.beam * Math.exp(this.loss * (-Math.LN10 / 20));
    air.atmosphere.follow(settings);
    air.process(frames);
    if (frames === BLOCK_FRAMES) outputs[0].set(air.block);
    else for (let i = 0; i < frames; i++) outputs[0][i] = air.block[i];
  }
}
