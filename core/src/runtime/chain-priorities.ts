/// <reference lib="es2024.sharedmemory" />
import { ChainFlag, ChainNumber, ChainState, type ChainMemory } from '../engine/chain-memory.js';
import type { Milliseconds } from '../sdk/index.js';
import { RealTime, type Scheduler } from './real-time.js';

/** A chain that is busy for more of the time than this leaves nothing of its core. */
const MOST_LOAD = 0.9;
/** One review may have seen only a pause of the whole machine. */
const REVIEWS_TO_LOWER = 2;
/** About a second, so that a chain on the edge does not take its core back at once. */
const REVIEWS_TO_RAISE = 30;

/** Nothing wakes the wait for a chain that is discarded before it is ready. */
const RECHECK_MS = 100;

type Memory = Pick<ChainMemory, 'flags' | 'numbers'>;

interface Seen {
  rendered: number;
  busyMs: number;
  /** How many reviews in a row have found it hogging its core. */
  hogging: number;
  /** How many calm reviews it still owes. */
  probation: number;
}

/**
 * Keeps chains at real-time priority only while they play and leave time over. One that is stuck or
 * overloaded would otherwise starve the host, and have Linux throttle the device's thread with it.
 */
export class ChainPriorities {
  private readonly seen = new WeakMap<Memory, Seen>();
  private last = { at: 0, allowed: 0 };

  constructor(private readonly schedule: Scheduler) {}

  /** Call it at each heartbeat. `allowed` is the block that chains may render up to. */
  review(chains: Iterable<Memory>, allowed: number, at: Milliseconds): void {
    const { last } = this;
    for (const memory of chains) {
      const { flags, numbers } = memory;
      const rendered = Atomics.load(flags, ChainFlag.rendered);
      const busyMs = numbers[ChainNumber.busyMs];
      const seen = this.seen.get(memory) ?? { rendered: NaN, busyMs, hogging: 0, probation: 0 };
      const playing =
        Atomics.load(flags, ChainFlag.state) === ChainState.ready &&
        Atomics.load(flags, ChainFlag.retired) === 0;
      const stuck = rendered === seen.rendered && ((last.allowed - rendered) | 0) > 0;
      const overloaded = busyMs - seen.busyMs > MOST_LOAD * (at - last.at);
      const hogging = playing && (stuck || overloaded) ? seen.hogging + 1 : 0;
      const probation =
        hogging >= REVIEWS_TO_LOWER ? REVIEWS_TO_RAISE : Math.max(seen.probation - 1, 0);
      this.seen.set(memory, { rendered, busyMs, hogging, probation });
      this.set(flags, playing && probation === 0);
    }
    this.last = { at, allowed };
  }

  /** A chain is heard as soon as it is ready, which is too soon to wait for a review. */
  async raiseWhenReady({ flags }: Memory): Promise<void> {
    while (Atomics.load(flags, ChainFlag.retired) === 0) {
      const state = Atomics.load(flags, ChainFlag.state);
      if (state >= ChainState.ready) return this.set(flags, state === ChainState.ready);
      await Atomics.waitAsync(flags, ChainFlag.state, state, RECHECK_MS).value;
    }
  }

  private set(flags: Int32Array, realTime: boolean): void {
    const thread = Atomics.load(flags, ChainFlag.thread);
    if (thread === 0 || Atomics.load(flags, ChainFlag.realTime) === Number(realTime)) return;
    this.schedule(thread, realTime ? RealTime.chain : RealTime.none);
    Atomics.store(flags, ChainFlag.realTime, Number(realTime));
    Atomics.notify(flags, ChainFlag.realTime);
  }
}
