import { createRequire } from 'node:module';
import { isUserError, UserError } from '../../sdk/index.js';
import type { Atom, Listener, OscArgument } from '../../sdk/index.js';
import { NETWORK_LIMITS } from './limits.js';
import { checkAddress, checkArgumentCount, type Decoded } from './decoded.js';

// The `osc` package reads and writes every value. Bundles and tag strings are walked here, since it
// trusts the sizes in a packet and takes quadratic time over array tags.

interface Cursor {
  idx: number;
}

/** The part of the package that we use; it has no types. */
interface Codec {
  readonly argumentTypes: Readonly<Record<string, { writer?: `write${string}` } | undefined>>;
  readonly Long: { fromNumber(value: number): unknown };
  readString(view: DataView, cursor: Cursor): string;
  readArgument(type: string, tags: string, view: DataView, options: object, at: Cursor): unknown;
  readTimeTag(view: DataView, cursor: Cursor): { raw: [number, number] };
  ntpToJSTime(seconds: number, fraction: number): number;
  [writer: `write${string}`]: (value: unknown) => Uint8Array;
}

// The package's own entry point would load its serial port driver.
const osc = createRequire(import.meta.url)('osc/src/osc.js') as Codec;

const PLAIN_VALUES = { metadata: false };
const NTP_ERA_MS = 2 ** 32 * 1000;
const YEAR_MS = 365 * 86_400_000;

class PacketReader {
  readonly messages: Decoded[] = [];
  private readonly cursor: Cursor = { idx: 0 };

  constructor(
    private readonly bytes: Uint8Array,
    private readonly extraTags: Listener['tags'],
  ) {}

  /** Reads the message or bundle that lies between the cursor and `end`. */
  element(end: number, depth: number, time: number | undefined): void {
    const view = new DataView(this.bytes.buffer, 0, end);
    const head = this.text(view);
    if (head === '#bundle') this.bundle(view, depth + 1, time);
    else this.message(view, checkAddress(head), time);
    this.cursor.idx = end;
  }

  private text(view: DataView): string {
    const terminator = this.bytes.indexOf(0, this.cursor.idx);
    if (terminator < 0 || terminator >= view.byteLength) throw new RangeError();
    return osc.readString(view, this.cursor);
  }

  private bundle(view: DataView, depth: number, outerTime = 0): void {
    if (depth > NETWORK_LIMITS.bundleDepth) {
      throw new UserError(`its bundles are nested more than ${NETWORK_LIMITS.bundleDepth} deep`);
    }
    const { cursor } = this;
    const now = Date.now();
    let time = osc.ntpToJSTime(...osc.readTimeTag(view, cursor).raw);
    // The count of seconds wraps in 2036. "Immediately" is a time in the first second of 1900.
    const wrapped = view.getUint32(cursor.idx - 8) !== 0 && time + NTP_ERA_MS < now + YEAR_MS;
    time = Math.max(wrapped ? time + NTP_ERA_MS : time, outerTime);
    while (cursor.idx < view.byteLength) {
      const size = view.getUint32(cursor.idx);
      cursor.idx += 4;
      if (size === 0 || size % 4 !== 0 || cursor.idx + size > view.byteLength) {
        throw new UserError(`its bundle gives a wrong size for an element: ${size} bytes`);
      }
      this.element(cursor.idx + size, depth, time > now ? time : undefined);
    }
  }

  private message(view: DataView, address: string, time: number | undefined): void {
    // Senders older than OSC 1.0 leave out the tag string when there are no arguments.
    const tags = this.cursor.idx < view.byteLength ? this.text(view) : ',';
    if (!tags.startsWith(',')) throw new UserError(`${address} has no OSC type tags`);
    checkArgumentCount(tags.length - 1);
    const args: Atom[] = [];
    const tagged: OscArgument[] = [];
    for (let i = 1; i < tags.length; i++) {
      const type = tags[i];
      if (type === '[' || type === ']') continue;
      const value = this.value(view, type, address);
      tagged.push({ type, value });
      if (typeof value !== 'object') args.push(value);
    }
    this.messages.push({ address, args, tagged, time });
  }

  private value(view: DataView, type: string, address: string): OscArgument['value'] {
    const { cursor } = this;
    if (type === 's' || type === 'S') return this.text(view);
    const extra = this.extraTags?.[type];
    if (!extra && !osc.argumentTypes[type]) {
      throw new UserError(`${address} has the unknown OSC type tag ${JSON.stringify(type)}`);
    }
    const own = extra?.(this.bytes.subarray(cursor.idx, view.byteLength));
    cursor.idx += own?.length ?? 0;
    const value = own?.value ?? plain(type, osc.readArgument(type, '', view, PLAIN_VALUES, cursor));
    if (cursor.idx > view.byteLength) throw new RangeError();
    return value;
  }
}

function plain(type: string, value: unknown): OscArgument['value'] {
  switch (type) {
    case 'T':
    case 'F':
    case 'h':
      return Number(value);
    case 'N':
      return [];
    case 't':
      return (value as { raw: number[] }).raw;
    case 'r':
      return Object.values(value as Record<string, number>);
    default:
      return value as Atom | Uint8Array;
  }
}

/** A packet's messages, in order. If any part is malformed, a `UserError` refuses all of it. */
export function decodeOsc(packet: Uint8Array, extraTags?: Listener['tags']): Decoded[] {
  if (packet.length > 0 && !packet.includes(0)) {
    throw new UserError('it looks like text, and this port takes OSC');
  }
  // A copy, since the package reads blobs from the start of the underlying buffer.
  const reader = new PacketReader(new Uint8Array(packet), extraTags);
  try {
    reader.element(packet.length, 0, undefined);
  } catch (error) {
    if (isUserError(error) || !(error instanceof RangeError)) throw error;
    throw new UserError('the OSC packet ends before its contents do');
  }
  return reader.messages;
}

function encodeArgument({ type, value }: OscArgument): Uint8Array {
  const known = osc.argumentTypes[type];
  if (!known && value instanceof Uint8Array) return value;
  if (!known) throw new UserError(`an argument with the type tag "${type}" must be given as bytes`);
  if (!known.writer) return new Uint8Array();
  const write = osc[known.writer];
  if (type === 'h') return write(osc.Long.fromNumber(Number(value)));
  if (type === 't') return write({ raw: value });
  if (type === 'r' && typeof value === 'object') {
    return write({ r: value[0], g: value[1], b: value[2], a: value[3] });
  }
  return write(value);
}

export function encodeOsc(address: string, args: readonly OscArgument[]): Buffer {
  const tags = `,${args.map(({ type }) => type).join('')}`;
  return Buffer.concat([
    osc.writeString(address),
    osc.writeString(tags),
    ...args.map(encodeArgument),
  ]);
}
