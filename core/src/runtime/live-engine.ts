import { setTimeout as sleep } from 'node:timers/promises';
import type { LiveClock } from '../control/live-clock.js';
import type { Telemetry } from '../engine/telemetry.js';
import { nextEdge } from '../engine/time.js';
import type { ChainReport, ChainSpec } from '../graph/chain-spec.js';
import { BLOCK_FRAMES, toProblem, UserError } from '../sdk/index.js';
import type { Frames, HostStatus, Problem } from '../sdk/index.js';
import { EngineLink, type EngineLoss } from './engine-link.js';
import { EngineSupervisor } from './engine-supervisor.js';
import type { Heartbeat, LiveSetup } from './live-protocol.js';
import { LiveTakes } from './live-takes.js';
import {
  EngineLostError,
  type Engine,
  type EngineEvent,
  type EngineStatus,
  type FileWish,
} from './protocol.js';
import { REAL_TIME_REFUSED } from './real-time.js';
import type { RecordingRequest } from './recorder.js';
import type { SystemDuties } from './system-stages.js';

/** The device starts this long before the show, beside the crossfade, so that it is all heard. */
const PREROLL_MS = 80;
const SETTLE_LIMIT_MS = 5000;

export interface SupervisorListener {
  onLost(loss: EngineLoss): void;
  /** A new engine takes commands, and knows nothing yet. */
  onNew(): void;
  /** It takes builds. */
  onReady(): void;
  onBack(): void;
  /** The separate input device has stopped giving sound, or has begun again. */
  onInput(lost: boolean): void;
}

export interface PlayOptions {
  readonly duties: SystemDuties;
  readonly recording?: Omit<RecordingRequest, 'from'>;
}

/** The engine of a show: a process that is replaced whenever it, or its device, is lost. */
export class LiveEngine implements Engine {
  onEvent: (event: EngineEvent) => void = () => undefined;
  readonly takes = new LiveTakes();
  private readonly supervisor: EngineSupervisor;
  private listener: SupervisorListener | undefined;
  private playing: PlayOptions | undefined;
  private closed = false;
  /** Those that the present process has built. */
  private readonly chains = new Set<number>();
  private state: HostStatus['device']['state'] = 'starting';
  private heartbeat: Heartbeat | undefined;
  private recording: PlayOptions['recording'];
  /** Those of the engines before this one. */
  private earlier = { device: 0, projects: 0, disk: 0 };
  private refusal: string | undefined;
  private warned = false;
  private inputLost = false;
  private listenedTo: readonly number[] = [];

  constructor(
    private readonly setup: LiveSetup,
    private readonly clock: LiveClock,
  ) {
    this.supervisor = new EngineSupervisor({
      spawn: () => this.spawn(),
      open: (link) => link.open({ ...setup, underWay: this.playing !== undefined }),
      onNew: () => ((this.state = 'starting'), this.listener?.onNew()),
      resume: () => this.resume(),
      onReady: () => this.listener?.onReady(),
      onBack: () => this.listener?.onBack(),
      onLost: (loss) => this.onLost(loss),
      onRefused: (problem) => this.explain(problem),
    });
  }

  private get link(): EngineLink {
    return this.supervisor.link;
  }

  /** Rejects with a `UserError` if the device cannot be opened. Builds need not wait for it. */
  open(listener: SupervisorListener): Promise<void> {
    this.listener = listener;
    return this.supervisor.start();
  }

  /** Resolves once the show can be heard. */
  async play(options: PlayOptions): Promise<void> {
    const { clock, setup, supervisor } = this;
    await supervisor.settled(await supervisor.forBuild());
    const from = nextEdge(clock.now);
    this.recording = options.recording;
    // The engine fills its buffers at once, before it has heard from the host or a chain.
    const buffered = (setup.renderAhead + setup.device.queue) * setup.device.frames;
    const preroll = ((PREROLL_MS + setup.system.crossfade) * clock.sampleRate) / 1000;
    await this.go(from - nextEdge(buffered + preroll), from, options);
    this.playing = options;
    const started = (): boolean =>
      this.heartbeat?.settled === true && clock.now - clock.latency > from;
    for (let waited = 0; waited < SETTLE_LIMIT_MS && !started(); waited += 10) await sleep(10);
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.supervisor.close();
    this.takes.onLost(true);
  }

  /** Opens the devices afresh, in a new engine. */
  reopen(why: string): void {
    if (this.state === 'running') this.link.replace(why);
  }

  async build(chain: number, spec: ChainSpec): Promise<ChainReport> {
    const { supervisor } = this;
    const link = await supervisor.forBuild();
    try {
      const report = await link.build(chain, spec);
      await supervisor.settled(link);
      if (link.isGone) throw new UserError('the engine has ended');
      this.chains.add(chain);
      return report;
    } catch (error) {
      // At the end of a show, nobody is waiting for it or needs to hear of it.
      if (this.closed) return new Promise(() => undefined);
      if (!link.isGone || supervisor.ended) throw error;
      throw new EngineLostError(toProblem(error).message);
    }
  }

  holds(chain: number): boolean {
    return this.chains.has(chain);
  }

  async prepareFile(chain: number, seat: number, wish: FileWish): Promise<Frames> {
    const { link } = this;
    await link.prepareFile(chain, seat, wish).catch((error: unknown) => {
      // The next engine builds the project with whatever has joined it.
      if (!link.isGone) throw error;
    });
    return 0;
  }

  discard(chain: number): void {
    this.chains.delete(chain);
    this.link.request({ type: 'discard', chain });
  }

  /** Live, a chain starts as soon as it can. */
  start(chain: number, _frame: Frames, epoch: Frames): void {
    this.link.request({ type: 'start', chain, epoch });
  }

  send(record: Float64Array, payload?: unknown): void {
    if (this.state !== 'waiting') this.link.command(record, payload);
  }

  sendMidi(message: Uint8Array): void {
    if (this.state !== 'waiting') this.link.request({ type: 'midi', message });
  }

  listen(channels: readonly number[]): void {
    this.listenedTo = channels;
    if (this.state === 'running') this.link.request({ type: 'listen', channels });
  }

  sendSignal(channel: number, frame: Frames, samples: Float32Array): void {
    if (this.state !== 'waiting') this.link.request({ type: 'signal', channel, frame, samples });
  }

  telemetry(): Telemetry | undefined {
    return this.heartbeat?.telemetry;
  }

  status(): EngineStatus {
    const { name, sampleRate, frames, inputs } = this.setup.device;
    // The buffer that brings an input is one of those that are rendered ahead.
    const fromInput =
      this.clock.latency - frames + (this.heartbeat?.driver?.inputLatency ?? frames);
    const {
      load = 0,
      memory = 0,
      blockTime = { median: 0, p999: 0, worst: 0 },
    } = this.heartbeat?.figures ?? {};
    return {
      enginePid: this.state === 'waiting' ? undefined : this.link.pid,
      device: { name, state: this.state, sampleRate, bufferSize: frames },
      latency: (1000 * this.clock.latency) / sampleRate,
      inputLatency: inputs > 0 ? (1000 * fromInput) / sampleRate : undefined,
      load,
      underruns: this.underruns(),
      blockTime,
      recording: this.recording?.file,
      engineMemory: memory,
    };
  }

  private underruns(): HostStatus['underruns'] {
    const { device = 0, projects = 0, disk = 0 } = this.heartbeat?.figures.underruns ?? {};
    const { earlier } = this;
    return {
      device: earlier.device + device,
      projects: earlier.projects + projects,
      disk: earlier.disk + disk,
    };
  }

  private spawn(): EngineLink {
    return new EngineLink({
      onEvent: (event) => {
        if (event.type === 'retired') this.chains.delete(event.chain);
        this.onEvent(event);
      },
      onHeartbeat: (heartbeat) => {
        this.heartbeat = heartbeat;
        if (heartbeat.driver) this.follow(heartbeat.driver);
        if (heartbeat.clock) this.clock.sync(heartbeat.clock.origin);
        if (heartbeat.heard) this.onEvent(heartbeat.heard);
      },
      onRealTimeRefused: () => {
        // Each later engine is refused too.
        if (!this.warned)
          this.onEvent({ type: 'log', level: 'warning', problem: REAL_TIME_REFUSED });
        this.warned = true;
      },
      onTakeClosed: (id) => this.takes.onClosed(id),
      onRecordingFailed: ({ message }: Problem) => {
        this.recording = undefined;
        this.onEvent({
          type: 'disk',
          problem: { message: `the recording has stopped: ${message}`, fix: 'The show plays on.' },
        });
      },
    });
  }

  private async go(frame: Frames, from: Frames, { duties }: PlayOptions): Promise<void> {
    const { link, recording } = this;
    await link.go({ type: 'go', frame, duties, recording: recording && { ...recording, from } });
    this.recording &&= { ...this.recording, append: true };
    this.takes.onRunning((request) => link.request(request));
    this.setLatency(link.latency);
    this.state = 'running';
    this.listen(this.listenedTo);
  }

  private follow({ latency, inputLost }: NonNullable<Heartbeat['driver']>): void {
    this.setLatency(latency);
    if (inputLost !== this.inputLost) this.listener?.onInput((this.inputLost = inputLost));
  }

  /** The last block is the limiter's. */
  private setLatency(device: Frames): void {
    const { renderAhead, device: options } = this.setup;
    this.clock.latency = renderAhead * options.frames + device + BLOCK_FRAMES;
  }

  private onLost(loss: EngineLoss): boolean {
    // Until the show plays, a device that fails is an error of its start.
    if (!this.playing && loss.cause === 'device') return false;
    [this.state, this.earlier, this.heartbeat] = ['waiting', this.underruns(), undefined];
    this.refusal = loss.message;
    this.chains.clear();
    this.takes.onLost(false);
    this.listener?.onLost(loss);
    return true;
  }

  private async resume(): Promise<void> {
    const frame = nextEdge(this.clock.now);
    if (this.playing) await this.go(frame, frame, this.playing);
  }

  /** Says why the device is still away, once for each reason: it may be back, but changed. */
  private explain(problem: Problem): void {
    this.state = 'waiting';
    if (problem.message === this.refusal) return;
    this.refusal = problem.message;
    this.onEvent({ type: 'log', level: 'info', problem });
  }
}
