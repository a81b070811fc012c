import type { DecodedSound, EncodedFile } from 'periphon/sdk';
import { CAF, Chunks } from './chunks.js';
import { readChannelLayout } from './core-audio-layout.js';
import { pcmSound, type PcmFormat } from './pcm.js';

const [IS_FLOAT, IS_LITTLE_ENDIAN] = [1, 2];
/** A count of edits comes before the samples. */
const LEAD_BYTES = 4;

/** Apple's Core Audio Format. */
export async function openCaf(file: EncodedFile): Promise<DecodedSound> {
  const chunks = await new Chunks(file, CAF).scan(8, 'data');
  const description = await chunks.content('desc', 32);
  if (description.length < 32) throw file.damaged('it has no whole desc chunk');
  const codec = description.toString('latin1', 8, 12);
  const [flags, frameBytes, channels] = [12, 16, 24].map((at) => description.readUInt32BE(at));
  const kind = new Map<string, PcmFormat['kind']>([
    ['lpcm', flags & IS_FLOAT ? 'float' : 'integer'],
    ['alaw', 'alaw'],
    ['ulaw', 'mulaw'],
  ]).get(codec);
  if (!kind) throw file.unsupported(`a CAF file compressed as ${JSON.stringify(codec)}`);
  const data = chunks.get('data');
  if (!data) throw file.damaged('it has no data chunk');
  const format: PcmFormat = {
    channels,
    sampleRate: Math.round(description.readDoubleBE(0)),
    kind,
    sampleBytes: frameBytes / channels,
    littleEndian: (flags & IS_LITTLE_ENDIAN) !== 0,
    mayBeUnscaled: true,
  };
  return {
    ...pcmSound(file, format, data.offset + LEAD_BYTES, data.size - LEAD_BYTES),
    ...readChannelLayout(await chunks.content('chan'), channels),
  };
}
