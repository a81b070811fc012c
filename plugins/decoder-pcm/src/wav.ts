import { channelSpeakers } from 'periphon/sdk';
import type { DecodedSound, EncodedFile, SoundInfo, SoundLoop } from 'periphon/sdk';
import { bytesAt, Chunks, IFF, RIFF, WAVE64, type Chunk } from './chunks.js';
import { pcmSound, type PcmFormat } from './pcm.js';

const EXTENSIBLE = 0xfffe;
const KINDS = new Map<number, PcmFormat['kind']>([
  [0x01, 'integer'],
  [0x03, 'float'],
  [0x06, 'alaw'],
  [0x07, 'mulaw'],
]);
const CODECS = new Map([
  [0x02, 'ADPCM'],
  [0x11, 'ADPCM'],
  [0x31, 'GSM'],
  [0x50, 'MPEG'],
  [0x55, 'MP3'],
]);
/** The end of the format GUID of an .amb file, which is the same in either byte order. */
const B_FORMAT = '8644c8c1ca000000';

const viewOf = (bytes: Buffer): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

function readFormat(
  file: EncodedFile,
  bytes: Buffer,
  littleEndian: boolean,
): PcmFormat & Pick<SoundInfo, 'speakers' | 'bFormat'> {
  if (bytes.length < 14) throw file.damaged('its format chunk is cut short');
  const view = viewOf(bytes);
  const word = (at: number): number => view.getUint16(at, littleEndian);
  const isExtensible = word(0) === EXTENSIBLE && bytes.length >= 28;
  // Its GUID opens with the plain tag, which big-endian writers put in either half of 32 bits.
  const tag = isExtensible ? word(24) || word(26) : word(0);
  const kind = KINDS.get(tag);
  if (!kind) {
    throw file.unsupported(`a WAV file compressed as ${CODECS.get(tag) ?? `format ${tag}`}`);
  }
  const channels = word(2);
  const needed = Math.ceil((bytes.length >= 16 ? word(14) : 0) / 8);
  const stored = word(12) / channels;
  const sampleBytes = Number.isInteger(stored) ? Math.max(stored, needed) : needed;
  return {
    channels,
    sampleRate: view.getUint32(4, littleEndian),
    kind: kind === 'integer' && sampleBytes === 1 ? 'unsigned' : kind,
    sampleBytes,
    littleEndian,
    speakers: channelSpeakers(isExtensible ? view.getUint32(20, littleEndian) : 0, channels),
    bFormat: isExtensible && bytes.toString('hex', 32, 40) === B_FORMAT ? 'fuma' : undefined,
  };
}

/** A `smpl` chunk's loops. One that goes back and forth, or backward, is played forward. */
function readLoops(bytes: Buffer, littleEndian: boolean): SoundLoop[] {
  if (bytes.length < 36) return [];
  const field = (at: number): number => viewOf(bytes).getUint32(at, littleEndian);
  const length = Math.min(field(28), Math.floor((bytes.length - 36) / 24));
  return Array.from({ length }, (_, i) => {
    const [start, last, count] = [8, 12, 20].map((at) => field(36 + 24 * i + at));
    return { start, end: last + 1, ...(count > 0 && { count }) };
  });
}

/** ffmpeg counts the zeros that pad a Wave64 chunk as its content. */
async function withoutPadding(
  file: EncodedFile,
  chunks: Chunks,
  { offset, size }: Chunk,
  { kind, channels, sampleBytes }: PcmFormat,
): Promise<number> {
  const least = Math.max(0, size - WAVE64.alignment + 1);
  const fact = await chunks.content('fact', 8);
  const counted = fact.length === 8 ? Number(fact.readBigUInt64LE()) * channels * sampleBytes : -1;
  if (counted >= least && counted <= size) return counted;
  // With no count they cannot be told from silence, but as unsigned samples they would click.
  if (kind !== 'unsigned') return size;
  return least + (await bytesAt(file, offset + least, size - least)).findLastIndex(Boolean) + 1;
}

/** RIFF, its big-endian twin RIFX, RF64 and BW64 (EBU Tech 3306), and Sony's Wave64. */
export async function openWav(file: EncodedFile): Promise<DecodedSound> {
  const magic = (await bytesAt(file, 0, 4)).toString('latin1');
  const [isWave64, littleEndian] = [magic === 'riff', magic !== 'RIFX'];
  const framing = isWave64 ? WAVE64 : littleEndian ? RIFF : IFF;
  const chunks = await new Chunks(file, framing).scan(isWave64 ? 40 : 12, 'data');
  if (!chunks.get('fmt ')) throw file.damaged('it has no format chunk');
  const format = readFormat(file, await chunks.content('fmt ', 40), littleEndian);
  const data = chunks.get('data');
  if (!data) throw file.damaged('it has no data chunk');

  const size = isWave64 ? await withoutPadding(file, chunks, data, format) : data.size;
  const { speakers, bFormat } = format;
  const loops = readLoops(await chunks.content('smpl'), littleEndian);
  return {
    ...pcmSound(file, { ...format, mayBeUnscaled: isWave64 }, data.offset, size),
    speakers,
    bFormat,
    loops,
  };
}
