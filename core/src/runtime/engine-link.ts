import { fork, type ChildProcess } from 'node:child_process';
import { Field, Op, RECORD_LENGTH } from '../engine/commands.js';
import type { ChainReport, ChainSpec } from '../graph/chain-spec.js';
import { launchFlags } from '../engine/kernels.js';
import { builtFile } from '../kernel/host-package.js';
import { UserError, type Frames, type Problem } from '../sdk/index.js';
import { ProblemsError } from '../sdk/problems.js';
import { giveWay, inSlices } from '../sdk/slices.js';
import type {
  EngineReply,
  EngineRequest,
  GoRequest,
  Heartbeat,
  LiveSetup,
} from './live-protocol.js';
import { unpack } from './parcels.js';
import type { EngineEvent, FileWish } from './protocol.js';

// Counted in ticks and not read from a clock, so that a host that was paused blames nobody.
const TICK_MS = 100;
const DEVICE_LIMIT_TICKS = 10;
const SILENCE_LIMIT_TICKS = 15;
const START_LIMIT_TICKS = 200;
const QUIT_LIMIT_MS = 2000;
/** Each send costs far more than a command, in both processes, so sends keep this far apart. */
const SEND_GAP_MS = 0.25;
/** About a tenth of a millisecond's work, in each process. */
const SOURCES_A_PIECE = 16;

export interface EngineLoss {
  readonly cause: 'device' | 'engine';
  readonly message: string;
  /** The host ended it, to open the devices afresh. */
  readonly planned?: boolean;
  readonly signal?: NodeJS.Signals;
  readonly exitCode?: number;
  /** The chains that it had been asked for, and had not finished. */
  readonly building: readonly ChainSpec[];
}

type Reason = Omit<EngineLoss, 'building'>;

export interface LinkListener {
  onEvent(event: EngineEvent): void;
  onHeartbeat(heartbeat: Heartbeat): void;
  onRecordingFailed(problem: Problem): void;
  onTakeClosed(id: number): void;
  onRealTimeRefused(): void;
}

type Awaited = 'opened' | 'running' | `file ${number} ${number}` | number;

/** One engine process, from its start to its end. */
export class EngineLink {
  /** Resolves when the process has gone, with the reason. */
  readonly lost: Promise<EngineLoss>;
  /** From a buffer being made until the device takes it. */
  latency: Frames = 0;
  private readonly child: ChildProcess;
  private readonly waiting = new Map<Awaited, (outcome: EngineReply | Error) => void>();
  private records = new Float64Array(256 * RECORD_LENGTH);
  private gathered = 0;
  private payloads: unknown[] = [];
  private flushed = 0;
  private readonly building = new Set<ChainSpec>();
  private loss: Reason | undefined;
  private gone: Error | undefined;
  private frame: Frames | undefined;
  private ticks = { unheard: -START_LIMIT_TICKS, stalled: 0, starting: 0 };

  constructor(private readonly listener: LinkListener) {
    // A driver may write past Node's streams, hundreds of lines on a machine with no card.
    const noise = process.env.PERIPHON_DEBUG ? 'inherit' : 'ignore';
    this.child = fork(builtFile('runtime/engine-process.js'), [], {
      serialization: 'advanced',
      stdio: ['ignore', noise, noise, 'ipc'],
      // A large pool, so that a driver's buffers never queue behind the disk.
      // Left to itself, glibc raises its threshold, and then keeps the buffers of retired chains.
      env: { UV_THREADPOOL_SIZE: '16', MALLOC_MMAP_THRESHOLD_: '131072', ...process.env },
      // Collections stay short, and never wait for V8's helper threads, which have the least priority.
      execArgv: [
        '--no-parallel-scavenge',
        '--max-semi-space-size=2',
        ...launchFlags(),
        ...process.execArgv.filter((flag) => !flag.startsWith('--inspect')),
      ],
    });
    this.child.on('message', (reply: EngineReply) => this.receive(reply));
    const watchdog = setInterval(() => this.watch(), TICK_MS);
    this.lost = new Promise((resolve) => {
      const end = (message: string, signal?: NodeJS.Signals, exitCode?: number): void => {
        clearInterval(watchdog);
        const loss: Reason = this.loss ?? { cause: 'engine', message, signal, exitCode };
        this.gone ??= new UserError(loss.message);
        for (const settle of this.waiting.values()) settle(this.gone);
        resolve({ ...loss, building: [...this.building] });
      };
      this.child.on('exit', (code, signal) =>
        end(
          signal ? `the engine was ended by ${signal}` : `the engine exited with code ${code}`,
          signal ?? undefined,
          code ?? undefined,
        ),
      );
      this.child.on(
        'error',
        (error) =>
          this.child.pid === undefined && end(`the engine cannot be started: ${error.message}`),
      );
    });
  }

  get isGone(): boolean {
    return this.gone !== undefined;
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  async open(setup: LiveSetup): Promise<void> {
    const reply = await this.ask({ type: 'open', setup }, 'opened');
    if (reply.type === 'opened') this.latency = reply.latency;
  }

  async go(request: GoRequest): Promise<void> {
    await this.ask(request, 'running');
  }

  async build(chain: number, spec: ChainSpec): Promise<ChainReport> {
    this.building.add(spec);
    for (let first = 0; first < spec.sources.length; first += SOURCES_A_PIECE) {
      await giveWay();
      this.request({
        type: 'sources',
        chain,
        sources: spec.sources.slice(first, first + SOURCES_A_PIECE),
      });
    }
    await giveWay();
    const reply = await this.ask({ type: 'build', chain, spec: { ...spec, sources: [] } }, chain);
    this.building.delete(spec);
    if (reply.type === 'built') return (await inSlices(unpack(reply.report))) as ChainReport;
    throw new ProblemsError(reply.type === 'not-built' ? reply.problems : []);
  }

  async prepareFile(chain: number, seat: number, wish: FileWish): Promise<void> {
    const reply = await this.ask({ type: 'file', chain, seat, wish }, `file ${chain} ${seat}`);
    if (reply.type === 'file' && reply.problems.length > 0) throw new ProblemsError(reply.problems);
  }

  /** Commands are gathered: until the end of the turn, or in a dense stream, for Node's shortest timer. */
  command(record: Float64Array, payload: unknown): void {
    if (this.gathered === 0) {
      if (performance.now() - this.flushed < SEND_GAP_MS) setTimeout(() => this.flush(), 1);
      else setImmediate(() => this.flush());
    }
    if (this.gathered === this.records.length) {
      const { records } = this;
      this.records = new Float64Array(2 * records.length);
      this.records.set(records);
    }
    this.records.set(record, this.gathered);
    this.gathered += RECORD_LENGTH;
    if (record[Field.op] === Op.payload) this.payloads.push(payload);
  }

  request(request: EngineRequest): void {
    this.flush();
    if (this.child.connected) this.child.send(request, () => undefined);
  }

  /** Lets it finish its recording first. */
  async close(): Promise<void> {
    this.request({ type: 'quit' });
    const limit = setTimeout(() => this.child.kill('SIGKILL'), QUIT_LIMIT_MS);
    await this.lost;
    clearTimeout(limit);
  }

  /** Ends it so that another takes its place. */
  replace(message: string): void {
    this.abandon({ cause: 'engine', message, planned: true });
  }

  private flush(): void {
    const { records, gathered, payloads } = this;
    if (gathered === 0) return;
    [this.gathered, this.payloads, this.flushed] = [0, [], performance.now()];
    this.request({ type: 'commands', records: records.subarray(0, gathered), payloads });
  }

  private ask(request: EngineRequest, awaited: Awaited): Promise<EngineReply> {
    if (this.gone) return Promise.reject(this.gone);
    this.ticks.starting = 0;
    this.request(request);
    return new Promise((resolve, reject) =>
      this.waiting.set(awaited, (outcome) => {
        this.waiting.delete(awaited);
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      }),
    );
  }

  private receive(reply: EngineReply): void {
    if (reply.type === 'heartbeat') {
      this.ticks.unheard = 0;
      if (reply.clock?.frame !== this.frame) this.ticks.stalled = 0;
      const moved = reply.clock?.frame !== this.frame;
      this.frame = reply.clock?.frame;
      this.listener.onHeartbeat(moved ? reply : { ...reply, clock: undefined });
    } else if (reply.type === 'failed') {
      this.gone ??= new ProblemsError(reply.problems);
      this.abandon({ cause: 'device', message: reply.problems[0].message });
    } else if (reply.type === 'opened' || reply.type === 'running')
      this.waiting.get(reply.type)?.(reply);
    else if (reply.type === 'built' || reply.type === 'not-built')
      this.waiting.get(reply.chain)?.(reply);
    else if (reply.type === 'file') this.waiting.get(`file ${reply.chain} ${reply.seat}`)?.(reply);
    else if (reply.type === 'recording-failed') this.listener.onRecordingFailed(reply.problem);
    else if (reply.type === 'take-closed') this.listener.onTakeClosed(reply.id);
    else if (reply.type === 'real-time-refused') this.listener.onRealTimeRefused();
    else this.listener.onEvent(reply);
  }

  private watch(): void {
    const { ticks, waiting } = this;
    const starting = waiting.has('opened') || waiting.has('running');
    if (++ticks.unheard > SILENCE_LIMIT_TICKS)
      this.abandon({ cause: 'engine', message: 'the engine has stopped answering' }, true);
    else if (
      starting
        ? ++ticks.starting > START_LIMIT_TICKS
        : this.frame !== undefined && ticks.unheard < 3 && ++ticks.stalled > DEVICE_LIMIT_TICKS
    ) {
      this.abandon({ cause: 'device', message: 'the device has stopped taking sound' });
    }
  }

  private abandon(loss: Reason, atOnce = false): void {
    if (atOnce) this.child.kill('SIGKILL');
    else if (!this.loss) void this.close();
    this.loss ??= loss;
  }
}
