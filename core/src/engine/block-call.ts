import type { ParameterSet } from '../graph/parameter-set.js';
import type { BlockContext, Frames, Orientation, SignalBlock, Source } from '../sdk/index.js';
import { BLOCK_FRAMES } from '../sdk/index.js';
import type { Channels } from './arena.js';

/** All the channels as one array, if they lie end to end. */
function packed(channels: Channels): Float32Array | undefined {
  const [{ buffer, byteOffset, byteLength }] = channels;
  const follows = channels.every((one, c) => one.byteOffset === byteOffset + c * byteLength);
  return follows ? new Float32Array(buffer, byteOffset, channels.length * BLOCK_FRAMES) : undefined;
}

export interface CallSetting {
  readonly parameters: ParameterSet;
  readonly modulationOut: Float32Array;
  readonly source: Source;
  readonly listener: Orientation;
  readonly sidechain?: Channels;
}

/** One instance of a signal block, with all that its `process` is given. */
export class BlockCall {
  readonly context: BlockContext & {
    jump: Source | undefined;
    destination: Source;
    ramp: Frames | undefined;
  };

  constructor(
    readonly block: SignalBlock,
    private readonly inputs: Channels,
    private readonly outputs: Channels,
    { parameters, modulationOut, source, listener, sidechain }: CallSetting,
  ) {
    const [from, to] = [packed(inputs), packed(outputs)];
    this.context = {
      frames: BLOCK_FRAMES,
      source,
      jump: undefined,
      destination: source,
      ramp: undefined,
      sidechain,
      packed: from && to && { inputs: from, outputs: to },
      modulation: parameters.modulation,
      modulationOut,
      listener,
    };
  }

  run(): void {
    this.block.process(this.inputs, this.outputs, this.context);
  }
}
