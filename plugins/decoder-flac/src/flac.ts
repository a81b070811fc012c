import { channelSpeakers } from 'periphon/sdk';
import type { DecodedBlock, DecodedSound, EncodedFile, Frames, Hertz } from 'periphon/sdk';
import {
  FLAC_DEPTHS,
  MAX_HEADER_BYTES,
  packetsIn,
  type FlacStream,
  type Packet,
} from './frames.js';
import { decodePackets } from './libflac.js';

const RUN_FRAMES = 8192;
const REMEMBERED_ENDS = 256;
const MAX_METADATA_BLOCKS = 10_000;
const COMMENTS = 4;
/** The speakers of 1 to 8 channels, as WAV channel masks, unless a comment gives another. */
const MASKS = [0x4, 0x3, 0x7, 0x33, 0x607, 0x60f, 0x70f, 0x63f];

interface StreamInfo extends FlacStream {
  readonly sampleRate: Hertz;
  readonly mask: number;
  /** Where the first packet starts. */
  readonly offset: number;
}

/** RFC 9639, section 8.6.2. */
function maskIn(comments: Buffer): number | undefined {
  const found = /\0WAVEFORMATEXTENSIBLE_CHANNEL_MASK=/i.exec(comments.toString('latin1'));
  if (!found || found.index < 3) return undefined;
  const end = found.index + 1 + comments.readUInt32LE(found.index - 3);
  return Number(comments.toString('latin1', found.index + found[0].length, end));
}

async function readStreamInfo(file: EncodedFile): Promise<StreamInfo> {
  const info = Buffer.from(await file.read(8, 34));
  if (info.length < 34) throw file.damaged('its header is cut short');
  const sampleRate = info.readUIntBE(10, 3) >> 4;
  const channels = ((info[12] >> 1) & 7) + 1;
  const bits = ((info.readUInt16BE(12) >> 4) & 31) + 1;
  if (!FLAC_DEPTHS.includes(bits)) throw file.unsupported(`a FLAC file of ${bits}-bit samples`);

  let [offset, mask] = [4, MASKS[channels - 1]];
  for (let i = 0, last = false; !last; i++) {
    const header = Buffer.from(await file.read(offset, 4));
    if (header.length < 4 || i > MAX_METADATA_BLOCKS) throw file.damaged('its header has no end');
    last = header[0] >= 0x80;
    const size = header.readUIntBE(1, 3);
    if ((header[0] & 0x7f) === COMMENTS && channels > 2) {
      mask = maskIn(Buffer.from(await file.read(offset + 4, size))) ?? mask;
    }
    offset += 4 + size;
  }
  const maxBlock = info.readUInt16BE(2);
  const uncompressed = Math.ceil((maxBlock * channels * (bits + 1)) / 8) + 64;
  const maxPacketBytes = Math.max(info.readUIntBE(7, 3), uncompressed);
  return { channels, bits, sampleRate, mask, maxBlock, maxPacketBytes, offset };
}

/** Finds packets by bisecting the file, which needs no seek table and no pass over the whole. */
class FlacReader {
  /** The byte at which a recent block's successor starts, so that playing on needs no search. */
  private readonly ends = new Map<Frames, number>();
  private readonly window: number;

  constructor(
    private readonly file: EncodedFile,
    private readonly info: StreamInfo,
  ) {
    // Wherever it starts, this many bytes hold a whole packet and the header after it.
    this.window = Math.max(2 * info.maxPacketBytes + MAX_HEADER_BYTES, 2 ** 15);
  }

  /** Where the last intact packet ends: a file may be cut short, or state no length, or a wrong one. */
  async length(): Promise<Frames> {
    const { info, file, window } = this;
    for (let from = file.size - window; from > info.offset - window; from -= window) {
      const last = [...(await this.packets(Math.max(from, info.offset), 2 * window))].at(-1);
      if (last) return last.end;
    }
    return 0;
  }

  async blockAt(position: Frames): Promise<DecodedBlock> {
    const { offset, run } = await this.runAt(position);
    const channels = run.length > 0 && (await decodePackets(run, this.info.bits));
    if (!channels) {
      const time = (position / this.info.sampleRate).toFixed(2);
      throw this.file.damaged(`the sound at ${time} s cannot be decoded`);
    }
    const last = run[run.length - 1];
    if (this.ends.size >= REMEMBERED_ENDS) this.ends.clear();
    this.ends.set(last.end, offset + last.at + last.bytes.length);
    return {
      start: run[0].start,
      end: last.end,
      copy: (channel, from, out) => out.set(channels[channel].subarray(from, from + out.length)),
    };
  }

  /** Unbroken packets from the one that holds `position`; none if that one is damaged. */
  private async runAt(position: Frames): Promise<{ offset: number; run: Packet[] }> {
    const known = position === 0 ? this.info.offset : this.ends.get(position);
    const offset = known ?? (await this.search(position));
    const run: Packet[] = [];
    for (const packet of await this.packets(offset, (known ? 1 : 2) * this.window)) {
      if (packet.end <= position) continue;
      if (packet.start > (run.at(-1)?.end ?? position)) break;
      run.push(packet);
      if (packet.end - run[0].start >= RUN_FRAMES) break;
    }
    return { offset, run };
  }

  /** A byte at most one window before the packet that holds `position`. */
  private async search(position: Frames): Promise<number> {
    let [low, high] = [this.info.offset, this.file.size];
    while (high - low > this.window) {
      const middle = Math.floor((low + high) / 2);
      const found = await this.firstPacket(middle, high);
      if (found && found.start <= position) low = found.offset;
      else high = middle;
    }
    return low;
  }

  /** Steps over damaged stretches. */
  private async firstPacket(
    from: number,
    to: number,
  ): Promise<{ offset: number; start: Frames } | undefined> {
    for (; from < to; from += this.window >> 2) {
      for (const { at, start } of await this.packets(from, this.window)) {
        return { offset: from + at, start };
      }
    }
    return undefined;
  }

  private async packets(from: number, length: number): Promise<Iterable<Packet>> {
    const { buffer, byteOffset, byteLength } = await this.file.read(from, length);
    return packetsIn(
      Buffer.from(buffer, byteOffset, byteLength),
      this.info,
      from + length >= this.file.size,
    );
  }
}

/** The decoding library is loaded by the first block. */
export async function openFlac(file: EncodedFile): Promise<DecodedSound> {
  const info = await readStreamInfo(file);
  const reader = new FlacReader(file, info);
  return {
    channels: info.channels,
    sampleRate: info.sampleRate,
    speakers: channelSpeakers(info.mask, info.channels),
    frames: await reader.length(),
    decode: (position) => reader.blockAt(position),
  };
}
