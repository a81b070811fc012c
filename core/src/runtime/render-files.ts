import { openSoundFile, type SoundFile } from '../io/sound/reader.js';
import type { WavWriter } from '../io/sound/wav-writer.js';
import { PluginRegistry } from '../kernel/registry.js';
import type { ShowConfig } from '../show/model.js';
import { BLOCK_FRAMES, type Frames } from '../sdk/index.js';
import { STEP_BLOCKS, type RenderPorts } from './offline-engine.js';

const STEP_FRAMES = STEP_BLOCKS * BLOCK_FRAMES;

export function openInput(file: string, show: ShowConfig): Promise<SoundFile> {
  return openSoundFile(file, file, show.sampleRate, { plugins: new PluginRegistry(show) });
}

/** A render's input and output files. It takes the limiter's delay out, so the two line up. */
export class RenderFiles implements RenderPorts {
  readonly inputChannels: number;
  private readonly inputs: Float32Array;
  private readonly scratch = new Float32Array(STEP_FRAMES);
  private readonly outputs: Float32Array;
  private writing = Promise.resolve();
  private frame: Frames = -BLOCK_FRAMES;

  constructor(
    private readonly input: SoundFile | undefined,
    /** The hardware inputs that the show uses. */
    private readonly used: readonly number[],
    private readonly writer: WavWriter,
    private readonly channels: number,
    /** It may be raised until that frame has been written. */
    public length: Frames,
  ) {
    this.inputChannels = Math.min(input?.channels ?? 0, Math.max(0, ...used));
    this.inputs = new Float32Array(this.inputChannels * STEP_FRAMES);
    this.outputs = new Float32Array(channels * STEP_FRAMES);
  }

  async read(frame: Frames, frames: Frames): Promise<Float32Array> {
    const { input, inputs, scratch, inputChannels } = this;
    for (const channel of this.used) {
      if (!input || channel > inputChannels) continue;
      await input.read(channel - 1, frame, scratch.subarray(0, frames));
      for (let i = 0; i < frames; i++) inputs[i * inputChannels + channel - 1] = scratch[i];
    }
    return inputs;
  }

  async buffer(): Promise<Float32Array> {
    await this.writing;
    return this.outputs;
  }

  write(frames: Frames): void {
    const { channels } = this;
    const [from, to] = [Math.max(0, -this.frame), Math.min(frames, this.length - this.frame)];
    this.frame += frames;
    if (to <= from) return;
    this.writing = this.writer.write(this.outputs.subarray(from * channels, to * channels));
    // A failure surfaces when the buffer is next asked for.
    this.writing.catch(() => undefined);
  }

  async finish(): Promise<void> {
    await this.writing;
    await this.writer.close();
  }
}
