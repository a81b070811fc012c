import type { BuiltChain } from '../graph/build-chain.js';
import { lineOf } from '../graph/slots.js';
import { bytesOf } from './arena.js';
import { SharedLayout, sizeOf } from './shared-memory.js';
import type { BlockTime } from './time.js';
import { wakeups } from './wakeups.js';

/** Live, a chain goes without the last one's state if it has not caught it in this many blocks. */
const MOST_TRIES = 64;

enum Flag {
  /** Set by the next chain, and cleared once the state is there. */
  asked = 0,
  /** The block that the state comes just before, inverted so that fresh memory names none. */
  block = 1,
}

/** Where a chain leaves a copy of its blocks' state for the next. */
export interface SharedStates {
  readonly buffer: SharedArrayBuffer;
  /** By patch: what its twin in another build must match, and the bytes in each of its arrays. */
  readonly sizes: ReadonlyMap<string, readonly number[]>;
}

interface Shelf {
  readonly flags: Int32Array;
  readonly arrays: ReadonlyMap<string, readonly Uint8Array[]>;
}

function carve(layout: SharedLayout, sizes: SharedStates['sizes']): Shelf {
  return {
    flags: layout.ints(sizeOf(Flag)),
    arrays: new Map(
      [...sizes].map(([key, lengths]) => [key, lengths.map((length) => layout.bytes(length))]),
    ),
  };
}

/**
 * The arrays that a chain's patches offer. One behind the crossfade holds only its own build's part
 * of the sound, which rings out there, so it is left out unless it holds no sound at all.
 */
function statesOf({ patches, graph }: BuiltChain): Map<string, Uint8Array[]> {
  const states = new Map<string, Uint8Array[]>();
  for (const { id, spec, built } of patches) {
    if (built.kind !== 'signal' || !built.handsOnState) continue;
    if (graph.faded.has(id) && (built.rings || built.latency > 0)) continue;
    const arrays = built.blocks.flatMap(({ state = [] }) => state.map(bytesOf));
    states.set(`${id} ${lineOf(spec.patch)} ${arrays.map(({ length }) => length)}`, arrays);
  }
  return states;
}

/**
 * Hands the `state` of a chain's blocks to their twins in the next chain. The old one copies it out
 * after a run of blocks, and the new one takes it if it is about to render the very next block, so
 * neither waits for the other.
 */
export class BlockStates {
  /** Undefined if no block offers any. */
  readonly shared: SharedStates | undefined;
  private readonly own: ReadonlyMap<string, readonly Uint8Array[]>;
  private readonly outgoing: Copies | undefined;
  private incoming: Copies | undefined;
  private tries = 0;

  constructor(built: BuiltChain) {
    const own = (this.own = statesOf(built));
    if (own.size === 0) return;
    const sizes = new Map([...own].map(([key, arrays]) => [key, arrays.map((one) => one.length)]));
    this.shared = { sizes, buffer: SharedLayout.allocate((layout) => carve(layout, sizes)) };
    this.outgoing = new Copies(own, this.shared);
  }

  /** It has asked for the last chain's state, and may still get it. */
  get expecting(): boolean {
    return this.incoming !== undefined;
  }

  /** Asks the chain that this one takes over from. */
  inherit(before: SharedStates): void {
    const copies = new Copies(this.own, before);
    if (copies.mine.length === 0) return;
    this.incoming = copies;
    Atomics.store(copies.flags, Flag.asked, 1);
  }

  /** For a render, which stands still meanwhile. Returns whether the answer has come. */
  waitForAnswer(ms: number): boolean {
    if (!this.incoming) return true;
    wakeups.wait(this.incoming.flags, Flag.asked, 1, ms);
    return Atomics.load(this.incoming.flags, Flag.asked) !== 1;
  }

  /** Call it between runs of blocks, with the time of the next. */
  answer(time: BlockTime): void {
    const { outgoing } = this;
    if (!outgoing || Atomics.load(outgoing.flags, Flag.asked) === 0) return;
    const { flags, mine, shelved } = outgoing;
    for (let i = 0; i < mine.length; i++) shelved[i].set(mine[i]);
    Atomics.store(flags, Flag.block, ~time.block);
    Atomics.store(flags, Flag.asked, 0);
    wakeups.notify(flags, Flag.asked);
  }

  /** Call it before each block's patches run. */
  adopt(time: BlockTime): void {
    const { incoming } = this;
    if (!incoming) return;
    const { flags, mine, shelved } = incoming;
    if (++this.tries > MOST_TRIES) this.incoming = undefined;
    if (Atomics.load(flags, Flag.asked) === 1) return;
    const ahead = (~Atomics.load(flags, Flag.block) - time.block) | 0;
    if (ahead < 0) Atomics.store(flags, Flag.asked, 1);
    if (ahead !== 0) return;
    for (let i = 0; i < mine.length; i++) mine[i].set(shelved[i]);
    this.incoming = undefined;
  }
}

/** A chain's arrays, each beside its place in some chain's shared memory. */
class Copies {
  readonly flags: Int32Array;
  readonly mine: Uint8Array[] = [];
  readonly shelved: Uint8Array[] = [];

  constructor(own: Shelf['arrays'], { buffer, sizes }: SharedStates) {
    const { flags, arrays } = carve(new SharedLayout(buffer), sizes);
    this.flags = flags;
    for (const [key, mine] of own) {
      const shelved = arrays.get(key);
      if (!shelved) continue;
      this.mine.push(...mine);
      this.shelved.push(...shelved);
    }
  }
}
