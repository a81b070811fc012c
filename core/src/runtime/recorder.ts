import { setTimeout as sleep } from 'node:timers/promises';
import { BlockRing, SharedLayout } from '../engine/shared-memory.js';
import { WavWriter } from '../io/sound/wav-writer.js';
import { BLOCK_FRAMES, toProblem, type Hertz, type Problem } from '../sdk/index.js';
import type { RecordingRequest } from './live-protocol.js';

/** How far the disk may fall behind: 2.7 s at 48 kHz. */
const RING_BLOCKS = 2048;
const BATCH_BLOCKS = 256;
const POLL_MS = 40;

/** Interleaved blocks on their way from the device's thread to the disk. */
export function recordingRing(
  channels: number,
  buffer?: SharedArrayBuffer,
): { ring: BlockRing; buffer: SharedArrayBuffer } {
  const carve = (layout: SharedLayout): BlockRing => new BlockRing(layout, RING_BLOCKS, channels);
  const shared = buffer ?? SharedLayout.allocate(carve);
  return { ring: carve(new SharedLayout(shared)), buffer: shared };
}

/** Writes the outputs to a file. Whatever the disk does, the device never waits for it. */
export class Recorder {
  readonly buffer: SharedArrayBuffer;
  private readonly ring: BlockRing;
  private running: Promise<void> | undefined;
  private stopping = false;

  constructor(
    private readonly channels: number,
    /** The block that the output stage will make next. */
    private readonly head: () => number,
    private readonly onProblem: (problem: Problem, fatal: boolean) => void,
  ) {
    ({ ring: this.ring, buffer: this.buffer } = recordingRing(channels));
  }

  start({ file, append, from }: RecordingRequest, sampleRate: Hertz): void {
    const { channels } = this;
    this.running = (async () => {
      const writer = await WavWriter.create(file, {
        channels,
        sampleRate,
        mode: append ? 'append' : 'live',
      });
      try {
        // The limiter puts out each block one block late.
        await this.copy(writer, (from / BLOCK_FRAMES + 1) | 0);
      } finally {
        await writer.close();
      }
    })().catch((error: unknown) => this.onProblem(toProblem(error), true));
  }

  async stop(): Promise<void> {
    this.stopping = true;
    await this.running;
  }

  private async copy(writer: WavWriter, first: number): Promise<void> {
    const size = this.channels * BLOCK_FRAMES;
    const batch = new Float32Array(BATCH_BLOCKS * size);
    for (let next = first, behind = false; ;) {
      let count = 0;
      for (; count < BATCH_BLOCKS; count++, next = (next + 1) | 0) {
        const held = this.ring.holds(next);
        if (!held && ((this.head() - next) | 0) < RING_BLOCKS / 2) break;
        // A lost block becomes silence, so that the file stays in time with the show.
        if (held) batch.set(this.ring.at(next), count * size);
        else batch.fill(0, count * size, (count + 1) * size);
        if (!held && !behind)
          this.onProblem(
            { message: 'the disk fell behind, so the recording has a silent gap' },
            false,
          );
        behind = !held;
      }
      if (count > 0) await writer.write(batch.subarray(0, count * size));
      if (count === BATCH_BLOCKS) continue;
      if (this.stopping) return;
      await sleep(POLL_MS);
    }
  }
}
