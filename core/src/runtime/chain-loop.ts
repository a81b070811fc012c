import type { ChainControl } from '../engine/chain-control.js';
import {
  BINS_PER_OCTAVE,
  ChainFlag,
  ChainNumber,
  ChainState,
  OwnSound,
  TIME_BINS,
  type ChainMemory,
} from '../engine/chain-memory.js';
import type { Chain } from '../engine/chain.js';
import type { CommandReader } from '../engine/command-queue.js';
import type { ChainPayload } from '../engine/commands.js';
import { SystemFlag, type SystemMemory } from '../engine/system-memory.js';
import { wakeups } from '../engine/wakeups.js';
import { Stopwatch } from './stopwatch.js';

/** Live, a chain is faded in once it has kept up for this many blocks, with its files at hand. */
const PROOF_BLOCKS = 8;
/** A disk that is slower than this is not waited for. */
const MOST_PROOF_BLOCKS = 750;
/** Live, positions are read only about 30 times a second. */
const PUBLISH_BLOCKS = 16;
/** A chain that has not handed on its state by then has died. */
const MOST_STATE_WAIT_MS = 2000;
/** Buffers live outside the heap, where the worker's own limit does not see them. */
const MOST_BUFFER_GROWTH = 512 * 2 ** 20;

export class OutOfMemoryError extends Error {}

export interface LoopParts {
  readonly chain: Chain;
  readonly control: ChainControl;
  readonly commands: CommandReader<ChainPayload>;
  readonly memory: ChainMemory;
  readonly system: SystemMemory;
  readonly offline: boolean;
  onBadGains(): void;
}

/** Renders a chain as far as the output stage allows, until it is retired. It blocks its thread. */
export class ChainLoop {
  private readonly stopwatch = new Stopwatch();
  private readonly buffersAtStart = process.memoryUsage().arrayBuffers;
  private unpublished = PUBLISH_BLOCKS;
  private proven = 0;
  private tried = 0;
  private misses = 0;
  private reported = false;

  constructor(private readonly parts: LoopParts) {}

  run(): void {
    const { chain, commands, memory, system } = this.parts;
    const { flags, numbers } = memory;
    while (Atomics.load(flags, ChainFlag.state) === ChainState.built) {
      if (Atomics.load(flags, ChainFlag.retired) !== 0) return;
      commands.pull();
      Atomics.wait(flags, ChainFlag.state, ChainState.built, 20);
    }
    chain.time.seek(numbers[ChainNumber.start]);
    chain.time.epoch = numbers[ChainNumber.epoch];
    this.rehearse();
    while (Atomics.load(flags, ChainFlag.retired) === 0) {
      const allowed = Atomics.load(system.flags, SystemFlag.allowed);
      this.renderUntil(allowed);
      wakeups.wait(system.flags, SystemFlag.allowed, allowed, 100);
    }
  }

  /**
   * Finds out whether it sounds with no input. A project's first chain does so only if that leaves
   * no trace, since a block without a `reset` would then start one block on.
   */
  private rehearse(): void {
    const { chain, commands, control, memory, offline } = this.parts;
    const { flags, numbers } = memory;
    const ringing = chain.built.patches.flatMap(({ built }) =>
      built.kind === 'signal' && built.rings ? built.blocks[0] : [],
    );
    let ownSound = ringing.length === 0 ? OwnSound.none : OwnSound.unknown;
    if (
      numbers[ChainNumber.follows] === 1 ||
      (ringing.length > 0 && ringing.every(({ reset }) => reset))
    ) {
      commands.pull();
      control.applyDue({ frame: -Infinity });
      ownSound = chain.rehearse() ? OwnSound.some : OwnSound.none;
    }
    Atomics.compareExchange(flags, ChainFlag.ownSound, OwnSound.unknown, ownSound);
    if (offline) this.waitForStates();
    // A render need not see it keep up.
    if (offline)
      Atomics.compareExchange(flags, ChainFlag.state, ChainState.started, ChainState.ready);
    Atomics.notify(flags, ChainFlag.state);
  }

  /** A render must not depend on which thread is the quicker. */
  private waitForStates(): void {
    const { chain, system } = this.parts;
    for (let ms = 0; ms < MOST_STATE_WAIT_MS && !chain.states.waitForAnswer(1); ms++)
      wakeups.notify(system.flags, SystemFlag.allowed);
  }

  private renderUntil(allowed: number): void {
    const { chain, commands, memory, system, offline } = this.parts;
    const { time } = chain;
    commands.pull();
    while (((allowed - time.block) | 0) > 0) {
      // What the device has already gone without is not worth rendering.
      const late = offline ? 0 : (Atomics.load(system.flags, SystemFlag.mixed) - time.block) | 0;
      if (late > 0) {
        time.skip(late);
        this.proven = Math.min(this.proven, 0);
        continue;
      }
      if (offline) this.renderBlock();
      else this.renderTimed();
    }
    chain.states.answer(time);
    if (!time.first && (offline || this.unpublished >= PUBLISH_BLOCKS)) this.publish();
    if (Atomics.load(memory.flags, ChainFlag.survey) !== 0) this.survey();
    Atomics.store(memory.flags, ChainFlag.rendered, time.block);
    wakeups.notify(memory.flags, ChainFlag.rendered);
    if (Atomics.exchange(memory.flags, ChainFlag.audit, 0) !== 0) this.audit();
  }

  private publish(): void {
    const { chain, memory } = this.parts;
    // A raw coordinate is worked out by the panner.
    chain.panner?.blame();
    chain.parts.places.publish(memory.positions);
    memory.flags[ChainFlag.blame] = 0;
    this.unpublished = 0;
  }

  private survey(): void {
    const { commands, control, memory } = this.parts;
    commands.pull();
    control.applyDue();
    this.publish();
    Atomics.store(memory.flags, ChainFlag.survey, 0);
  }

  private renderBlock(): void {
    const { chain, control, memory, system } = this.parts;
    const { time } = chain;
    const { inputs, inputSends, listen, output } = chain.parts;
    control.applyDue();
    system.inputs.read(time.block, inputs.bytes);
    inputSends.earlyToAux.read(system.earlyInputs, time);
    chain.render();
    if (listen.inUse) memory.listen.write(time.block, listen.bus.bytes);
    memory.output.write(time.block, output.bytes);
    if (chain.spent && memory.flags[ChainFlag.spent] === 0) {
      Atomics.store(memory.flags, ChainFlag.spentAt, time.block);
      Atomics.store(memory.flags, ChainFlag.spent, 1);
    }
    time.step();
    this.unpublished++;
    if (chain.panner?.badGains && !this.reported) {
      this.reported = true;
      this.parts.onBadGains();
    }
  }

  private renderTimed(): void {
    const { chain, memory } = this.parts;
    const { flags, numbers, blockTimes } = memory;
    this.stopwatch.start();
    this.renderBlock();
    const microseconds = this.stopwatch.read() / 1000;
    Atomics.store(flags, ChainFlag.rendered, chain.time.block);
    numbers[ChainNumber.busyMs] += microseconds / 1000;

    const missed = chain.parts.sources.misses - this.misses;
    this.misses += missed;
    if (flags[ChainFlag.state] === ChainState.ready) {
      flags[ChainFlag.diskMisses] += missed;
      blockTimes[Math.min(Math.log2(microseconds + 1) * BINS_PER_OCTAVE, TIME_BINS - 1) | 0]++;
      return;
    }
    // A file that was late fades in over a glide, which must end before the chain is heard.
    this.proven = missed > 0 ? Math.min(PROOF_BLOCKS - chain.time.glide, 0) : this.proven + 1;
    // One whose very first gains are bad must not take over from a chain that works.
    if (
      (this.proven >= PROOF_BLOCKS || ++this.tried >= MOST_PROOF_BLOCKS) &&
      !chain.states.expecting &&
      !chain.panner?.badGains
    ) {
      Atomics.compareExchange(flags, ChainFlag.state, ChainState.started, ChainState.ready);
      Atomics.notify(flags, ChainFlag.state);
    }
  }

  private audit(): void {
    if (process.memoryUsage().arrayBuffers - this.buffersAtStart > MOST_BUFFER_GROWTH) {
      throw new OutOfMemoryError('ran out of memory');
    }
  }
}
