import {
  BINS_PER_OCTAVE,
  ChainFlag,
  ChainNumber,
  ChainState,
  TIME_BINS,
} from '../engine/chain-memory.js';
import { SystemFlag, SystemNumber } from '../engine/system-memory.js';
import { blocksIn } from '../engine/time.js';
import type { Hertz } from '../sdk/index.js';
import type { ChainThread } from './chain-thread.js';
import type { EngineThreads } from './engine-threads.js';
import type { EngineFigures, Heartbeat } from './live-protocol.js';

export const HEARTBEAT_MS = 33;
/** A chain that finishes no block while the device plays this long is stuck. */
const STUCK_MS = 1000;
const BEATS_A_READING = 15;
/** Chains are asked to check their buffers each time the process has grown by this much. */
const AUDIT_GROWTH = 128 * 2 ** 20;

interface Seen {
  rendered: number;
  /** The block that chains were allowed up to when it last made progress. */
  since: number;
  underruns: number;
  diskMisses: number;
  busyMs: number;
  load: number;
}

/** Watches a live engine's threads, and measures them. */
export class EngineMonitor {
  private readonly seen = new WeakMap<ChainThread, Seen>();
  private readonly blockTimes = new Float64Array(TIME_BINS);
  private readonly missed = { projects: 0, disk: 0 };
  private beats = 0;
  private reading = { at: performance.now(), busyMs: 0, load: 0, memory: 0 };
  private audited = 0;

  constructor(
    private readonly threads: EngineThreads,
    private readonly sampleRate: Hertz,
  ) {}

  beat(running: boolean): Heartbeat {
    const { threads } = this;
    const { numbers } = threads.system;
    for (const thread of running ? threads.chains.values() : []) this.watch(thread);
    if (this.beats++ % BEATS_A_READING === 0) this.read();
    threads.reap();
    const loadOf = (thread?: ChainThread): number => (thread && this.seen.get(thread)?.load) ?? 0;
    const all = [...threads.chains.values()];
    return {
      type: 'heartbeat',
      clock: running
        ? { frame: numbers[SystemNumber.allowedFrame], origin: numbers[SystemNumber.origin] }
        : undefined,
      driver: running
        ? {
            latency: numbers[SystemNumber.deviceLatency],
            inputLatency: numbers[SystemNumber.inputLatency],
            inputLost: numbers[SystemNumber.inputLost] === 1,
          }
        : undefined,
      settled: all.every((thread) => thread.flag(ChainFlag.state) >= ChainState.ready),
      telemetry: threads.telemetry(
        (array) => array.slice(),
        (id) => loadOf(threads.chains.get(id)),
      ),
      figures: {
        load: Math.max(this.reading.load, ...all.map(loadOf)),
        underruns: { device: numbers[SystemNumber.deviceUnderruns], ...this.missed },
        blockTime: this.blockTime(),
        memory: this.reading.memory,
      },
    };
  }

  private watch(thread: ChainThread): void {
    if (thread.flag(ChainFlag.state) === ChainState.built) return;
    const allowed = Atomics.load(this.threads.system.flags, SystemFlag.allowed);
    const [rendered, underruns, diskMisses] = [
      ChainFlag.rendered,
      ChainFlag.underruns,
      ChainFlag.diskMisses,
    ].map((flag) => thread.flag(flag));
    const seen = this.seen.get(thread) ?? {
      rendered,
      since: allowed,
      underruns: 0,
      diskMisses: 0,
      busyMs: 0,
      load: 0,
    };
    this.missed.projects += underruns - seen.underruns;
    this.missed.disk += diskMisses - seen.diskMisses;
    if (rendered !== seen.rendered) seen.since = allowed;
    this.seen.set(thread, Object.assign(seen, { rendered, underruns, diskMisses }));
    // Measured on the device's clock, so that a machine that was suspended blames nobody.
    if (thread.playing && ((allowed - seen.since) | 0) > blocksIn(STUCK_MS, this.sampleRate)) {
      thread.fail('stuck', `has not returned for ${STUCK_MS / 1000} s`);
    }
  }

  private read(): void {
    const { threads, reading } = this;
    const at = performance.now();
    const memory = process.memoryUsage.rss();
    const audit = memory > this.audited + AUDIT_GROWTH;
    this.audited = audit ? memory : Math.min(this.audited, memory);
    for (const thread of threads.chains.values()) {
      const seen = this.seen.get(thread);
      if (!seen || !thread.memory) continue;
      const { numbers, flags, blockTimes } = thread.memory;
      seen.load = (numbers[ChainNumber.busyMs] - seen.busyMs) / (at - reading.at);
      seen.busyMs = numbers[ChainNumber.busyMs];
      for (let bin = 0; bin < TIME_BINS; bin++)
        this.blockTimes[bin] += Atomics.exchange(blockTimes, bin, 0);
      if (audit) Atomics.store(flags, ChainFlag.audit, 1);
    }
    const busyMs = threads.system.numbers[SystemNumber.busyMs];
    this.reading = { at, busyMs, load: (busyMs - reading.busyMs) / (at - reading.at), memory };
  }

  private blockTime(): EngineFigures['blockTime'] {
    const total = this.blockTimes.reduce((sum, count) => sum + count, 0);
    const quantile = (share: number): number => {
      let below = 0;
      const bin = this.blockTimes.findIndex((count) => (below += count) >= share * total);
      return total > 0 ? Math.round(2 ** ((bin + 1) / BINS_PER_OCTAVE) - 1) : 0;
    };
    return { median: quantile(0.5), p999: quantile(0.999), worst: quantile(1) };
  }
}
