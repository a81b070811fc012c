import { setTimeout as sleep } from 'node:timers/promises';
import { ChainFlag, ChainNumber, ChainState, type SharedChain } from '../engine/chain-memory.js';
import type { CommandWriter, QueueEnd } from '../engine/command-queue.js';
import { Field, Op, RECORD_LENGTH, Target, type ChainPayload } from '../engine/commands.js';
import type { MixPayload } from '../engine/handover.js';
import { compileKernels } from '../engine/kernels.js';
import {
  SystemFlag,
  SystemMemory,
  SystemNumber,
  type SharedSystem,
} from '../engine/system-memory.js';
import type { SystemSetup } from '../engine/system-stage.js';
import type { ChainTelemetry, Telemetry } from '../engine/telemetry.js';
import { wakeups } from '../engine/wakeups.js';
import type { ChainReport, ChainSpec } from '../graph/chain-spec.js';
import { BLOCK_FRAMES, type Frames } from '../sdk/index.js';
import { ChainFiles } from './chain-files.js';
import { ChainThread } from './chain-thread.js';
import type { EngineEvent, FileWish } from './protocol.js';
import type { Streams } from './streamer.js';
import { openQueue } from './wiring.js';

/** A chain that cannot keep up is given about a second before it is let in all the same. */
const TAKE_OVER_LIMIT_MS = 2000;

/** The chains' threads and the queues into every part of the engine, for a render or a show. */
export class EngineThreads {
  readonly kernels = compileKernels();
  readonly shared: SharedSystem;
  readonly system: SystemMemory;
  /** The reading ends, for whichever thread runs the input and output stages. */
  readonly queues: { readonly inputs: QueueEnd; readonly outputs: QueueEnd };
  readonly chains = new Map<number, ChainThread>();
  private readonly files = new Map<number, ChainFiles>();
  private readonly writers = new Map<number, CommandWriter>();
  /** Started by the host, and waiting for all their commands to fit in the ring. */
  private readonly starting = new Set<ChainThread>();

  /**
   * By project, the memory of its last retired chain. The device's thread so seldom collects garbage
   * that new memory for each swap would pile up there.
   */
  private readonly spares = new Map<string, SharedChain | undefined>();

  /** `depth` is how many blocks can be on their way from the inputs to the outputs. */
  constructor(
    private readonly setup: SystemSetup,
    depth: number,
    private readonly streams: Streams,
    private readonly emit: (event: EngineEvent) => void,
  ) {
    const { inputs, outputs } = setup.format;
    this.shared = SystemMemory.allocate({
      slots: 2 ** Math.ceil(Math.log2(depth)),
      inputs,
      outputs,
    });
    this.system = SystemMemory.open(this.shared);
    const [inputQueue, outputQueue] = [openQueue(), openQueue()];
    this.writers.set(Target.inputs, inputQueue[0]).set(Target.outputs, outputQueue[0]);
    this.queues = { inputs: inputQueue[1], outputs: outputQueue[1] };
  }

  async build(id: number, spec: ChainSpec, parcels?: readonly Uint8Array[]): Promise<ChainReport> {
    const { kernels, shared: system, setup } = this;
    const spare = this.spares.get(spec.base);
    this.spares.delete(spec.base);
    const thread: ChainThread = new ChainThread(
      { id, spec, parcels, kernels, system, offline: setup.offline, spare },
      (event) =>
        this.emit(event.type === 'fault' ? { ...event, covered: this.isCovered(thread) } : event),
    );
    const files = new ChainFiles(this.streams, spec);
    this.files.set(id, files);
    this.chains.set(id, thread);
    this.writers.set(id, thread.writer);
    try {
      const { report, caches } = await thread.built;
      await files.open(caches);
      return report;
    } catch (error) {
      void this.discard(id);
      throw error;
    }
  }

  async prepareFile(chain: number, seat: number, wish: FileWish): Promise<void> {
    await this.files.get(chain)?.prepare(seat, wish);
  }

  /** Resolves once no earlier chain shares its project's sound, or that has plainly gone wrong. */
  async takenOver(id: number): Promise<void> {
    const thread = this.chains.get(id);
    const limit = performance.now() + TAKE_OVER_LIMIT_MS + this.setup.crossfade;
    while (thread && this.chains.has(id) && this.isCovered(thread) && performance.now() < limit) {
      if (thread.flag(ChainFlag.state) === ChainState.dead) return;
      await sleep(2);
    }
  }

  async discard(id: number): Promise<void> {
    const thread = this.chains.get(id);
    if (!thread) return;
    this.chains.delete(id);
    this.writers.delete(id);
    this.starting.delete(thread);
    this.files.get(id)?.close();
    this.files.delete(id);
    const closing = thread.close();
    this.wake();
    await closing;
  }

  start(id: number, frame: Frames, epoch: Frames): void {
    const thread = this.chains.get(id);
    if (!thread?.memory || !thread.result) return;
    thread.memory.numbers[ChainNumber.start] = frame;
    thread.memory.numbers[ChainNumber.epoch] = epoch;
    thread.memory.numbers[ChainNumber.follows] = Number(this.isCovered(thread));
    Atomics.store(thread.memory.flags, ChainFlag.rendered, frame / BLOCK_FRAMES);
    this.starting.add(thread);
    const record = new Float64Array(RECORD_LENGTH);
    record[Field.op] = Op.payload;
    // One that starts on this same frame has no past yet.
    const states = this.covering(thread).findLast(
      ({ memory }) => memory && memory.numbers[ChainNumber.start] < frame,
    )?.result?.states;
    if (states) {
      record[Field.target] = id;
      record[Field.due] = -Infinity;
      this.send(record, { type: 'inherit', states } satisfies ChainPayload);
    }
    record[Field.target] = Target.inputs;
    record[Field.due] = frame;
    this.send(record, {
      type: 'join',
      project: thread.spec.base,
      chain: thread.result.shared,
    } satisfies MixPayload);
    this.flush();
  }

  send(record: Float64Array, payload?: unknown): void {
    const target = record[Field.target];
    const isSeat = (payload as ChainPayload | undefined)?.type === 'seat';
    const whole = isSeat
      ? { ...(payload as object), cache: this.files.get(target)?.cacheOf(record[Field.bank]) }
      : payload;
    this.writers.get(target)?.write(record, whole);
  }

  /** Returns whether every command that a thread can still take is in its ring. */
  flush(): boolean {
    let done = true;
    for (const [id, writer] of this.writers) {
      const thread = this.chains.get(id);
      const flushed = writer.flush();
      if (thread?.memory && this.starting.has(thread)) {
        if (flushed) this.starting.delete(thread);
        if (flushed)
          Atomics.compareExchange(
            thread.memory.flags,
            ChainFlag.state,
            ChainState.built,
            ChainState.started,
          );
        Atomics.notify(thread.memory.flags, ChainFlag.state);
      }
      done &&= flushed || (thread !== undefined && !thread.playing && !this.starting.has(thread));
    }
    return done;
  }

  /** Has every chain look for commands and for blocks to render. */
  wake(): void {
    wakeups.notify(this.system.flags, SystemFlag.allowed);
  }

  /** For a chain that stands still: see `Engine.survey`. */
  async survey(id: number, limitMs: number): Promise<void> {
    const thread = this.chains.get(id);
    if (!thread?.memory) return;
    const { flags } = thread.memory;
    const end = performance.now() + limitMs;
    const waitUntil = async (done: () => boolean): Promise<void> => {
      while (!done() && (thread.playing || this.starting.has(thread))) {
        if (performance.now() > end) return thread.fail('stuck', 'never returned');
        this.wake();
        await sleep(1);
      }
    };
    await waitUntil(() => (this.flush(), thread.writer.flush() && thread.playing));
    Atomics.store(flags, ChainFlag.survey, 1);
    await waitUntil(() => Atomics.load(flags, ChainFlag.survey) === 0);
  }

  /** Ends the threads of chains that the output stage has faded out. */
  reap(): void {
    for (const [id, thread] of this.chains) {
      if (thread.flag(ChainFlag.retired) === 0) continue;
      thread.drain();
      void this.discard(id).then(() => this.spares.set(thread.spec.base, thread.result?.shared));
      this.emit({ type: 'retired', chain: id });
    }
  }

  /** `view` gives each array as it is, or a copy that can leave the process. */
  telemetry(
    view: (array: Float32Array) => Float32Array,
    loadOf: (id: number) => number,
  ): Telemetry {
    const chains = new Map<number, ChainTelemetry>();
    for (const [id, thread] of this.chains) {
      if (!thread.memory || thread.flag(ChainFlag.state) === ChainState.built) continue;
      chains.set(id, {
        positions: view(thread.memory.positions),
        sourceMeters: view(thread.memory.sourceMeters),
        auxMeters: view(thread.memory.auxMeters),
        mixMeters: view(thread.memory.mixMeters),
        patchMeters: view(thread.memory.patchMeters),
        load: loadOf(id),
        underruns: thread.flag(ChainFlag.underruns),
      });
    }
    const { inputMeters, outputMeters, numbers } = this.system;
    return {
      inputMeters: view(inputMeters),
      outputMeters: view(outputMeters),
      limiterGain: numbers[SystemNumber.limiterGain],
      chains,
    };
  }

  async close(): Promise<void> {
    await Promise.all([...this.chains.keys()].map((id) => this.discard(id)));
    for (const writer of this.writers.values()) writer.close();
  }

  private isCovered(thread: ChainThread): boolean {
    return this.covering(thread).length > 0;
  }

  /** The other chains of its project that still have a share of the sound, oldest first. */
  private covering(thread: ChainThread): ChainThread[] {
    return [...this.chains.values()].filter(
      (other) =>
        other !== thread &&
        other.spec.base === thread.spec.base &&
        (other.playing || this.starting.has(other)) &&
        other.flag(ChainFlag.released) === 0,
    );
  }
}
