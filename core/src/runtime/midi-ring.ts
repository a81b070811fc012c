/// <reference lib="es2024.sharedmemory" />
import { BLOCK_FRAMES, LIMITS, type Frames, type MidiArrival } from '../sdk/index.js';

const CAPACITY = 2 ** 17;
const [WRITTEN, READ, DROPPED] = [0, 1, 2];
const HEADER_BYTES = 12;

/** Two bytes of length and four of stamp. */
const PREFIX = 6;
/** A stamp is a frame modulo this, which V8 passes without allocating. */
const STAMPS = 2 ** 30;

/** `block` counts as `BlockTime` does. */
export const stampOf = (block: number, offset: Frames): number =>
  (Math.imul(block, BLOCK_FRAMES) + offset) & (STAMPS - 1);

/** A lock-free ring of MIDI messages from one thread to another. */
export class MidiRing {
  private readonly counts: Int32Array;
  private readonly bytes: Uint8Array;
  /** Of the message that was read last. */
  private stamp = 0;

  constructor(readonly buffer = new SharedArrayBuffer(HEADER_BYTES + CAPACITY)) {
    this.counts = new Int32Array(buffer, 0, 3);
    this.bytes = new Uint8Array(buffer, HEADER_BYTES);
  }

  /** A message that is too long, or finds no room, is dropped whole. */
  write(from: Uint8Array, start: number, length: number, stamp = 0): void {
    const { counts, bytes } = this;
    const at = counts[WRITTEN];
    const free = CAPACITY - ((at - Atomics.load(counts, READ)) | 0);
    if (length <= 0) return;
    if (length > LIMITS.midiBytes || length + PREFIX > free) Atomics.add(counts, DROPPED, 1);
    else {
      bytes[at & (CAPACITY - 1)] = length;
      bytes[(at + 1) & (CAPACITY - 1)] = length >> 8;
      for (let i = 0; i < 4; i++) bytes[(at + 2 + i) & (CAPACITY - 1)] = stamp >> (8 * i);
      for (let i = 0; i < length; i++) bytes[(at + PREFIX + i) & (CAPACITY - 1)] = from[start + i];
      Atomics.store(counts, WRITTEN, (at + PREFIX + length) | 0);
    }
    Atomics.notify(counts, WRITTEN);
  }

  /** Gives the length of the next message, or 0 if there is none. */
  read(into: Uint8Array): number {
    const { counts, bytes } = this;
    const at = counts[READ];
    if (at === Atomics.load(counts, WRITTEN)) return 0;
    const length = bytes[at & (CAPACITY - 1)] | (bytes[(at + 1) & (CAPACITY - 1)] << 8);
    this.stamp = 0;
    for (let i = 0; i < 4; i++) this.stamp |= bytes[(at + 2 + i) & (CAPACITY - 1)] << (8 * i);
    for (let i = 0; i < length; i++) into[i] = bytes[(at + PREFIX + i) & (CAPACITY - 1)];
    Atomics.store(counts, READ, (at + PREFIX + length) | 0);
    return length;
  }

  /** For a reader with an event loop: waits for messages, and takes them all. Their frames lie near `now`. */
  async take(now: () => Frames): Promise<{ messages: MidiArrival[]; dropped: number }> {
    await Atomics.waitAsync(this.counts, WRITTEN, this.counts[READ]).value;
    const scratch = new Uint8Array(LIMITS.midiBytes);
    const messages: MidiArrival[] = [];
    for (let length; (length = this.read(scratch)) > 0;) {
      const frame = this.stamp + STAMPS * Math.round((now() - this.stamp) / STAMPS);
      messages.push({ bytes: scratch.slice(0, length), frame });
    }
    return { messages, dropped: Atomics.exchange(this.counts, DROPPED, 0) };
  }
}
