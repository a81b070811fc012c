import { instancesOf, type Instantiated } from '../graph/instantiate.js';
import type { Frames, Orientation } from '../sdk/index.js';
import { Bus, type Arena, type Channels } from './arena.js';
import { Lanes } from './lanes.js';
import { ParameterFeed } from './parameter-feed.js';
import type { Places } from './places.js';
import type { SourceParameters } from './source-parameters.js';
import type { BlockTime } from './time.js';

export type Built<Kind> = Extract<Instantiated, { kind: Kind }>;

/** The listener's head, from its lanes. */
export class Listener implements Orientation {
  readonly lanes = new Lanes(1, [0, 0, 0]);
  yaw = NaN;
  pitch = NaN;
  roll = NaN;

  constructor() {
    this.show();
  }

  update(time: BlockTime): void {
    this.lanes.advance(time);
    this.lanes.settle();
    this.show();
  }

  private show(): void {
    const { values } = this.lanes;
    this.yaw = values[0];
    this.pitch = values[1];
    this.roll = values[2];
  }
}

/** What a panner pans. */
export interface PannerInput {
  readonly signals: Channels;
  /** The position that each signal has. */
  readonly panned: readonly number[];
  /** By position. */
  readonly audible: Uint8Array;
  readonly places: Places;
  /** Set if the panner has parameters for each source. */
  readonly parameters?: SourceParameters;
}

/** A patch at work: its parameters, and a bus with what it made. */
export abstract class Stage {
  readonly lanes: Lanes;
  readonly output: Bus;
  readonly modulationOut: Float32Array;
  protected readonly feed: ParameterFeed;

  constructor(
    arena: Arena,
    readonly built: Instantiated,
    readonly inputs: Channels,
  ) {
    this.lanes = new Lanes(1, [...built.parameters.numbers]);
    this.output = new Bus(arena, built.outputs);
    const block = built.kind === 'signal' ? built.blocks[0] : undefined;
    this.modulationOut = new Float32Array(block?.modulationOutputs?.length ?? 0);
    this.feed = new ParameterFeed(built.parameters, built.kind);
  }

  /** See `SignalBlock.tail`. */
  get tail(): Frames | undefined {
    return this.built.kind === 'gain' ? 0 : this.built.blocks[0].tail;
  }

  /** Returns how the parameters changed in this block: 0, `MOVED` or `JUMPED`. */
  updateParameters(time: BlockTime): number {
    const { lanes } = this;
    lanes.advance(time);
    const change = lanes.changes[0];
    lanes.settle();
    this.feed.follow(lanes.values, 0, change, time);
    if (time.first && change !== 0 && this.built.kind === 'signal') this.reset();
    return change;
  }

  /** Forgets the past. A show that sets a parameter at its very start must not ramp to it. */
  reset(): void {
    for (const instance of instancesOf(this.built)) if ('reset' in instance) instance.reset?.();
  }

  /** For a panner: only its first `count` inputs have ever had a source. */
  reachTo?(count: number): void;

  /** Returns false if the patch gave gains that were not finite. */
  abstract process(time: BlockTime): boolean;
}
