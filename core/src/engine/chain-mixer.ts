import { BLOCK_FRAMES, type Milliseconds } from '../sdk/index.js';
import { Bus, type Arena, type Kernels } from './arena.js';
import { ChainFlag } from './chain-memory.js';
import type { Handover, Member } from './handover.js';
import type { ListenBuses } from './listen-buses.js';
import type { BlockTime } from './time.js';
import { wakeups } from './wakeups.js';

/** A chain that stops delivering has its last sample held and faded over this many blocks. */
const DROPOUT_BLOCKS = 4;

/** Sums the chains, and retires those that are done. It never depends on a chain being alive. */
export class ChainMixer {
  private readonly kernels: Kernels;
  private readonly scratch: Bus;
  private readonly ramp: Float32Array;
  private readonly rampAddress: number;
  /** Whether nothing has been put on the output in this block. */
  private empty = true;
  private readonly projects: Handover['projects'];
  private readonly fadeBlocks: number;

  constructor(
    arena: Arena,
    private readonly output: Bus,
    { projects, fadeBlocks }: Handover,
    private readonly listen: ListenBuses,
  ) {
    this.projects = projects;
    this.fadeBlocks = fadeBlocks;
    this.kernels = arena.kernels;
    this.scratch = new Bus(arena, output.channels);
    this.ramp = arena.floats(2);
    this.rampAddress = this.ramp.byteOffset;
  }

  /**
   * Gives the chains a little longer to deliver the blocks before `end`. One that is not being heard
   * gets an eighth of the time, so that a slow plugin cannot make the device late.
   */
  waitFor(end: number, patience: Milliseconds): void {
    let start = 0;
    for (let p = 0; p < this.projects.length; p++) {
      const { members } = this.projects[p];
      for (let m = 0; m < members.length; m++) {
        const { memory, role, dropping } = members[m];
        const limit = role === 'waiting' || dropping ? patience / 8 : patience;
        for (let at; (((at = Atomics.load(memory.flags, ChainFlag.rendered)) - end) | 0) < 0;) {
          start ||= performance.now();
          const left = start + limit - performance.now();
          if (left <= 0 || members[m].dead) break;
          wakeups.wait(memory.flags, ChainFlag.rendered, at, left);
        }
      }
    }
  }

  process(time: BlockTime): void {
    this.empty = true;
    for (let p = 0; p < this.projects.length; p++) {
      const { members } = this.projects[p];
      for (let m = 0; m < members.length; m++) {
        const member = members[m];
        if (member.heard && ((time.block - member.from) | 0) >= 0) this.add(member, time);
        if (!this.isDone(member, time)) continue;
        Atomics.store(member.memory.flags, ChainFlag.retired, 1);
        members.splice(m--, 1);
      }
    }
    if (this.empty) this.output.clear();
  }

  private isDone(member: Member, time: BlockTime): boolean {
    if (!member.heard) return member.role === 'leaving' || member.dead;
    if (member.gain === 0 && member.dead && !member.memory.output.holds(time.block)) return true;
    if (member.role === 'leaving' && ((time.block + 1 - member.until) | 0) >= this.fadeBlocks)
      return true;
    return (
      member.flag(ChainFlag.spent) === 1 && ((time.block - member.flag(ChainFlag.spentAt)) | 0) >= 0
    );
  }

  private add(member: Member, time: BlockTime): void {
    const { ramp, output, kernels, empty } = this;
    // The first chain is copied straight to the output, and any others are added to it.
    const scratch = empty ? output : this.scratch;
    const ring = member.memory.output;
    const delivered = ring.holds(time.block);
    if (!delivered && !member.dropping && !member.dead)
      Atomics.add(member.memory.flags, ChainFlag.underruns, 1);
    member.dropping = !delivered || (member.dropping && member.presence > 0);
    if (member.dropping) {
      // With no last sample to hold, there is nothing to fade.
      if (!member.delivered) member.presence = member.gain = 0;
      member.presence = Math.max(member.presence - 1 / DROPOUT_BLOCKS, 0);
      const last = ring.at(member.lastBlock);
      for (let c = 0; c < scratch.channels && member.gain > 0; c++) {
        scratch.buffers[c].fill(last[(c + 1) * BLOCK_FRAMES - 1]);
      }
    } else {
      member.presence = Math.min(member.presence + 1 / time.glide, 1);
      member.lastBlock = time.block;
      member.delivered = true;
      ring.read(time.block, scratch.bytes);
    }
    const gone = member.role === 'leaving' ? Math.max((time.block + 1 - member.until) | 0, 0) : 0;
    ramp[0] = member.gain;
    ramp[1] = member.gain = member.presence * Math.max(1 - gone / this.fadeBlocks, 0);
    if (ramp[0] + ramp[1] === 0) return;
    if (this.listen.inUse) this.listen.addChain(member.memory.listen, time, this.rampAddress);
    if (empty) kernels.scale(output.address, output.channels, this.rampAddress);
    else kernels.addScaled(scratch.address, output.address, output.channels, this.rampAddress);
    this.empty = false;
  }
}
