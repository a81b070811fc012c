import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { Field, Op, RECORD_LENGTH } from './commands.js';
import type { BlockTime } from './time.js';

// A lock-free ring from one writer to one reader.

const CAPACITY = 8192;
const [WRITTEN, READ] = [0, 1];

/** One end of a queue. Both ends hold the same buffer, and the two ports of one channel. */
export interface QueueEnd {
  readonly buffer: SharedArrayBuffer;
  readonly port: MessagePort;
}

export function queueBuffer(): SharedArrayBuffer {
  return new SharedArrayBuffer(8 + CAPACITY * RECORD_LENGTH * 8);
}

abstract class Ring {
  protected readonly counts: Int32Array;
  protected readonly ring: Float64Array;
  protected readonly port: MessagePort;

  constructor({ buffer, port }: QueueEnd) {
    this.counts = new Int32Array(buffer, 0, 2);
    this.ring = new Float64Array(buffer, 8);
    this.port = port;
  }
}

export class CommandWriter extends Ring {
  private backlog: Float64Array[] = [];

  /** What does not fit waits for `flush`. */
  write(record: Float64Array, payload?: unknown): void {
    if (record[Field.op] === Op.payload) this.port.postMessage(payload);
    if (this.backlog.length > 0 || !this.put(record)) this.backlog.push(record.slice());
  }

  /** Returns whether everything is now in the ring. */
  flush(): boolean {
    if (this.backlog.length === 0) return true;
    const stuck = this.backlog.findIndex((record) => !this.put(record));
    this.backlog = stuck < 0 ? [] : this.backlog.slice(stuck);
    return stuck < 0;
  }

  close(): void {
    this.port.close();
  }

  private put(record: Float64Array): boolean {
    const written = this.counts[WRITTEN];
    if (((written - Atomics.load(this.counts, READ)) | 0) >= CAPACITY) return false;
    this.ring.set(record, (written & (CAPACITY - 1)) * RECORD_LENGTH);
    Atomics.store(this.counts, WRITTEN, written + 1);
    return true;
  }
}

const SLOT = RECORD_LENGTH + 1;

/** Where a record holds its place in the order of writing. */
export const SEQUENCE = RECORD_LENGTH;

/** Hands out commands by due frame, and in the order of writing within a frame. */
export class CommandReader<Payload> extends Ring {
  /** The command that `next` found. */
  readonly record = new Float64Array(SLOT);
  payload: Payload | undefined = undefined;

  // A binary heap of slot numbers. Those beyond `size` are the free slots.
  private slots = new Float64Array(CAPACITY * SLOT);
  private heap = Int32Array.from({ length: CAPACITY }, (_, i) => i);
  private size = 0;
  private sequence = -0;
  private readonly payloads = new Map<number, Payload>();

  /** Empties the ring. */
  pull(): void {
    const { counts, ring } = this;
    const written = Atomics.load(counts, WRITTEN);
    for (let read = counts[READ]; read !== written; read = (read + 1) | 0) {
      if (this.size === this.heap.length) this.grow();
      const { heap, slots } = this;
      const slot = heap[this.size];
      const at = (read & (CAPACITY - 1)) * RECORD_LENGTH;
      for (let i = 0; i < RECORD_LENGTH; i++) slots[slot * SLOT + i] = ring[at + i];
      slots[slot * SLOT + SEQUENCE] = ++this.sequence;
      if (ring[at + Field.op] === Op.payload) {
        this.payloads.set(slot, receiveMessageOnPort(this.port)?.message as Payload);
      }
      let place = this.size++;
      for (; place > 0 && this.before(slot, heap[(place - 1) >> 1]); place = (place - 1) >> 1) {
        heap[place] = heap[(place - 1) >> 1];
      }
      heap[place] = slot;
    }
    Atomics.store(counts, READ, written);
  }

  /** Loads the next command that is due by this block, if there is one. */
  next(time: Pick<BlockTime, 'frame'>): boolean {
    const { heap, slots, record } = this;
    const slot = heap[0];
    if (this.size === 0 || slots[slot * SLOT + Field.due] > time.frame) return false;
    for (let i = 0; i < SLOT; i++) record[i] = slots[slot * SLOT + i];
    this.payload = undefined;
    if (record[Field.op] === Op.payload) {
      this.payload = this.payloads.get(slot);
      this.payloads.delete(slot);
    }
    const size = --this.size;
    const last = heap[size];
    let place = 0;
    for (let child = 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size && this.before(heap[child + 1], heap[child])) child++;
      if (!this.before(heap[child], last)) break;
      heap[place] = heap[child];
      place = child;
    }
    heap[place] = last;
    heap[size] = slot;
    return true;
  }

  private before(a: number, b: number): boolean {
    const { slots } = this;
    // They are not subtracted, since both may be -Infinity.
    const field =
      slots[a * SLOT + Field.due] === slots[b * SLOT + Field.due] ? SEQUENCE : Field.due;
    return slots[a * SLOT + field] < slots[b * SLOT + field];
  }

  /** Only for a burst, such as a large project's whole state: better than losing a command. */
  private grow(): void {
    const { heap, slots } = this;
    this.slots = new Float64Array(slots.length * 2);
    this.slots.set(slots);
    this.heap = Int32Array.from({ length: heap.length * 2 }, (_, i) => heap[i] ?? i);
  }
}
