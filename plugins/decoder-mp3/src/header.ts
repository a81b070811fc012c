import type { Frames, Hertz } from 'periphon/sdk';

// The framing of MPEG audio (ISO 11172-3 and 13818-3). A "packet" here is one of its frames, since
// a frame elsewhere in Periphon is one sample of each channel.

export interface Header {
  /** The version, layer and rate, which all packets of a stream share. */
  readonly kind: number;
  readonly layer: number;
  readonly sampleRate: Hertz;
  readonly channels: number;
  readonly frames: Frames;
  /** Of the whole packet. */
  readonly bytes: number;
  /** The mean size of a packet at this bit rate, which padding makes a fraction. */
  readonly meanBytes: number;
  /** Where Layer III's side information ends, if no checksum comes before it. */
  readonly sideEnd: number;
}

/** Larger than any packet. */
export const MAX_PACKET_BYTES = 2900;

const LOW_KILOBITS = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
/** For MPEG-1 and then the later versions, by layer. */
const KILOBITS = [
  [
    [32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
    [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
    [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  ],
  [[32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256], LOW_KILOBITS, LOW_KILOBITS],
];
const RATES = [44100, 48000, 32000];

/** Undefined where there is none, and for a free bit rate, whose packets state no size. */
export function headerAt(bytes: Uint8Array, at: number): Header | undefined {
  if (at + 4 > bytes.length || bytes[at] !== 0xff || bytes[at + 1] < 0xe0) return undefined;
  const [version, layer] = [(bytes[at + 1] >> 3) & 3, 4 - ((bytes[at + 1] >> 1) & 3)];
  const [bitRateCode, rateCode] = [bytes[at + 2] >> 4, (bytes[at + 2] >> 2) & 3];
  if (version === 1 || layer === 4 || bitRateCode % 15 === 0 || rateCode === 3) return undefined;
  const isFirstVersion = version === 3;
  const sampleRate = RATES[rateCode] / (isFirstVersion ? 1 : version === 2 ? 2 : 4);
  const frames = layer === 1 ? 384 : layer === 2 || isFirstVersion ? 1152 : 576;
  const kilobits = KILOBITS[isFirstVersion ? 0 : 1][layer - 1][bitRateCode - 1];
  const meanBytes = (125 * kilobits * frames) / sampleRate;
  const slot = layer === 1 ? 4 : 1;
  const channels = bytes[at + 3] >> 6 === 3 ? 1 : 2;
  return {
    kind: version * 16 + layer * 4 + rateCode,
    layer,
    sampleRate,
    channels,
    frames,
    bytes: slot * (Math.floor(meanBytes / slot) + ((bytes[at + 2] >> 1) & 1)),
    meanBytes,
    sideEnd: 4 + (isFirstVersion ? [17, 32] : [9, 17])[channels - 1],
  };
}

/** What an encoder says of the stream in a first packet that holds no sound. */
export interface Summary {
  /** After this one. */
  readonly packets?: number;
  /** With this one. */
  readonly bytes?: number;
  /** The silence that the encoder put before and after the sound. */
  readonly delay?: Frames;
  readonly padding?: Frames;
}

/** Reads a Xing, Info or VBRI packet, and LAME's extension of the first two. */
export function summaryIn(packet: Buffer, header: Header): Summary | undefined {
  if (header.layer !== 3) return undefined;
  if (packet.toString('latin1', 36, 40) === 'VBRI') return {};
  let at = header.sideEnd;
  if (!/^(Xing|Info)/.test(packet.toString('latin1', at, at + 4))) return undefined;
  if (packet.length < at + 16) return {};
  const flags = packet.readUInt32BE(at + 4);
  at += 8;
  const field = (flag: number, size: number): number | undefined => {
    if (!(flags & flag)) return undefined;
    at += size;
    return at <= packet.length ? packet.readUInt32BE(at - size) : undefined;
  };
  // The seek table and the quality are only stepped over.
  const [packets, bytes] = [field(1, 4), field(2, 4), field(4, 100), field(8, 4)];
  const isExtended = at + 24 <= packet.length && packet[at] !== 0;
  if (!isExtended) return { packets, bytes };
  const silence = packet.readUIntBE(at + 21, 3);
  return { packets, bytes, delay: silence >> 12, padding: silence & 0xfff };
}
