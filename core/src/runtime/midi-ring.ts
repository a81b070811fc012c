/// <reference lib="es2024.sharedmemory" />
import { LIMITS } from '../sdk/index.js';

const CAPACITY = 2 ** 17;
const [WRITTEN, READ, DROPPED] = [0, 1, 2];
const HEADER_BYTES = 12;

/** A lock-free ring of MIDI messages from one thread to another. Each has two bytes of length first. */
export class MidiRing {
  private readonly counts: Int32Array;
  private readonly bytes: Uint8Array;

  constructor(readonly buffer = new SharedArrayBuffer(HEADER_BYTES + CAPACITY)) {
    this.counts = new Int32Array(buffer, 0, 3);
    this.bytes = new Uint8Array(buffer, HEADER_BYTES);
  }

  /** A message that is too long, or finds no room, is dropped whole. */
  write(from: Uint8Array, start: number, length: number): void {
    const { counts, bytes } = this;
    const at = counts[WRITTEN];
    const free = CAPACITY - ((at - Atomics.load(counts, READ)) | 0);
    if (length <= 0) return;
    if (length > LIMITS.midiBytes || length + 2 > free) Atomics.add(counts, DROPPED, 1);
    else {
      bytes[at & (CAPACITY - 1)] = length;
      bytes[(at + 1) & (CAPACITY - 1)] = length >> 8;
      for (let i = 0; i < length; i++) bytes[(at + 2 + i) & (CAPACITY - 1)] = from[start + i];
      Atomics.store(counts, WRITTEN, (at + 2 + length) | 0);
    }
    Atomics.notify(counts, WRITTEN);
  }

  /** Gives the length of the next message, or 0 if there is none. */
  read(into: Uint8Array): number {
    const { counts, bytes } = this;
    const at = counts[READ];
    if (at === Atomics.load(counts, WRITTEN)) return 0;
    const length = bytes[at & (CAPACITY - 1)] | (bytes[(at + 1) & (CAPACITY - 1)] << 8);
    for (let i = 0; i < length; i++) into[i] = bytes[(at + 2 + i) & (CAPACITY - 1)];
    Atomics.store(counts, READ, (at + 2 + length) | 0);
    return length;
  }

  /** For a reader with an event loop: waits for messages, and takes them all. */
  async take(): Promise<{ messages: Uint8Array[]; dropped: number }> {
    await Atomics.waitAsync(this.counts, WRITTEN, this.counts[READ]).value;
    const scratch = new Uint8Array(LIMITS.midiBytes);
    const messages: Uint8Array[] = [];
    for (let length; (length = this.read(scratch)) > 0;) messages.push(scratch.slice(0, length));
    return { messages, dropped: Atomics.exchange(this.counts, DROPPED, 0) };
  }
}
