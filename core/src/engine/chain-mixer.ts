import { BLOCK_FRAMES, type Milliseconds } from '../sdk/index.js';
import { Bus, type Arena, type Kernels } from './arena.js';
import { ChainFlag, ChainMemory, ChainState, type SharedChain } from './chain-memory.js';
import type { BlockTime } from './time.js';

/** A chain that stops delivering has its last sample held and faded over this many blocks. */
const DROPOUT_BLOCKS = 4;

/** `join` replaces the project's other chains once the new one delivers; `leave` fades out all. */
export type MixPayload =
  | { readonly type: 'join'; readonly project: string; readonly chain: SharedChain }
  | { readonly type: 'leave'; readonly project: string };

class Member {
  /** It is waiting to deliver, is the one to be heard, or is on its way out. */
  role: 'waiting' | 'lead' | 'leaving' = 'waiting';
  gain = -0;
  /** 1 while it delivers; falls to 0 in a dropout, and rises again after. */
  presence = 1;
  dropping = false;
  lastBlock = 0;
  /** What it was heard at, at the end of the last block. */
  heard = -0;

  constructor(readonly memory: ChainMemory) {}

  get dead(): boolean {
    return Atomics.load(this.memory.flags, ChainFlag.state) === ChainState.dead;
  }
}

/** Sums the chains, crossfading within each project. It never depends on a chain being alive. */
export class ChainMixer {
  private readonly kernels: Kernels;
  private readonly scratch: Bus;
  private readonly ramp: Float32Array;
  private readonly rampAddress: number;
  /** Whether nothing has been put on the output in this block. */
  private empty = true;
  /** Sorted by name, so that the order of summing never depends on who was built first. */
  private readonly projects: { readonly name: string; readonly members: Member[] }[] = [];

  constructor(
    arena: Arena,
    private readonly output: Bus,
    private readonly fadeBlocks: number,
    /** A render starts at full level; a device fades in. */
    private readonly offline: boolean,
  ) {
    this.kernels = arena.kernels;
    this.scratch = new Bus(arena, output.channels);
    this.ramp = arena.floats(2);
    this.rampAddress = this.ramp.byteOffset;
  }

  apply(payload: MixPayload): void {
    const { projects } = this;
    if (!projects.some(({ name }) => name === payload.project)) {
      projects.push({ name: payload.project, members: [] });
      projects.sort((a, b) => (a.name < b.name ? -1 : 1));
    }
    for (const { name, members } of projects) {
      if (name !== payload.project) continue;
      if (payload.type === 'join') members.push(new Member(ChainMemory.open(payload.chain)));
      else for (const member of members) member.role = 'leaving';
    }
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
          Atomics.wait(memory.flags, ChainFlag.rendered, at, left);
        }
      }
    }
  }

  process(time: BlockTime): void {
    this.empty = true;
    for (let p = 0; p < this.projects.length; p++) {
      const { members } = this.projects[p];
      this.chooseLead(members, time);
      this.moveGains(members, time);
      for (let m = 0; m < members.length; m++) {
        const member = members[m];
        if (member.role !== 'waiting') this.add(member, time);
        const gone = member.dead && !member.memory.output.holds(time.block) && member.heard === 0;
        if (gone || (member.role === 'leaving' && member.gain === 0)) {
          Atomics.store(member.memory.flags, ChainFlag.retired, 1);
          members.splice(m--, 1);
        }
      }
    }
    if (this.empty) this.output.clear();
  }

  private chooseLead(members: readonly Member[], time: BlockTime): void {
    for (let m = members.length - 1; m >= 0; m--) {
      const member = members[m];
      const { flags, output } = member.memory;
      const delivers =
        output.holds(time.block) &&
        (this.offline || Atomics.load(flags, ChainFlag.state) === ChainState.ready);
      if (member.role === 'waiting' && delivers) {
        for (let older = 0; older < m; older++) members[older].role = 'leaving';
        member.role = 'lead';
      } else if (member.role === 'lead' && m > 0 && !output.holds(time.block) && member.dead) {
        // It failed before it had taken over, so the one before it comes back.
        member.role = 'leaving';
        members[m - 1].role = 'lead';
      }
    }
  }

  /** Linear, since both chains play the same samples; the gains of a project add up to 1. */
  private moveGains(members: readonly Member[], time: BlockTime): void {
    const instant = this.offline && time.first;
    const step = instant ? 1 : 1 / this.fadeBlocks;
    let shrink = NaN;
    for (let m = 0; m < members.length; m++) {
      const lead = members[m];
      if (lead.role !== 'lead') continue;
      const next = lead.gain + step > 0.9999 ? 1 : lead.gain + step;
      shrink = next === 1 ? 0 : (1 - next) / (1 - lead.gain);
      lead.gain = next;
      if (instant) lead.heard = 1;
    }
    for (let m = 0; m < members.length; m++) {
      const member = members[m];
      if (member.role !== 'leaving') continue;
      member.gain = shrink >= 0 ? member.gain * shrink : member.gain - step;
      if (member.gain < 1e-6) member.gain = 0;
    }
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
      member.presence = Math.max(member.presence - 1 / DROPOUT_BLOCKS, 0);
      const last = ring.at(member.lastBlock);
      for (let c = 0; c < scratch.channels && member.heard > 0; c++) {
        scratch.buffers[c].fill(last[(c + 1) * BLOCK_FRAMES - 1]);
      }
    } else {
      member.presence = Math.min(member.presence + 1 / time.glide, 1);
      member.lastBlock = time.block;
      ring.read(time.block, scratch.bytes);
    }
    ramp[0] = member.heard;
    ramp[1] = member.heard = member.gain * member.presence;
    if (ramp[0] + ramp[1] === 0) return;
    if (empty) kernels.scale(output.address, output.channels, this.rampAddress);
    else kernels.addScaled(scratch.address, output.address, output.channels, this.rampAddress);
    this.empty = false;
  }
}
