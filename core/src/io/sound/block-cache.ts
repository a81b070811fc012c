import type { DecodedBlock, Frames } from '../../sdk/index.js';

/** A stretch of a track that is held in memory. */
interface Block extends DecodedBlock {
  /** Set where the block holds one channel only. */
  readonly channel?: number;
}

/** Serves reads from the blocks that were used last, and loads the others. */
export class BlockCache {
  /** The latest first. */
  private readonly blocks: Block[] = [];

  constructor(
    private readonly capacity: number,
    private readonly load: (position: Frames, channel: number) => Promise<Block>,
  ) {}

  readonly read = async (channel: number, position: Frames, out: Float32Array): Promise<void> => {
    for (let at = position; at < position + out.length;) {
      const block = this.take(channel, at) ?? (await this.load(at, channel));
      if (this.blocks.unshift(block) > this.capacity) this.blocks.pop();
      block.copy(channel, at - block.start, out.subarray(at - position, block.end - position));
      at = block.end;
    }
  };

  private take(channel: number, at: Frames): Block | undefined {
    const index = this.blocks.findIndex(
      (block) => block.start <= at && at < block.end && (block.channel ?? channel) === channel,
    );
    return index < 0 ? undefined : this.blocks.splice(index, 1)[0];
  }
}
