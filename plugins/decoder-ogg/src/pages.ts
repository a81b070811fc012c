import type { EncodedFile } from 'periphon/sdk';

// The framing of Ogg (RFC 3533).

export interface Page {
  readonly offset: number;
  readonly bytes: number;
  /** Tells one stream from another. */
  readonly serial: number;
  readonly sequence: number;
  /** The stream's time after the last packet that ends here, or -1 if none does. */
  readonly granule: number;
  readonly continues: boolean;
  readonly isFirst: boolean;
  readonly isLast: boolean;
  /** The size of each segment. One under 255 ends a packet. */
  readonly lacing: Buffer;
  readonly body: Buffer;
}

/** A page with the packets that end on it. */
export interface PacketPage extends Page {
  readonly packets: readonly Buffer[];
  /** A page before it is damaged or missing. */
  readonly followsGap: boolean;
}

const HEADER_BYTES = 27;
const MAX_PAGE_BYTES = HEADER_BYTES + 255 + 255 * 255;
/** Room for cover art among the comments. */
const MAX_PACKET_BYTES = 2 ** 26;
/** A longer stretch without a page is taken for the end of the sound. */
const MAX_GAP_BYTES = 2 ** 22;

const CRC = new Int32Array(256).map((_, byte) => {
  let crc = byte << 24;
  for (let i = 0; i < 8; i++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  return crc;
});

/** Of a whole page, with its own checksum taken as 0. */
export function checksum(page: Uint8Array): number {
  let crc = 0;
  for (let i = 0; i < page.length; i++) {
    crc = (crc << 8) ^ CRC[(crc >>> 24) ^ (i >= 22 && i < 26 ? 0 : page[i])];
  }
  return crc;
}

/** 'short' if the bytes end before the page would. `offset` is that of `bytes` in the file. */
function pageAt(bytes: Buffer, at: number, offset: number): Page | 'short' | 'damaged' {
  if (at + HEADER_BYTES > bytes.length) return 'short';
  if (bytes[at + 4] !== 0) return 'damaged';
  const bodyAt = at + HEADER_BYTES + bytes[at + 26];
  const lacing = bytes.subarray(at + HEADER_BYTES, bodyAt);
  const end = lacing.reduce((sum, size) => sum + size, bodyAt);
  if (end > bytes.length) return 'short';
  if (checksum(bytes.subarray(at, end)) !== bytes.readInt32LE(at + 22)) return 'damaged';
  const flags = bytes[at + 5];
  return {
    offset: offset + at,
    bytes: end - at,
    serial: bytes.readUInt32LE(at + 14),
    sequence: bytes.readUInt32LE(at + 18),
    granule: Number(bytes.readBigInt64LE(at + 6)),
    continues: (flags & 1) !== 0,
    isFirst: (flags & 2) !== 0,
    isLast: (flags & 4) !== 0,
    lacing,
    body: bytes.subarray(bodyAt, end),
  };
}

/** The intact pages that start from byte `offset` and before byte `until`. */
export async function* pagesFrom(
  file: EncodedFile,
  offset: number,
  until = file.size,
): AsyncGenerator<Page, void> {
  let lastEnd = offset;
  // Opening needs little and a walk much, so the reads grow.
  for (let size = 2 ** 15; offset < until && offset - lastEnd < MAX_GAP_BYTES;) {
    const { buffer, byteOffset, length } = await file.read(offset, size);
    const bytes = Buffer.from(buffer, byteOffset, length);
    const isTail = offset + length >= file.size;
    let at = bytes.indexOf('OggS');
    while (at >= 0 && offset + at < until) {
      const page = pageAt(bytes, at, offset);
      if (page === 'short' && !isTail) break;
      if (typeof page === 'object') {
        lastEnd = page.offset + page.bytes;
        yield page;
      }
      at = bytes.indexOf('OggS', at + (typeof page === 'object' ? page.bytes : 1));
    }
    if (isTail) return;
    offset += at >= 0 ? at : length - 3;
    size = Math.min(2 * size, 2 * MAX_PAGE_BYTES);
  }
}

/** One stream's pages. A packet that began before `offset`, or in a gap, is left out. */
export async function* packetPagesFrom(
  file: EncodedFile,
  offset: number,
  serial: number,
): AsyncGenerator<PacketPage, void> {
  let parts: Buffer[] | undefined;
  let sequence: number | undefined;
  for await (const page of pagesFrom(file, offset)) {
    if (page.serial !== serial) continue;
    const followsGap = sequence !== undefined && page.sequence !== sequence + 1;
    sequence = page.sequence;
    if (!page.continues) parts = [];
    else if (followsGap || (parts?.length ?? 0) * MAX_PAGE_BYTES > MAX_PACKET_BYTES) {
      parts = undefined;
    }
    const packets: Buffer[] = [];
    let [from, to] = [0, 0];
    for (const size of page.lacing) {
      to += size;
      if (size === 255) continue;
      const last = page.body.subarray(from, to);
      if (parts) packets.push(parts.length > 0 ? Buffer.concat([...parts, last]) : last);
      [parts, from] = [[], to];
    }
    if (to > from) parts?.push(page.body.subarray(from, to));
    yield { ...page, packets, followsGap };
  }
}

/** The last intact page that `isWanted`. */
export async function lastPage(
  file: EncodedFile,
  isWanted: (page: Page) => boolean,
): Promise<Page | undefined> {
  for (let until = file.size, size = 2 ** 14; until > 0; size = Math.min(2 * size, 2 ** 20)) {
    const from = Math.max(0, until - size);
    let last: Page | undefined;
    for await (const page of pagesFrom(file, from, until)) if (isWanted(page)) last = page;
    if (last) return last;
    until = from;
  }
  return undefined;
}
