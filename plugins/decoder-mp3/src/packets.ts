import type { EncodedFile } from 'periphon/sdk';
import { headerAt, MAX_PACKET_BYTES, type Header } from './header.js';

/** Any bytes may pass for one header, but hardly for this many in a row. */
const CHAIN = 4;
const SEARCH_BYTES = 2 ** 14;
const WALK_BYTES = 2 ** 17;
/** A longer stretch without a packet is taken for the end of the sound. */
const MAX_GAP_BYTES = 2 ** 22;
const TAG = /^(ID3|TAG|APETAGEX|LYRICS)/;

export async function bytesAt(file: EncodedFile, at: number, length: number): Promise<Buffer> {
  const bytes = await file.read(at, length);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** `isTail`: the bytes end the file, so a chain may be shorter. */
function startsChain(bytes: Buffer, at: number, kind: number, isTail: boolean): boolean {
  for (let i = 0; i < CHAIN; i++) {
    const header = headerAt(bytes, at);
    if (header?.kind !== kind) {
      return (
        i > 0 && isTail && (at === bytes.length || TAG.test(bytes.toString('latin1', at, at + 8)))
      );
    }
    at += header.bytes;
  }
  return true;
}

/** The first packet from byte `from`, of `kind` if that is known. */
export async function findPacket(
  file: EncodedFile,
  from: number,
  kind?: number,
): Promise<{ offset: number; header: Header } | undefined> {
  for (let offset = from; offset < Math.min(file.size, from + MAX_GAP_BYTES);) {
    const bytes = await bytesAt(file, offset, SEARCH_BYTES + CHAIN * MAX_PACKET_BYTES);
    const isTail = offset + bytes.length >= file.size;
    for (let at = bytes.indexOf(0xff); at >= 0 && at < SEARCH_BYTES;) {
      const header = headerAt(bytes, at);
      if (header && startsChain(bytes, at, kind ?? header.kind, isTail)) {
        return { offset: offset + at, header };
      }
      at = bytes.indexOf(0xff, at + 1);
    }
    offset += SEARCH_BYTES;
  }
  return undefined;
}

/**
 * Where each packet lies. Packets carry no number and a seek table is only good to a percent, so
 * their headers are walked, as far as has been asked for.
 */
export class PacketIndex {
  /** By packet. One that was lost has a size of 0. */
  readonly offsets: number[] = [];
  readonly sizes: number[] = [];
  private next: number;

  constructor(
    private readonly file: EncodedFile,
    private readonly first: number,
    private readonly header: Header,
  ) {
    this.next = first;
  }

  /** Gives how many of the first `count` packets there are. */
  async extendTo(count: number): Promise<number> {
    while (this.offsets.length < count && this.next < this.file.size) {
      const bytes = await bytesAt(this.file, this.next, WALK_BYTES);
      let at = 0;
      for (let header = headerAt(bytes, at); header; header = headerAt(bytes, at)) {
        if (header.kind !== this.header.kind || at + header.bytes > bytes.length) break;
        this.offsets.push(this.next + at);
        this.sizes.push(header.bytes);
        at += header.bytes;
      }
      this.next += at;
      if (at === 0) await this.stepOverGap(TAG.test(bytes.toString('latin1', 0, 8)));
    }
    return Math.min(count, this.offsets.length);
  }

  /** A damaged stretch keeps its time, as nearly as its size tells, so what follows is not early. */
  private async stepOverGap(isTag: boolean): Promise<void> {
    const found = await findPacket(this.file, this.next + 1, this.header.kind);
    if (found && !isTag && this.sizes.length > 0) {
      const meanBytes = (this.next - this.first) / this.sizes.length;
      // The damage most likely began inside the packet before.
      this.sizes[this.sizes.length - 1] = 0;
      for (let lost = Math.round((found.offset - this.next) / meanBytes); lost > 0; lost--) {
        this.offsets.push(this.next);
        this.sizes.push(0);
      }
    }
    this.next = found?.offset ?? Infinity;
  }
}

/** Counts the packets of a file at a constant bit rate without a walk. Undefined for any other. */
export async function countIfConstant(
  file: EncodedFile,
  first: number,
  { kind, meanBytes }: Header,
): Promise<number | undefined> {
  const tag = await bytesAt(file, Math.max(first, file.size - 128), 3);
  const bytes = file.size - first - (tag.toString('latin1') === 'TAG' ? 128 : 0);
  const count = Math.round(bytes / meanBytes);
  if (count < CHAIN || Math.abs(count * meanBytes - bytes) > 2) return undefined;
  const isInPlace = async (packet: number): Promise<boolean> => {
    const near = await bytesAt(file, first + Math.floor(packet * meanBytes) - 1, 6);
    const headers = [0, 1, 2].map((at) => headerAt(near, at));
    return headers.some((one) => one?.kind === kind && one.meanBytes === meanBytes);
  };
  const probes = [count >> 2, count >> 1, count - (count >> 2), count - 1];
  return (await Promise.all(probes.map(isInPlace))).every(Boolean) ? count : undefined;
}
