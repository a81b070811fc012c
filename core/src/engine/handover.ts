import {
  ChainFlag,
  ChainMemory,
  ChainState,
  OwnSound,
  RELEASED,
  type SharedChain,
} from './chain-memory.js';
import type { BlockTime } from './time.js';

/** Each holds a thread. Beyond this many in one project, the oldest is faded out. */
const MOST_RINGING = 32;

/** `join` replaces the project's other chains once the new one is ready; `leave` fades out all. */
export type MixPayload =
  | { readonly type: 'join'; readonly project: string; readonly chain: SharedChain }
  | { readonly type: 'leave'; readonly project: string };

/** A chain, as the thread that runs the input and output stages knows it. */
export class Member {
  /** It is not ready yet, is the one to be heard, is handing over or ringing out, or is faded whole. */
  role: 'waiting' | 'lead' | 'former' | 'leaving' = 'waiting';
  share = NaN;
  /** Whether it was ever the lead, and from which block; and the block from which it leaves. */
  heard = false;
  from = 0;
  until = 0;
  // The rest is the mixer's.
  /** 1 while it delivers; falls to 0 in a dropout, and rises again after. */
  presence = NaN;
  dropping = false;
  delivered = false;
  lastBlock = 0;
  /** What it was mixed at, at the end of the last block. */
  gain = NaN;

  constructor(readonly memory: ChainMemory) {
    this.share = 0;
    this.presence = this.gain = 1;
  }

  flag(index: ChainFlag): number {
    return Atomics.load(this.memory.flags, index);
  }

  get dead(): boolean {
    return this.flag(ChainFlag.state) === ChainState.dead;
  }
}

/**
 * Plans each chain's share of its project, block by block. It runs with the input stage, before the
 * chains may render a block, so that an old chain and a new one agree on every sample of the fade.
 */
export class Handover {
  /** Sorted by name, so that the order of summing never depends on who was built first. */
  readonly projects: { readonly name: string; readonly members: Member[] }[] = [];

  constructor(
    readonly fadeBlocks: number,
    /** A render starts at full level; a device fades in. */
    private readonly offline: boolean,
  ) {}

  apply(payload: MixPayload, time: BlockTime): void {
    const { projects } = this;
    if (!projects.some(({ name }) => name === payload.project)) {
      projects.push({ name: payload.project, members: [] });
      projects.sort((a, b) => (a.name < b.name ? -1 : 1));
    }
    for (const { name, members } of projects) {
      if (name !== payload.project) continue;
      if (payload.type === 'join') members.push(new Member(ChainMemory.open(payload.chain)));
      const dismissed =
        payload.type === 'join'
          ? members.filter(({ role }) => role === 'former').slice(0, -MOST_RINGING)
          : members;
      for (const member of dismissed) this.dismiss(member, time);
    }
  }

  plan(time: BlockTime): void {
    const instant = this.offline && time.first;
    for (let p = 0; p < this.projects.length; p++) {
      const { members } = this.projects[p];
      this.chooseLead(members, time);
      this.moveShares(members, instant);
      for (let m = 0; m < members.length; m++) {
        const { role, share, memory } = members[m];
        const { shares, flags } = memory;
        const at = time.block & (shares.length - 1);
        if (role === 'former' && share === 0) Atomics.store(flags, ChainFlag.released, 1);
        shares[at] = flags[ChainFlag.released] === 1 ? RELEASED : share;
        if (instant) shares[(at - 1) & (shares.length - 1)] = shares[at];
      }
    }
  }

  private dismiss(member: Member, time: BlockTime): void {
    if (member.role !== 'leaving') member.until = time.block;
    member.role = 'leaving';
  }

  private chooseLead(members: readonly Member[], time: BlockTime): void {
    for (let m = members.length - 1; m >= 0; m--) {
      const member = members[m];
      if (member.role === 'waiting' && member.flag(ChainFlag.state) === ChainState.ready) {
        this.takeOver(members, m, time);
      } else if (member.role === 'lead' && m > 0 && member.dead) {
        const before = members[m - 1];
        if (before.role !== 'former' || before.share === 0 || before.dead) continue;
        // It failed before it had taken over, so the one before it comes back.
        member.role = 'former';
        before.role = 'lead';
      }
    }
  }

  /**
   * A patch that sounds with no input would never ring out, and would be heard twice, so its chain
   * is crossfaded whole. One that was not rehearsed is taken to be like the chain that follows it.
   */
  private takeOver(members: readonly Member[], lead: number, time: BlockTime): void {
    const next = members[lead];
    for (let m = 0; m <= lead; m++) {
      const member = members[m];
      const known = member.flag(ChainFlag.ownSound) !== OwnSound.unknown;
      const ownSound = (known ? member : next).flag(ChainFlag.ownSound) === OwnSound.some;
      if (m === lead || member.share === 1)
        Atomics.store(member.memory.flags, ChainFlag.byOutput, Number(ownSound));
      if (m < lead && member.role === 'waiting') this.dismiss(member, time);
      else if (member.role === 'lead') member.role = 'former';
    }
    next.role = 'lead';
    next.heard = true;
    next.from = time.block;
  }

  /** Linear, since the chains play the same samples; the shares of a project add up to 1. */
  private moveShares(members: readonly Member[], instant: boolean): void {
    for (let m = 0; m < members.length; m++) {
      const lead = members[m];
      if (lead.role !== 'lead') continue;
      const raised = instant ? 1 : lead.share + 1 / this.fadeBlocks;
      const next = raised > 0.9999 ? 1 : raised;
      const shrink = next === 1 ? 0 : (1 - next) / (1 - lead.share);
      lead.share = next;
      for (let other = 0; other < members.length; other++)
        if (members[other].role === 'former') members[other].share *= shrink;
    }
  }
}
