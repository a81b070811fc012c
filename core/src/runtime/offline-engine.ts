import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { ChainFlag, ChainState } from '../engine/chain-memory.js';
import { SystemFlag } from '../engine/system-memory.js';
import type { SystemSetup } from '../engine/system-stage.js';
import type { Telemetry } from '../engine/telemetry.js';
import { blocksIn } from '../engine/time.js';
import type { ChainReport, ChainSpec } from '../graph/chain-spec.js';
import { BLOCK_FRAMES, type Frames, type Logger } from '../sdk/index.js';
import type { ChainThread } from './chain-thread.js';
import { EngineThreads } from './engine-threads.js';
import { hearInputs, LISTENING_LAG } from './heard-inputs.js';
import type { Engine, EngineEvent, FileWish } from './protocol.js';
import { Streamer } from './streamer.js';
import { buildSystemStages, type SystemDuties, type SystemStages } from './system-stages.js';
import { TakeRecorders } from './takes.js';
import { StepTap } from './tap.js';

/** The most that one step renders. Fewer, longer steps mean less waiting between threads. */
export const STEP_BLOCKS = 128;
/** Meters lag by two steps, so steps are shorter as something that may read them draws near. */
const WATCHED_STEP_BLOCKS = 64;
/** What a script sends is handled between steps, so with one they are as short as a live buffer. */
const SCRIPT_STEP_BLOCKS = 4;
/** A chain that finishes no block for this long is taken to be stuck. */
const STUCK_MS = 5000;
const POLL_MS = 20;

/** Where a render's samples come from and go to. Both are interleaved. */
export interface RenderPorts {
  readonly inputChannels: number;
  readonly length: Frames;
  /** What it gives is left alone until the next call. */
  read(frame: Frames, frames: Frames): Promise<Float32Array>;
  /** The buffer to fill next, and then `write` is called with how many frames it holds. */
  buffer(): Promise<Float32Array>;
  write(frames: Frames): void;
}

/** Renders as fast as it can. While the chains make one step, this thread mixes the one before. */
export class OfflineEngine implements Engine {
  onEvent: (event: EngineEvent) => void = () => undefined;
  beforeBuild: ((spec: ChainSpec) => Promise<void>) | undefined;
  /** How far the chains have rendered. */
  frame: Frames = 0;
  readonly takes: TakeRecorders;
  private readonly tap = new StepTap();
  private readonly threads: EngineThreads;
  private readonly streamer: Streamer;
  private stages: SystemStages | undefined;
  private unmixed = 0;
  private listenedTo: readonly number[] = [];
  /** Until this frame one chain is taking over from another. */
  private handingOver: Frames = 0;
  /** The same, by the chain that takes over. */
  private readonly takesOverAt = new Map<number, Frames>();

  constructor(private readonly setup: SystemSetup) {
    this.streamer = new Streamer((problem) => this.onEvent({ type: 'disk', problem }));
    this.takes = new TakeRecorders(this.tap, setup.format.sampleRate, false, (problem) =>
      this.onEvent({ type: 'disk', problem }),
    );
    this.threads = new EngineThreads(setup, 2 * STEP_BLOCKS, this.streamer, (event) =>
      this.onEvent(event),
    );
  }

  async build(chain: number, spec: ChainSpec): Promise<ChainReport> {
    await this.beforeBuild?.(spec);
    return this.threads.build(chain, spec);
  }

  discard(chain: number): void {
    void this.threads.discard(chain);
  }

  start(chain: number, frame: Frames, epoch: Frames): void {
    const { crossfade, format } = this.setup;
    this.threads.start(chain, frame, epoch);
    if (frame > 0) this.handingOver = frame + blocksIn(crossfade, format.sampleRate) * BLOCK_FRAMES;
    if (frame > 0) this.takesOverAt.set(chain, this.handingOver);
  }

  async prepareFile(chain: number, seat: number, wish: FileWish): Promise<Frames> {
    await this.threads.prepareFile(chain, seat, wish);
    return this.takesOverAt.get(chain) ?? 0;
  }

  send(record: Float64Array, payload?: unknown): void {
    this.threads.send(record, payload);
  }

  listen(channels: readonly number[]): void {
    this.listenedTo = channels;
  }

  sendSignal(channel: number, frame: Frames, samples: Float32Array): void {
    this.threads.system.signals.write(channel, frame, samples);
  }

  survey(chain: number): Promise<void> {
    return this.threads.survey(chain, STUCK_MS);
  }

  telemetry(): Telemetry {
    return this.threads.telemetry(
      (array) => array,
      () => 0,
    );
  }

  async open(duties: SystemDuties, log: Logger): Promise<void> {
    const { kernels, system, queues } = this.threads;
    this.stages = await buildSystemStages(
      { setup: this.setup, kernels, system, queues },
      duties,
      log,
    );
  }

  /** `due` is the frame of the next scheduled action. */
  stepFrames(due: Frames): Frames {
    // Shares are planned a step ahead, and the old chain must come back at once if the new one fails.
    if (this.frame < this.handingOver) return BLOCK_FRAMES;
    if ([...this.threads.chains.values()].some(({ spec }) => spec.script))
      return SCRIPT_STEP_BLOCKS * BLOCK_FRAMES;
    const longest = STEP_BLOCKS * BLOCK_FRAMES;
    const blocks = due - this.frame > 2 * longest ? STEP_BLOCKS : WATCHED_STEP_BLOCKS;
    // The clock passes through a step before its inputs are read, and must not outrun a listener.
    const lag =
      this.listenedTo.length > 0 ? LISTENING_LAG * this.setup.format.sampleRate : Infinity;
    return Math.min(blocks, Math.floor(lag / BLOCK_FRAMES)) * BLOCK_FRAMES;
  }

  /** Renders up to a block edge no more than a step away. A step of no length finishes the mixing. */
  async step(until: Frames, ports: RenderPorts): Promise<void> {
    const { threads, stages } = this;
    if (!stages) return;
    const blocks = (until - this.frame) / BLOCK_FRAMES;
    while (!threads.flush()) {
      stages.input.commands.pull();
      stages.output.commands.pull();
      threads.wake();
      await sleep(0);
    }
    for (const thread of threads.chains.values()) await this.waitUntilReady(thread);
    // The step before is recorded only now, since a take may yet have begun within its last block.
    this.takes.end = ports.length;
    await this.takes.catchUp();
    const inputs = await ports.read(this.frame, until - this.frame);
    this.tap.hold(inputs, ports.inputChannels, this.frame, blocks);
    stages.input.process(inputs, ports.inputChannels, blocks);
    Atomics.store(threads.system.flags, SystemFlag.allowed, stages.input.time.block);
    threads.wake();

    if (this.unmixed > 0) {
      stages.output.process(await ports.buffer(), this.unmixed);
      ports.write(this.unmixed * BLOCK_FRAMES);
    }
    for (const thread of threads.chains.values())
      await this.waitFor(thread, stages.input.time.block);
    if (this.listenedTo.length > 0)
      this.onEvent(hearInputs(this.tap, this.listenedTo, this.frame, until));
    [this.frame, this.unmixed] = [until, blocks];
    await nextTurn();
  }

  /** Hands on what the chains have said during the last step. */
  collect(): void {
    for (const thread of this.threads.chains.values()) thread.drain();
    this.threads.reap();
  }

  async close(): Promise<void> {
    await Promise.all([this.takes.catchUp(true), this.threads.close()]);
  }

  private async waitUntilReady(thread: ChainThread): Promise<void> {
    for (
      let waited = 0;
      thread.memory && thread.flag(ChainFlag.state) === ChainState.started;
      waited += POLL_MS
    ) {
      if (
        Atomics.wait(thread.memory.flags, ChainFlag.state, ChainState.started, POLL_MS) ===
        'timed-out'
      )
        await nextTurn();
      if (waited >= STUCK_MS) thread.fail('stuck', 'never returned');
    }
  }

  private async waitFor(thread: ChainThread, block: number): Promise<void> {
    const { memory } = thread;
    let [progress, waited] = [0, 0];
    if (!this.streamer.idle) await this.streamer.fill();
    for (
      let at;
      memory && thread.playing && (((at = thread.flag(ChainFlag.rendered)) - block) | 0) < 0;
    ) {
      // Waiting through the event loop would cost several times as much.
      if (Atomics.wait(memory.flags, ChainFlag.rendered, at, POLL_MS) !== 'timed-out') continue;
      await nextTurn();
      if (!this.streamer.idle) await this.streamer.fill();
      const moved = memory.output.holds((at + progress) | 0);
      [progress, waited] = moved ? [progress + 1, 0] : [progress, waited + POLL_MS];
      if (waited >= STUCK_MS) thread.fail('stuck', 'never returned');
    }
  }
}
