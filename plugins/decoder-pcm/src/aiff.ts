import type { DecodedSound, EncodedFile, SoundLoop } from 'periphon/sdk';
import { bytesAt, Chunks, IFF } from './chunks.js';
import { readChannelLayout } from './core-audio-layout.js';
import { pcmSound, type PcmFormat } from './pcm.js';

/** A writer may fill up the last block of the samples, whose size is at most this. */
const MAX_BLOCK_BYTES = 4096;

/** AIFC's compression types that are plain samples, as changes to AIFF's big-endian integers. */
const ENCODINGS = new Map<string, Partial<PcmFormat>>([
  ['none', {}],
  ['twos', {}],
  ['sowt', { littleEndian: true }],
  ['raw ', { kind: 'unsigned' }],
  ['in24', { sampleBytes: 3 }],
  ['in32', { sampleBytes: 4 }],
  ['42ni', { sampleBytes: 3, littleEndian: true }],
  // libsndfile's spelling of the same.
  ['42n1', { sampleBytes: 3, littleEndian: true }],
  ['23ni', { sampleBytes: 4, littleEndian: true }],
  ['fl32', { kind: 'float', sampleBytes: 4 }],
  ['fl64', { kind: 'float', sampleBytes: 8 }],
  ['alaw', { kind: 'alaw', sampleBytes: 1 }],
  ['ulaw', { kind: 'mulaw', sampleBytes: 1 }],
]);

/** A positive 80-bit IEEE 754 number. */
function readExtended(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64BE(at + 2)) * 2 ** (bytes.readUInt16BE(at) - 16383 - 63);
}

/** An instrument's sustain and release loops, which name their ends by markers. */
function readLoops(instrument: Buffer, markers: Buffer): SoundLoop[] {
  const places = new Map<number, number>();
  // Each marker ends in a name, with a byte for its length and padded to an even size.
  for (let at = 2; at + 7 <= markers.length; at += 8 + (markers[at + 6] & ~1)) {
    places.set(markers.readUInt16BE(at), markers.readUInt32BE(at + 2));
  }
  return (instrument.length < 20 ? [] : [8, 14]).flatMap((at) => {
    const [start, end] = [2, 4].map((field) => places.get(instrument.readUInt16BE(at + field)));
    const isOn = instrument.readUInt16BE(at) !== 0;
    return isOn && start !== undefined && end !== undefined ? [{ start, end }] : [];
  });
}

/** AIFF and AIFC. */
export async function openAiff(file: EncodedFile): Promise<DecodedSound> {
  const isAifc = (await bytesAt(file, 8, 4)).toString('latin1') === 'AIFC';
  const chunks = await new Chunks(file, IFF).scan(12, 'SSND');
  const [common, sound] = [await chunks.content('COMM', 22), chunks.get('SSND')];
  if (common.length < 18) throw file.damaged('it has no whole COMM chunk');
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
  const stored = sound.size - skipped;
  const declared = common.readUInt32BE(2) * format.channels * format.sampleBytes;
  const isCounted = declared > 0 && declared <= stored && stored - declared < MAX_BLOCK_BYTES;
  return {
    ...pcmSound(file, format, sound.offset + skipped, isCounted ? declared : stored),
    ...readChannelLayout(await chunks.content('CHAN'), format.channels),
    loops: readLoops(await chunks.content('INST'), await chunks.content('MARK')),
  };
}
