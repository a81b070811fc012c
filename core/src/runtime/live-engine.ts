import { setTimeout as sleep } from 'node:timers/promises';
import type { LiveClock } from '../control/live-clock.js';
import type { Telemetry } from '../engine/telemetry.js';
import { nextEdge } from '../engine/time.js';
import type { ChainReport, ChainSpec, SourceSpec } from '../graph/chain-spec.js';
import { BLOCK_FRAMES, type Frames, type HostStatus, type Problem } from '../sdk/index.js';
import { problemsOf } from '../sdk/problems.js';
import { EngineLink, type EngineLoss } from './engine-link.js';
import type { Heartbeat, LiveSetup } from './live-protocol.js';
import { LiveTakes } from './live-takes.js';
import type { Engine, EngineEvent, EngineStatus } from './protocol.js';
import { REAL_TIME_REFUSED } from './real-time.js';
import type { RecordingRequest } from './recorder.js';
import type { SystemDuties } from './system-stages.js';

/** The device starts this long before the show, beside the crossfade, so that it is all heard. */
const PREROLL_MS = 80;
/** Between tries, while the device is away or the engine keeps failing. */
const RETRY_MS = 500;
const SETTLE_LIMIT_MS = 5000;

export interface SupervisorListener {
  onLost(loss: EngineLoss): void;
  /** A new engine has the device, and knows nothing yet. */
  onOpened(): void;
  onBack(): void;
}

export interface PlayOptions extends SupervisorListener {
  readonly duties: SystemDuties;
  readonly recording?: Omit<RecordingRequest, 'from'>;
}

/** The engine of a show: a process that is replaced whenever it, or its device, is lost. */
export class LiveEngine implements Engine {
  onEvent: (event: EngineEvent) => void = () => undefined;
  readonly takes = new LiveTakes();
  private link: EngineLink;
  /** Builds wait on this while there is no engine. */
  private available: Promise<void> = Promise.resolve();
  private state: HostStatus['device']['state'] = 'starting';
  private heartbeat: Heartbeat | undefined;
  private recording: PlayOptions['recording'];
  /** Those of the engines before this one. */
  private earlier = { device: 0, projects: 0, disk: 0 };
  private readonly closing = new AbortController();
  private refusal: string | undefined;
  private supervising: Promise<void> | undefined;

  constructor(
    private readonly setup: LiveSetup,
    private readonly clock: LiveClock,
  ) {
    this.link = this.spawn();
  }

  /** Rejects with a `UserError` if the device cannot be opened. Builds need not wait for it. */
  open(): Promise<void> {
    return this.link.open(this.setup);
  }

  /** Resolves once the show can be heard. */
  async play(options: PlayOptions): Promise<void> {
    const { clock, setup } = this;
    const from = nextEdge(clock.now);
    this.recording = options.recording;
    // The engine fills its buffers at once, before it has heard from the host or a chain.
    const buffered = (setup.renderAhead + setup.device.queue) * setup.device.frames;
    const preroll = ((PREROLL_MS + setup.system.crossfade) * clock.sampleRate) / 1000;
    await this.go(from - nextEdge(buffered + preroll), from, options);
    this.supervising = this.supervise(options);
    const started = (): boolean =>
      this.heartbeat?.settled === true && clock.now - clock.latency > from;
    for (let waited = 0; waited < SETTLE_LIMIT_MS && !started(); waited += 10) await sleep(10);
  }

  async close(): Promise<void> {
    this.closing.abort();
    await Promise.all([this.link.close(), this.supervising]);
    this.takes.onLost(true);
  }

  async build(chain: number, spec: ChainSpec): Promise<ChainReport> {
    await this.available;
    return this.link.build(chain, spec);
  }

  prepareFile(chain: number, seat: number, source: SourceSpec): Promise<void> {
    return this.link.prepareFile(chain, seat, source);
  }

  discard(chain: number): void {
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

  telemetry(): Telemetry | undefined {
    return this.heartbeat?.telemetry;
  }

  status(): EngineStatus {
    const { name, sampleRate, frames } = this.setup.device;
    const {
      load = 0,
      memory = 0,
      blockTime = { median: 0, p999: 0, worst: 0 },
    } = this.heartbeat?.figures ?? {};
    return {
      enginePid: this.state === 'waiting' ? undefined : this.link.pid,
      device: { name, state: this.state, sampleRate, bufferSize: frames },
      latency: (1000 * this.clock.latency) / sampleRate,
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
      onEvent: (event) => this.onEvent(event),
      onHeartbeat: (heartbeat) => {
        this.heartbeat = heartbeat;
        if (heartbeat.deviceLatency !== undefined) this.setLatency(heartbeat.deviceLatency);
        if (heartbeat.clock) this.clock.sync(heartbeat.clock.origin);
      },
      onRealTimeRefused: () => {
        // Each later engine is refused too.
        if (!this.supervising)
          this.onEvent({ type: 'log', level: 'warning', problem: REAL_TIME_REFUSED });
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
  }

  /** The last block is the limiter's. */
  private setLatency(device: Frames): void {
    const { renderAhead, device: options } = this.setup;
    this.clock.latency = renderAhead * options.frames + device + BLOCK_FRAMES;
  }

  private async supervise(options: PlayOptions): Promise<void> {
    const { signal } = this.closing;
    const pause = (ms: number): Promise<void> =>
      sleep(ms, undefined, { signal }).catch(() => undefined);
    for (let since = 0; ; since = Date.now()) {
      const loss = await this.link.lost;
      if (signal.aborted) return;
      let release = (): void => undefined;
      this.available = new Promise((resolve) => (release = resolve));
      [this.state, this.earlier, this.heartbeat] = ['waiting', this.underruns(), undefined];
      this.refusal = loss.message;
      this.takes.onLost(false);
      options.onLost(loss);
      if (Date.now() - since < RETRY_MS) await pause(RETRY_MS);
      while (!signal.aborted && !(await this.restart(options))) await pause(RETRY_MS);
      release();
      if (!signal.aborted) options.onBack();
    }
  }

  private async restart(options: PlayOptions): Promise<boolean> {
    this.link = this.spawn();
    try {
      await this.open();
      this.state = 'starting';
      options.onOpened();
      const frame = nextEdge(this.clock.now);
      await this.go(frame, frame, options);
      return true;
    } catch (error) {
      this.state = 'waiting';
      this.explain(problemsOf(error)[0]);
      await this.link.close();
      return false;
    }
  }

  /** Says why the device is still away, once for each reason: it may be back, but changed. */
  private explain(problem: Problem): void {
    if (problem.message === this.refusal || this.closing.signal.aborted) return;
    this.refusal = problem.message;
    this.onEvent({ type: 'log', level: 'info', problem });
  }
}
