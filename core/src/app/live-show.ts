import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CommandSender } from '../control/command-sender.js';
import { LiveClock } from '../control/live-clock.js';
import { Group, Op, StripLane, Target } from '../engine/commands.js';
import { hardwareOutputs } from '../engine/output-stage.js';
import { nextEdge } from '../engine/time.js';
import { claimFile } from '../io/claim.js';
import { findDevice, listsInput, mixDownWarning, NO_DEVICE } from '../io/device/index.js';
import type { FoundDevice } from '../io/device/index.js';
import type { Log } from '../io/log.js';
import type { EngineLoss } from '../runtime/engine-link.js';
import { chooseBuffers } from '../runtime/live-buffers.js';
import { LiveEngine, type SupervisorListener } from '../runtime/live-engine.js';
import { favourProcess } from '../runtime/priority.js';
import type { Cancel, Machine, Milliseconds } from '../sdk/index.js';
import type { ShowConfig } from '../show/model.js';
import type { Score } from '../show/score.js';
import { CrashGuard } from './crash-guard.js';
import { planDuties } from './duties.js';
import { Faults } from './faults.js';
import { ShowHost, systemSetup } from './host.js';
import { InputWatch } from './input-watch.js';
import { claimOutput, refuseToReplace } from './own-files.js';
import { ProblemBoard } from './problem-board.js';
import { Retries } from './retries.js';
import { readState, resume, stateFile, StateKeeper, type SavedState } from './saved-state.js';
import { ScoreDeck } from './scores.js';
import type { Watch } from './watch.js';

const FADE_OUT: Milliseconds = 250;
const INPUT_DEVICE = 'the input device';

export interface LiveOptions {
  readonly device?: string;
  readonly headphones?: boolean;
  readonly hrtf?: string;
  readonly portOffset?: number;
  /** False opens no ports. */
  readonly listen?: boolean;
  readonly record?: string;
  readonly recordScore?: string;
  readonly score?: { readonly lines: Score; readonly label: string };
  readonly resume?: boolean;
  /** False keeps none. */
  readonly state?: string | false;
  readonly watch?: boolean;
  /** Nothing starts unless all of it can. */
  readonly strict?: boolean;
  readonly restart?: Machine['restart'];
}

/** Throws a `UserError` that lists the devices if the one asked for will not do. */
export async function findShowDevice(
  show: ShowConfig,
  log: Log,
  options: LiveOptions,
): Promise<FoundDevice & { needs: { outputs: number; inputs: number } }> {
  const needs = {
    outputs: hardwareOutputs(show.outputs, options.headphones ?? false),
    inputs: Math.max(0, ...show.inputs),
  };
  const { info, address } = await findDevice(show, {
    ...needs,
    name: options.device ?? show.device,
    inputName: show.inputDevice,
  });
  const warning = mixDownWarning(info, needs.outputs);
  if (warning) log.warn(warning);
  return { info, address, needs };
}

/** A show on a sound device, from start to fade-out. */
export class LiveShow {
  readonly host: ShowHost;
  private readonly engine: LiveEngine;
  private readonly clock: LiveClock;
  private readonly inputWatch: InputWatch;
  private keeper: StateKeeper | undefined;
  private watch: Watch | undefined;
  private retries: Retries | undefined;
  private playing = false;
  /** End its claims on the state file, and on the recordings. */
  private releaseState: Cancel | undefined;
  private readonly releaseRecordings: Cancel[] = [];

  private constructor(
    show: ShowConfig,
    private readonly log: Log,
    private readonly options: LiveOptions,
    readonly device: { name: string; inputs: number; outputs: number },
    private readonly saved: SavedState | undefined,
    { address, info }: FoundDevice,
    onDisk: ShowConfig,
  ) {
    const { sampleRate } = show;
    const { frames, queue, renderAhead } = chooseBuffers(show, info.buffers);
    const clock = (this.clock = new LiveClock(sampleRate, nextEdge(saved?.frame ?? 0)));
    const setup = {
      system: systemSetup(show, false),
      device: { ...device, sampleRate, frames, queue },
      address,
      renderAhead,
      realTime: device.name !== NO_DEVICE,
    };
    const engine = (this.engine = new LiveEngine(setup, clock));
    this.inputWatch = new InputWatch({
      isListed: () => listsInput(address, device.inputs),
      reopen: () => engine.reopen('the input device is there again, so the sound starts afresh'),
    });
    const { portOffset, listen, headphones } = options;
    this.host = new ShowHost({
      mode: 'run',
      show,
      onDisk,
      log,
      clock,
      engine,
      portOffset,
      listen,
      headphones,
      tolerant: !options.strict,
      restart: options.restart,
    });
  }

  /** Throws a `UserError` that lists the devices if the one asked for will not do. Call `stop` after. */
  static async create(show: ShowConfig, log: Log, options: LiveOptions): Promise<LiveShow> {
    const { needs, ...found } = await findShowDevice(show, log, options);
    const { name, sampleRate, period } = found.info;
    const played = period === undefined ? show : { ...show, sampleRate, bufferSize: period };
    const saved = options.resume
      ? await readState(options.state || stateFile(show.folder), played.sampleRate, log)
      : undefined;
    return new LiveShow(played, log, options, { ...needs, name }, saved, found, show);
  }

  /** Returns false if errors were logged, and nothing has sounded. */
  async start(): Promise<boolean> {
    const { host, engine, log, options, saved } = this;
    const board = host.resolve(ProblemBoard);
    const opened = engine.open(this.engineListener()).then(
      () => true,
      (error: unknown) => (board.close(), log.caught(error), false),
    );
    const configured = await this.passes(() => host.configure());
    await (saved ? resume(host, saved) : host.autoload());
    if (!(await opened) || !configured || (options.strict && log.counts.error > 0)) return false;
    const recordings = [options.record, options.recordScore].flatMap((file) => file ?? []);
    for (const file of recordings) {
      refuseToReplace(file, host, [options.score?.label]);
      this.releaseRecordings.push(await claimOutput(file));
    }
    const duties = await planDuties(host, options.hrtf);
    if (!(await this.passes(() => host.start()))) return false;
    const state = await this.claimState();
    if (options.recordScore) host.resolve(ScoreDeck).recordTo(options.recordScore, 'w');
    if (options.score) host.resolve(ScoreDeck).playScore(options.score.lines, options.score.label);
    if (options.watch) this.watch = await (await import('./watch.js')).Watch.start(host);

    host.replaySystem();
    favourProcess();
    await engine.play({
      duties,
      recording:
        options.record === undefined
          ? undefined
          : { file: options.record, append: saved !== undefined },
    });
    this.playing = true;
    const own = recordings.concat(state ?? []).map((file) => path.resolve(file));
    this.retries = new Retries(host, () => this.watch?.busy ?? false, own);
    if (state !== undefined) this.keeper = new StateKeeper(host, state);
    return true;
  }

  async stop(): Promise<void> {
    const { host, clock, engine } = this;
    this.watch?.stop();
    this.retries?.stop();
    this.inputWatch.stop();
    host.resolve(ProblemBoard).close();
    await this.keeper?.stop();
    this.releaseState?.();
    if (this.playing) {
      // Past the store, so that no message can undo it and no state file remembers it.
      const start = nextEdge(clock.now);
      const end = start + (FADE_OUT * clock.sampleRate) / 1000;
      const lane = { group: Group.master, lane: StripLane.closing };
      host.resolve(CommandSender).send([Target.outputs], {
        op: Op.fade,
        due: start,
        ...lane,
        from: 0,
        to: -Infinity,
        start,
        end,
      });
      await sleep(FADE_OUT + (2000 * clock.latency) / clock.sampleRate);
    }
    await host.stop();
    clock.stop();
    await engine.close();
    for (const release of this.releaseRecordings) release();
  }

  /** The file to keep the state in. A second host on a show plays, and leaves the first's alone. */
  private async claimState(): Promise<string | undefined> {
    const { state: file = stateFile(this.host.show.config.folder) } = this.options;
    if (file === false) return undefined;
    const claim = await claimFile(file);
    if ('release' in claim) return ((this.releaseState = claim.release), file);
    this.log.warn({
      message: `${claim.holder} keeps its state in ${file}, so this host saves no state`,
      fix: 'If both are meant to run, give this one a file of its own with --state.',
    });
    return undefined;
  }

  /** Whether a step logs no error that stops a start. A standing problem does only if strict. */
  private async passes(step: () => Promise<void>): Promise<boolean> {
    const { log, host, options } = this;
    const errors = (): number =>
      log.counts.error - (options.strict ? 0 : host.resolve(ProblemBoard).logged);
    const before = errors();
    await step();
    return errors() === before;
  }

  private engineListener(): SupervisorListener {
    const { host, log } = this;
    return {
      onLost: (loss) => this.onLost(loss),
      onNew: () => host.replaySystem(),
      onReady: () => host.projects.restore(),
      onBack: () => log.info(`the engine is running again on ${this.device.name}`),
      onInput: (lost) => (lost ? this.onInputLost() : this.onInputBack()),
    };
  }

  private onInputLost(): void {
    const { resolve, show } = this.host;
    const message = `the input device "${show.config.inputDevice}" gives no sound`;
    const fix = 'Connect it again. Taking it up breaks the sound for a moment.';
    const effect = 'the inputs are silent, and the outputs play on';
    resolve(ProblemBoard).report(INPUT_DEVICE, { problems: [{ message, fix }], effect });
    resolve(Faults).report({ kind: 'device', message });
    this.inputWatch.start();
  }

  private onInputBack(): void {
    this.inputWatch.stop();
    this.host.resolve(ProblemBoard).clear(INPUT_DEVICE);
    this.log.info('the inputs are heard again');
  }

  private onLost(loss: EngineLoss): void {
    const { cause, message } = loss;
    const { projects, resolve } = this.host;
    const fix =
      cause === 'device'
        ? `Waiting for "${this.device.name}" to come back; no other device will be used.`
        : 'Starting a new one.';
    if (loss.planned) this.log.info(message);
    else {
      this.log.error({ message, fix });
      resolve(Faults).report({ kind: cause, message });
    }
    const builds = projects.all
      .flatMap(({ build, down }) => (build && !down ? [build] : []))
      .sort((a, b) => a.chain - b.chain);
    resolve(CrashGuard).onCrash(
      loss,
      builds.map(({ spec }) => spec),
    );
    for (const project of projects.all) project.down = project.build !== undefined;
  }
}
