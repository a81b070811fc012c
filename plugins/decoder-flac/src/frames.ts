import type { Frames } from 'periphon/sdk';

// The framing of FLAC (RFC 9639, section 9). A "packet" here is one of its frames, since a frame
// elsewhere in Periphon is one sample of each channel.

/** What STREAMINFO says that every packet shares. */
export interface FlacStream {
  readonly channels: number;
  readonly bits: number;
  readonly maxBlock: Frames;
  readonly maxPacketBytes: number;
}

interface Header {
  readonly start: Frames;
  readonly end: Frames;
  readonly headerBytes: number;
}

export interface Packet extends Header {
  /** Its place in the bytes that were searched. */
  readonly at: number;
  readonly bytes: Buffer;
}

/** The depths that a packet's header can name, by their code. */
export const FLAC_DEPTHS: readonly (number | undefined)[] = [
  undefined,
  8,
  12,
  undefined,
  16,
  20,
  24,
  32,
];

export const MAX_HEADER_BYTES = 16;

function crcTable(width: number, polynomial: number): Uint16Array {
  return new Uint16Array(256).map((_, byte) => {
    let crc = byte << (width - 8);
    for (let i = 0; i < 8; i++) crc = (crc << 1) ^ ((crc >> (width - 1)) & 1 ? polynomial : 0);
    return crc & (2 ** width - 1);
  });
}

const CRC8 = crcTable(8, 0x07);
const CRC16 = crcTable(16, 0x8005);

function crc8(bytes: Uint8Array): number {
  return bytes.reduce((crc, byte) => CRC8[crc ^ byte], 0);
}

function nextCrc16(crc: number, byte: number): number {
  return ((crc << 8) & 0xffff) ^ CRC16[(crc >> 8) ^ byte];
}

function headerAt(bytes: Buffer, at: number, stream: FlacStream): Header | undefined {
  if (bytes[at] !== 0xff || (bytes[at + 1] & 0xfe) !== 0xf8) return undefined;
  const [blockCode, rateCode] = [bytes[at + 2] >> 4, bytes[at + 2] & 15];
  const [channelCode, depthCode] = [bytes[at + 3] >> 4, (bytes[at + 3] >> 1) & 7];
  const channels = channelCode < 8 ? channelCode + 1 : channelCode <= 10 ? 2 : 0;
  const bits = depthCode === 0 ? stream.bits : FLAC_DEPTHS[depthCode];
  if (blockCode === 0 || channels !== stream.channels || bits !== stream.bits) return undefined;

  // The packet's number, or that of its first sample, is coded like UTF-8.
  let next = at + 4;
  const ones = Math.clz32(~(bytes[next] << 24));
  let number = bytes[next++] & (0x7f >> ones);
  for (let i = 1; i < ones; i++) number = number * 64 + (bytes[next++] & 0x3f);

  let frames = blockCode === 1 ? 192 : blockCode < 6 ? 144 << blockCode : 1 << blockCode;
  if (blockCode === 6) frames = bytes[next++] + 1;
  if (blockCode === 7) frames = bytes[next++] * 256 + bytes[next++] + 1;
  next += 1 + (rateCode === 12 ? 1 : rateCode > 12 ? 2 : 0);
  if (next > bytes.length || crc8(bytes.subarray(at, next)) !== 0) return undefined;
  const start = bytes[at + 1] & 1 ? number : number * stream.maxBlock;
  return { start, end: start + frames, headerBytes: next - at };
}

/** A packet states no length. It ends where its checksum holds and the next one, or a tag, starts. */
function packetAt(
  bytes: Buffer,
  at: number,
  stream: FlacStream,
  isTail: boolean,
): Packet | undefined {
  const header = headerAt(bytes, at, stream);
  if (!header) return undefined;
  const limit = Math.min(bytes.length, at + stream.maxPacketBytes);
  for (let end = at, crc = 0; end < limit;) {
    crc = nextCrc16(crc, bytes[end++]);
    if (crc !== 0 || end <= at + header.headerBytes + 2) continue;
    const rest = bytes.toString('latin1', end, end + 3);
    const isLast = isTail && bytes.length - end < MAX_HEADER_BYTES && /^(\xff|$)/.test(rest);
    if (
      isLast ||
      /^(TAG|APE|ID3)/.test(rest) ||
      headerAt(bytes, end, stream)?.start === header.end
    ) {
      return { ...header, at, bytes: bytes.subarray(at, end) };
    }
  }
  return undefined;
}

/** The intact packets in some bytes, which may start anywhere. `isTail`: they end the file. */
export function* packetsIn(bytes: Buffer, stream: FlacStream, isTail: boolean): Generator<Packet> {
  for (let at = bytes.indexOf(0xff); at >= 0;) {
    const packet = packetAt(bytes, at, stream, isTail);
    if (packet) yield packet;
    at = bytes.indexOf(0xff, at + (packet?.bytes.length ?? 1));
  }
}

/**
 * The packet as the first of a stream, with a header that does not refer to STREAMINFO. One decoder
 * can then take the packets of any file in any order.
 */
export function standalone({ bytes, headerBytes, start, end }: Packet, bits: number): Buffer {
  const size = end - start - 1;
  const format = (bytes[3] & 0xf0) | (FLAC_DEPTHS.indexOf(bits) << 1);
  // 0x7a: the block size follows in 16 bits; the rate, which decoding ignores, is 48 kHz.
  const header = Uint8Array.of(0xff, 0xf8, 0x7a, format, 0, size >> 8, size);
  const packet = Buffer.concat([header, Uint8Array.of(crc8(header)), bytes.subarray(headerBytes)]);
  let crc = 0;
  for (let i = 0; i < packet.length - 2; i++) crc = nextCrc16(crc, packet[i]);
  packet.writeUInt16BE(crc, packet.length - 2);
  return packet;
}
