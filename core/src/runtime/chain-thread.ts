import {
  MessageChannel,
  receiveMessageOnPort,
  Worker,
  type MessagePort,
} from 'node:worker_threads';
import { ChainFlag, ChainMemory, ChainState } from '../engine/chain-memory.js';
import type { CommandWriter } from '../engine/command-queue.js';
import { wakeups } from '../engine/wakeups.js';
import type { ChainSpec } from '../graph/chain-spec.js';
import { builtFile } from '../kernel/host-package.js';
import { toProblem, type Fault } from '../sdk/index.js';
import { ProblemsError } from '../sdk/problems.js';
import { BuildWatch } from './build-watch.js';
import {
  partBlamed,
  type ChainBuilt,
  type ChainMessage,
  type ChainWorkerData,
} from './chain-messages.js';
import type { EngineEvent } from './protocol.js';
import { openQueue } from './wiring.js';

/** A plugin that leaks loses its own thread at this size, and not the engine. */
const HEAP_LIMIT_MB = 512;
/** Small, so that collecting after a plugin that does allocate takes little time. */
const YOUNG_MB = 4;
/** A patch that sticks within so many blocks of a message is taken to have stuck on it. */
const MESSAGE_BLOCKS = 8;
const DISPOSE_LIMIT_MS = 1000;

/** The handle of one chain's thread. */
export class ChainThread {
  readonly writer: CommandWriter;
  readonly built: Promise<ChainBuilt>;
  /** Set once it is built. */
  result: ChainBuilt | undefined;
  memory: ChainMemory | undefined;
  readonly spec: ChainSpec;

  private readonly id: number;
  private readonly worker: Worker;
  private readonly events: MessagePort;
  private readonly watch: BuildWatch;
  private settle: (outcome: ChainBuilt | Error) => void = () => undefined;
  private closed = false;

  constructor(
    data: Omit<ChainWorkerData, 'commands' | 'events' | 'sending'>,
    private readonly emit: (event: EngineEvent) => void,
  ) {
    ({ id: this.id, spec: this.spec } = data);
    const [writer, commands] = openQueue();
    const { port1, port2: events } = new MessageChannel();
    this.writer = writer;
    this.events = port1.on('message', (message: ChainMessage) => this.receive(message));
    this.built = new Promise((resolve, reject) => {
      this.settle = (outcome) => (outcome instanceof Error ? reject(outcome) : resolve(outcome));
    });
    const { sending } = (this.watch = new BuildWatch(this.spec, (why) => this.fail('stuck', why)));
    const spec = data.parcels ? { ...data.spec, sources: [] } : data.spec;
    this.worker = new Worker(builtFile('runtime/chain-worker.js'), {
      workerData: { ...data, spec, commands, events, sending } satisfies ChainWorkerData,
      transferList: [commands.port, events],
      resourceLimits: {
        maxOldGenerationSizeMb: HEAP_LIMIT_MB,
        maxYoungGenerationSizeMb: YOUNG_MB,
      },
    });
    this.worker.on('error', (error: NodeJS.ErrnoException) =>
      this.fail(
        'crashed',
        error.code === 'ERR_WORKER_OUT_OF_MEMORY'
          ? 'ran out of memory'
          : `crashed: ${toProblem(error).message}`,
      ),
    );
    this.worker.on('exit', () => this.fail('crashed', 'ended its thread'));
  }

  flag(index: number): number {
    return this.memory ? Atomics.load(this.memory.flags, index) : 0;
  }

  get playing(): boolean {
    const state = this.flag(ChainFlag.state);
    return (
      (state === ChainState.started || state === ChainState.ready) &&
      this.flag(ChainFlag.retired) === 0
    );
  }

  /** Handles what it has posted, without waiting for the event loop. */
  drain(): void {
    for (let next; (next = receiveMessageOnPort(this.events));)
      this.receive(next.message as ChainMessage);
  }

  /** Ends a thread that cannot speak for itself. */
  fail(kind: Fault['kind'], message: string): void {
    this.drain();
    if (this.closed) return;
    if (!this.memory) {
      this.watch.stop();
      this.settle(this.watch.blame(message));
    } else if (
      this.flag(ChainFlag.state) !== ChainState.dead &&
      this.flag(ChainFlag.retired) === 0
    ) {
      const part = partBlamed(this.flag(ChainFlag.blame), this.result?.report);
      Atomics.store(this.memory.flags, ChainFlag.state, ChainState.dead);
      wakeups.notify(this.memory.flags, ChainFlag.rendered);
      const since = (this.flag(ChainFlag.rendered) - this.flag(ChainFlag.messageBlock)) | 0;
      this.emit({
        ...{ type: 'fault', chain: this.id, kind, part, problem: { message }, fatal: true },
        message: since <= MESSAGE_BLOCKS ? this.flag(ChainFlag.message) : undefined,
      });
    }
    void this.worker.terminate();
  }

  /** Gives its plugins a moment to dispose of what they hold. */
  async close(): Promise<void> {
    this.closed = true;
    this.watch.stop();
    if (this.memory && this.worker.threadId >= 0) {
      Atomics.store(this.memory.flags, ChainFlag.retired, 1);
      const limit = setTimeout(() => void this.worker.terminate(), DISPOSE_LIMIT_MS);
      await new Promise((resolve) => this.worker.once('exit', resolve));
      clearTimeout(limit);
    }
    void this.worker.terminate();
    this.drain();
    this.events.close();
    this.writer.close();
  }

  private receive(message: ChainMessage): void {
    if (message.type === 'starting') this.watch.part = message.part;
    else if (message.type === 'failed') this.settle(new ProblemsError(message.problems));
    else if (message.type !== 'built') this.emit(message);
    else {
      this.watch.stop();
      this.result = message;
      this.memory = ChainMemory.open(message.shared);
      this.settle(message);
    }
  }
}
