import { UserError, type Listener } from '../../sdk/index.js';
import { NETWORK_LIMITS } from './limits.js';
import { NOT_TEXT } from './text.js';

const { packetBytes } = NETWORK_LIMITS;
const EMPTY = Buffer.alloc(0);

/** A packet, or the reason why one was skipped. */
export type Frame = Buffer | string;

/** Cuts one connection's bytes into packets, however they were split on the way. */
export interface Framing {
  /** Throws a `UserError` when the rest of the stream cannot be trusted. */
  read(chunk: Buffer): Iterable<Frame>;
  /** What is left when the client has finished sending. */
  finish(): Iterable<Frame>;
  /** Frames a reply as the client frames its messages. */
  wrap(packet: Buffer): Buffer;
  /** Whether a packet has begun and not ended. */
  readonly partial: boolean;
}

/** The start of a packet. It grows by doubling, so a byte at a time costs no more than it must. */
class Pending {
  length = 0;
  private bytes = EMPTY;

  add(part: Buffer): void {
    const needed = this.length + part.length;
    if (needed > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * needed);
    this.length += part.copy(this.bytes, this.length);
  }

  /** Everything so far and `last`, leaving this empty. */
  take(last: Buffer = EMPTY): Buffer {
    if (this.length === 0) return last;
    this.add(last);
    const whole = this.bytes.subarray(0, this.length);
    this.bytes = EMPTY;
    this.length = 0;
    return whole;
  }
}

const CUT_SHORT = 'the connection closed in the middle of a packet';
const TOO_LONG = `it is longer than ${packetBytes} bytes`;

/** OSC 1.0: each packet follows its length, as four bytes. */
class LengthPrefix implements Framing {
  private readonly pending = new Pending();
  /** Undefined while the prefix itself is awaited. */
  private size: number | undefined;

  get partial(): boolean {
    return this.size !== undefined || this.pending.length > 0;
  }

  *read(chunk: Buffer): Iterable<Frame> {
    for (let at = 0; at < chunk.length;) {
      const end = at + (this.size ?? 4) - this.pending.length;
      if (end > chunk.length) return this.pending.add(chunk.subarray(at));
      const bytes = this.pending.take(chunk.subarray(at, end));
      at = end;
      if (this.size === undefined) {
        const size = bytes.readUInt32BE();
        if (size > packetBytes) {
          throw new UserError(`its length prefix says ${size} bytes; the most is ${packetBytes}`);
        }
        this.size = size || undefined;
      } else {
        this.size = undefined;
        yield bytes;
      }
    }
  }

  finish(): Iterable<Frame> {
    return this.partial ? [CUT_SHORT] : [];
  }

  wrap(packet: Buffer): Buffer {
    const framed = Buffer.allocUnsafe(4 + packet.length);
    packet.copy(framed, framed.writeUInt32BE(packet.length));
    return framed;
  }
}

/** Packets that end at a marker. One that is too long is skipped up to the next marker. */
abstract class Delimited implements Framing {
  protected readonly pending = new Pending();
  private skipping = false;

  constructor(
    private readonly markers: readonly [number, number],
    private readonly limit: number,
  ) {}

  abstract finish(): Iterable<Frame>;
  abstract wrap(packet: Buffer): Buffer;
  protected abstract unwrap(bytes: Buffer): Frame;
  /** Sees the start of every packet, even of one that is skipped. */
  protected inspect?(bytes: Buffer): void;

  get partial(): boolean {
    return this.skipping || this.pending.length > 0;
  }

  *read(chunk: Buffer): Iterable<Frame> {
    const [one, other] = this.markers;
    for (let at = 0, end = 0; at < chunk.length; at = ++end) {
      while (end < chunk.length && chunk[end] !== one && chunk[end] !== other) end++;
      const ended = end < chunk.length;
      const size = this.pending.length + end - at;
      if (this.skipping) {
        this.skipping = !ended;
      } else if (!ended && size <= this.limit) {
        this.pending.add(chunk.subarray(at));
      } else if (size > 0) {
        const bytes = this.pending.take(chunk.subarray(at, end));
        this.inspect?.(bytes);
        this.skipping = !ended;
        yield size > this.limit ? TOO_LONG : this.unwrap(bytes);
      }
    }
  }
}

const [END, ESC, ESC_END, ESC_ESC] = [0xc0, 0xdb, 0xdc, 0xdd];

/** OSC 1.1: RFC 1055. */
class Slip extends Delimited {
  constructor() {
    super([END, END], 2 * packetBytes);
  }

  protected unwrap(bytes: Buffer): Frame {
    let length = 0;
    const packet = Buffer.allocUnsafe(bytes.length);
    for (let i = 0; i < bytes.length; i++) {
      if (bytes[i] !== ESC) packet[length++] = bytes[i];
      else if (bytes[++i] === ESC_END) packet[length++] = END;
      else if (bytes[i] === ESC_ESC) packet[length++] = ESC;
      else return 'it holds a broken SLIP escape';
    }
    return length > packetBytes ? TOO_LONG : packet.subarray(0, length);
  }

  finish(): Iterable<Frame> {
    if (this.pending.length === 0) return [];
    const isText = !this.pending.take().includes(0);
    return [isText ? 'it looks like text, and this port takes OSC' : CUT_SHORT];
  }

  wrap(packet: Buffer): Buffer {
    const framed = [END];
    for (const byte of packet) {
      if (byte === END || byte === ESC) framed.push(ESC, byte === END ? ESC_END : ESC_ESC);
      else framed.push(byte);
    }
    framed.push(END);
    return Buffer.from(framed);
  }
}

/** Lines that end with LF, CR, CRLF or the connection. */
class Lines extends Delimited {
  private first = true;

  constructor() {
    super([0x0a, 0x0d], packetBytes);
  }

  /** Any web page can make a browser connect here, and choose the lines that follow the first. */
  protected override inspect(line: Buffer): void {
    if (!this.first) return;
    this.first = false;
    const start = line.toString('latin1', 0, 16);
    if (/^[A-Z]{3,7} [/*]/.test(start)) {
      throw new UserError('it is an HTTP request, and this port takes lines of text');
    }
    if (/^(?!\t)\p{Cc}/u.test(start)) throw new UserError(NOT_TEXT);
  }

  protected unwrap(line: Buffer): Frame {
    return line;
  }

  finish(): Iterable<Frame> {
    return this.read(Buffer.from('\n'));
  }

  wrap(line: Buffer): Buffer {
    return line;
  }
}

/**
 * The framing of a connection that starts with `firstByte`. A length within the limit starts with
 * 0, while SLIP starts with its marker or with the packet itself.
 */
export function framingFor(format: Listener['format'], firstByte: number): Framing {
  if (format === 'text') return new Lines();
  const isSlip = firstByte === END || '/#'.includes(String.fromCharCode(firstByte));
  return isSlip ? new Slip() : new LengthPrefix();
}
