import type { DecodedSound, EncodedFile } from 'periphon/sdk';
import { bytesAt, findChunks, soundLength } from './chunks.js';
import { pcmSound, type PcmFormat } from './pcm.js';

/** AIFC's compression types that are plain samples, as changes to AIFF's big-endian integers. */
const ENCODINGS = new Map<string, Partial<PcmFormat>>([
  ['none', {}],
  ['twos', {}],
  ['sowt', { littleEndian: true }],
  ['raw ', { kind: 'unsigned' }],
  ['in24', { sampleBytes: 3 }],
  ['in32', { sampleBytes: 4 }],
  ['42ni', { sampleBytes: 3, littleEndian: true }],
  ['23ni', { sampleBytes: 4, littleEndian: true }],
  ['fl32', { kind: 'float', sampleBytes: 4 }],
  ['fl64', { kind: 'float', sampleBytes: 8 }],
]);

/** A positive 80-bit IEEE 754 number. */
function readExtended(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64BE(at + 2)) * 2 ** (bytes.readUInt16BE(at) - 16383 - 63);
}

/** AIFF and AIFC. */
export async function openAiff(file: EncodedFile): Promise<DecodedSound> {
  const isAifc = (await bytesAt(file, 8, 4)).toString('latin1') === 'AIFC';
  const chunks = await findChunks(file, 12, false, ['COMM', 'SSND']);
  const [comm, sound] = [chunks.get('COMM'), chunks.get('SSND')];
  const common = comm && (await bytesAt(file, comm.offset, Math.min(comm.size, 22)));
  if (!common || common.length < 18) throw file.damaged('it has no whole COMM chunk');
  const type = isAifc && common.length === 22 ? common.toString('latin1', 18) : 'NONE';
  const encoding = ENCODINGS.get(type.toLowerCase());
  if (!encoding) throw file.unsupported(`an AIFC file compressed as ${JSON.stringify(type)}`);
  const format: PcmFormat = {
    channels: common.readUInt16BE(0),
    sampleRate: Math.round(readExtended(common, 8)),
    kind: 'integer',
    sampleBytes: Math.ceil(common.readUInt16BE(6) / 8),
    littleEndian: false,
    ...encoding,
  };

  const lead = sound && (await bytesAt(file, sound.offset, 4));
  if (!sound || lead?.length !== 4) throw file.damaged('it has no SSND chunk');
  const skipped = 8 + lead.readUInt32BE(0);
  const stored = (await soundLength(file, sound, false)) - skipped;
  const declared = common.readUInt32BE(2) * format.channels * format.sampleBytes;
  return pcmSound(file, format, sound.offset + skipped, Math.min(stored, declared || Infinity));
}
