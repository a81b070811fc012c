import type { DecodedSound, EncodedFile } from 'periphon/sdk';
import { bytesAt, findChunks, soundLength } from './chunks.js';
import { pcmSound, type PcmFormat } from './pcm.js';

const INTEGER = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
const CODECS = new Map([
  [0x02, 'ADPCM'],
  [0x06, 'A-law'],
  [0x07, 'mu-law'],
  [0x11, 'ADPCM'],
  [0x31, 'GSM'],
  [0x50, 'MPEG'],
  [0x55, 'MP3'],
]);

function readFormat(file: EncodedFile, bytes: Buffer, littleEndian: boolean): PcmFormat {
  if (bytes.length < 14) throw file.damaged('its format chunk is cut short');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (at: number): number => view.getUint16(at, littleEndian);
  // The GUID of an extensible file, ambisonic ones included, opens with the plain tag.
  const tag = word(0) === EXTENSIBLE && bytes.length >= 26 ? word(24) : word(0);
  if (tag !== INTEGER && tag !== FLOAT) {
    throw file.unsupported(`a WAV file compressed as ${CODECS.get(tag) ?? `format ${tag}`}`);
  }
  const channels = word(2);
  const needed = Math.ceil((bytes.length >= 16 ? word(14) : 0) / 8);
  const stored = word(12) / channels;
  const sampleBytes = Number.isInteger(stored) ? Math.max(stored, needed) : needed;
  const kind = tag === FLOAT ? 'float' : sampleBytes === 1 ? 'unsigned' : 'integer';
  return { channels, sampleRate: view.getUint32(4, littleEndian), kind, sampleBytes, littleEndian };
}

/** RIFF, its big-endian twin RIFX, and RF64 and BW64 (EBU Tech 3306). */
export async function openWav(file: EncodedFile): Promise<DecodedSound> {
  const littleEndian = (await bytesAt(file, 0, 4)).toString('latin1') !== 'RIFX';
  const chunks = await findChunks(file, 12, littleEndian, ['fmt ', 'data']);
  const [fmt, data, ds64] = ['fmt ', 'data', 'ds64'].map((id) => chunks.get(id));
  if (!fmt) throw file.damaged('it has no format chunk');
  const format = readFormat(
    file,
    await bytesAt(file, fmt.offset, Math.min(fmt.size, 40)),
    littleEndian,
  );
  if (!data) throw file.damaged('it has no data chunk');

  let { size } = data;
  if (ds64 && ds64.size >= 16 && size === 0xffffffff) {
    const sizes = await bytesAt(file, ds64.offset, 16);
    if (sizes.length === 16) size = Number(sizes.readBigUInt64LE(8));
  }
  const length = await soundLength(file, { ...data, size }, littleEndian);
  return pcmSound(file, format, data.offset, length);
}
