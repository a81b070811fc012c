// The engine process. It holds no state of its own: the host can kill it and start another.
import { setTimeout as sleep } from 'node:timers/promises';
import { serialize } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { Field, Op, RECORD_LENGTH } from '../engine/commands.js';
import { SystemFlag, SystemNumber } from '../engine/system-memory.js';
import type { SourceSpec } from '../graph/chain-spec.js';
import { builtFile } from '../kernel/host-package.js';
import { BLOCK_FRAMES, LIMITS, type Frames } from '../sdk/index.js';
import { problemsOf } from '../sdk/problems.js';
import { ChainPriorities } from './chain-priorities.js';
import type { DeviceGo, DeviceWorkerData } from './device-worker.js';
import { DiskThread } from './disk-thread.js';
import { EngineMonitor, HEARTBEAT_MS } from './engine-monitor.js';
import { EngineThreads } from './engine-threads.js';
import { useFutex } from './futex.js';
import { GuardedPriority, hostThread, v8Helpers } from './guarded-priority.js';
import type {
  DeviceReply,
  EngineReply,
  EngineRequest,
  GoRequest,
  LiveSetup,
} from './live-protocol.js';
import { LiveRecorders } from './live-recorders.js';
import { MidiRing } from './midi-ring.js';
import { pack } from './parcels.js';
import { CONTROL_PRIORITY, favourThreadPool, setThreadPriority } from './priority.js';
import { loadScheduler, RealTime } from './real-time.js';

const QUIT_LIMIT_MS = 1000;
/** Read at once, since an orphan's parent is another process. */
const HOST_PID = process.ppid;

const pool = favourThreadPool();
useFutex();

const post = (reply: EngineReply): void =>
  void (process.connected && process.send?.(reply, () => undefined));

class LiveThreads {
  private readonly threads: EngineThreads;
  private readonly device: Worker;
  private readonly midi = { input: new MidiRing(), output: new MidiRing() };
  private priorities: ChainPriorities | undefined;
  private guarded: readonly GuardedPriority[] = [];
  private readonly recorders: LiveRecorders;
  private running = false;
  private retry: NodeJS.Timeout | undefined;
  /** By chain, the sources that have come ahead of its spec. */
  private readonly sources = new Map<number, { specs: SourceSpec[]; parcels: Uint8Array[] }>();
  /** Chains that wait for the device, each with its epoch. */
  private readonly unstarted = new Map<number, Frames>();

  constructor(private readonly setup: LiveSetup) {
    const { sampleRate, frames } = setup.device;
    this.recorders = new LiveRecorders(setup.device, post);
    const disk = new DiskThread((problem) => post({ type: 'disk', problem }));
    const depth = ((setup.renderAhead + 2) * frames) / BLOCK_FRAMES + 8;
    const threads = (this.threads = new EngineThreads(setup.system, depth, disk, post));
    const { kernels, queues, shared: system } = threads;
    const midi = { input: this.midi.input.buffer, output: this.midi.output.buffer };
    this.device = new Worker(builtFile('runtime/device-worker.js'), {
      workerData: { setup, kernels, queues, system, midi } satisfies DeviceWorkerData,
      transferList: [queues.inputs.port, queues.outputs.port],
    });
    this.device.on('error', (error) => post({ type: 'failed', problems: problemsOf(error) }));
    this.device.on('message', (reply: DeviceReply) => {
      this.running ||= reply.type === 'running';
      this.startChains();
      post(reply);
    });
    const monitor = new EngineMonitor(threads, sampleRate);
    setInterval(() => {
      this.reviewPriorities();
      const beat = monitor.beat(this.running);
      post({ ...beat, heard: beat.clock && this.recorders.hear(beat.clock.frame) });
    }, HEARTBEAT_MS);
    if (setup.realTime) void this.enterRealTime();
    void this.passMidi(threads);
  }

  handle(request: EngineRequest): void {
    const { threads } = this;
    if (request.type === 'commands') {
      const { records, payloads } = request;
      for (let at = 0, payload = 0; at < records.length; at += RECORD_LENGTH) {
        threads.send(
          records.subarray(at, at + RECORD_LENGTH),
          records[at + Field.op] === Op.payload ? payloads[payload++] : undefined,
        );
      }
    } else if (request.type === 'sources') {
      const sources = this.sources.get(request.chain) ?? { specs: [], parcels: [] };
      sources.specs.push(...request.sources);
      sources.parcels.push(serialize(request.sources));
      this.sources.set(request.chain, sources);
    } else if (request.type === 'build') {
      const { chain } = request;
      const { specs = [], parcels } = this.sources.get(chain) ?? {};
      this.sources.delete(chain);
      threads.build(chain, { ...request.spec, sources: specs }, parcels).then(
        (report) => post({ type: 'built', chain, report: pack(report) }),
        (error: unknown) => post({ type: 'not-built', chain, problems: problemsOf(error) }),
      );
    } else if (request.type === 'file') {
      const { chain, seat, wish } = request;
      void threads
        .prepareFile(chain, seat, wish)
        .then(() => threads.takenOver(chain))
        .then(() => [], problemsOf)
        .then((problems) => post({ type: 'file', chain, seat, problems }));
    } else if (request.type === 'start') this.unstarted.set(request.chain, request.epoch);
    else if (request.type === 'discard') void threads.discard(request.chain);
    else if (request.type === 'midi')
      this.midi.output.write(request.message, 0, request.message.length);
    else if (request.type === 'listen') this.recorders.listenedTo = request.channels;
    else if (request.type === 'signal')
      threads.system.signals.write(request.channel, request.frame, request.samples);
    else if (request.type === 'take') this.recorders.startTake(request.take);
    else if (request.type === 'take-until') this.recorders.takes.stop(request.id, request.until);
    else if (request.type === 'go') this.go(request);
    this.startChains();
  }

  async close(): Promise<void> {
    await Promise.all([this.recorders.close(), this.threads.close()]);
  }

  /** This thread is the watchdog, and carries the commands. */
  private async enterRealTime(): Promise<void> {
    const schedule = await loadScheduler();
    if (!schedule) return;
    // The highest first: a limit that allowed only the lower ones would put chains above the device.
    const allowed = [RealTime.device, RealTime.watchdog].every((priority) => schedule(0, priority));
    if (!allowed) return post({ type: 'real-time-refused' });
    for (const thread of pool) schedule(thread, RealTime.device);
    this.priorities = new ChainPriorities(schedule);
    this.guarded = [hostThread(HOST_PID), v8Helpers([process.pid, HOST_PID])].map(
      (threads) => new GuardedPriority(threads, schedule),
    );
  }

  private reviewPriorities(): void {
    const { chains, system } = this.threads;
    this.priorities?.review(
      [...chains.values()].flatMap(({ memory }) => memory ?? []),
      Atomics.load(system.flags, SystemFlag.allowed),
      performance.now(),
    );
    for (const threads of this.running ? this.guarded : []) threads.review(performance.now());
  }

  private async passMidi({ system }: EngineThreads): Promise<never> {
    for (;;) {
      const { messages, dropped } = await this.midi.input.take(
        () => system.numbers[SystemNumber.allowedFrame],
      );
      if (messages.length > 0) post({ type: 'midi', messages });
      if (dropped === 0) continue;
      const message = `MIDI input was dropped (${dropped}): too much at once, or over ${LIMITS.midiBytes} bytes in a message`;
      post({ type: 'log', level: 'warning', problem: { message } });
    }
  }

  private startChains(): void {
    const { threads } = this;
    if (this.running) {
      for (const [chain, epoch] of this.unstarted) {
        threads.start(chain, threads.system.numbers[SystemNumber.allowedFrame], epoch);
        const memory = threads.chains.get(chain)?.memory;
        if (memory) void this.priorities?.raiseWhenReady(memory);
      }
      this.unstarted.clear();
    }
    if (this.retry || threads.flush()) return;
    this.retry = setTimeout(() => {
      this.retry = undefined;
      this.startChains();
    }, 1);
  }

  private go(request: GoRequest): void {
    const taps = this.recorders.go(request);
    this.device.postMessage({ ...request, taps } satisfies DeviceGo);
  }
}

let engine: LiveThreads | undefined;

/** Only SIGKILL ends a process whose device is lost. */
async function quit(): Promise<void> {
  await Promise.race([engine?.close(), sleep(QUIT_LIMIT_MS)]);
  process.kill(process.pid, 'SIGKILL');
}

setThreadPriority(CONTROL_PRIORITY);
// A terminal or a service manager signals every process; the host must be left time to fade out.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);
// A file-size limit is to be an error of the recording, like a full disk.
if (process.platform !== 'win32') process.on('SIGXFSZ', () => undefined);
process.on('uncaughtException', (error) => {
  post({ type: 'failed', problems: problemsOf(error) });
  void quit();
});
process.on('disconnect', () => void quit());
if (!process.connected) void quit();
process.on('message', (request: EngineRequest) => {
  if (request.type === 'open') engine = new LiveThreads(request.setup);
  else if (request.type === 'quit') void quit();
  else engine?.handle(request);
});
