import { BLOCK_FRAMES, type DeviceOptions, type Frames } from '../sdk/index.js';
import { hearInputs, type HeardInputs } from './heard-inputs.js';
import type { EngineReply, GoRequest } from './live-protocol.js';
import { Recorder } from './recorder.js';
import { TakeRecorders, type Take } from './takes.js';
import { DeviceTap } from './tap.js';

/** For the device's thread, which fills those that there are. */
export interface SharedTaps {
  readonly inputs?: SharedArrayBuffer;
  readonly outputs?: SharedArrayBuffer;
}

/** All that an engine process records: the outputs for `--record`, and the inputs for plugins. */
export class LiveRecorders {
  readonly takes: TakeRecorders;
  /** The hardware inputs that plugins listen to, from 0. */
  listenedTo: readonly number[] = [];
  private heardUntil: Frames = Infinity;
  /** Filled all the time, since word of a take comes after the frame on which it began. */
  private readonly inputs: DeviceTap;
  private outputs: Recorder | undefined;

  constructor(
    private readonly device: DeviceOptions,
    private readonly post: (reply: EngineReply) => void,
  ) {
    this.inputs = new DeviceTap(device.inputs);
    this.takes = new TakeRecorders(this.inputs, device.sampleRate, true, (problem) =>
      post({ type: 'disk', problem }),
    );
  }

  go({ frame, recording }: GoRequest): SharedTaps {
    const { device, post } = this;
    const inputs = device.inputs > 0 ? this.inputs.buffer : undefined;
    this.inputs.seek(frame);
    this.heardUntil = frame;
    if (!recording) return { inputs };
    const tap = new DeviceTap(device.outputs);
    tap.seek(frame);
    // The limiter puts out each block one block late.
    const request = { ...recording, from: recording.from + BLOCK_FRAMES };
    const gap = { message: 'the disk fell behind, so the recording has a silent gap' };
    this.outputs = new Recorder(tap, request, device.sampleRate, {
      onGap: () => post({ type: 'disk', problem: gap }),
      onFailure: (problem) => post({ type: 'recording-failed', problem }),
    });
    void this.outputs.follow();
    return { inputs, outputs: tap.buffer };
  }

  /** What has arrived since the last call, or after a long stall, the last second of it. */
  hear(until: Frames): HeardInputs | undefined {
    const second = Math.round(this.device.sampleRate / BLOCK_FRAMES) * BLOCK_FRAMES;
    const from = Math.max(this.heardUntil, until - second);
    if (this.listenedTo.length === 0 || until <= from) return undefined;
    this.heardUntil = until;
    return hearInputs(this.inputs, this.listenedTo, from, until);
  }

  startTake(take: Take): void {
    void this.takes.start(take).then(() => this.post({ type: 'take-closed', id: take.id }));
  }

  async close(): Promise<void> {
    await Promise.all([this.outputs?.catchUp(true), this.takes.catchUp(true)]);
  }
}
