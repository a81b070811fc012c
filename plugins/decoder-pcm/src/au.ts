import type { DecodedSound, EncodedFile } from 'periphon/sdk';
import { bytesAt } from './chunks.js';
import { pcmSound, type PcmFormat } from './pcm.js';

const HEADER_BYTES = 24;
const ENCODINGS = new Map<number, Pick<PcmFormat, 'kind' | 'sampleBytes'>>([
  [1, { kind: 'mulaw', sampleBytes: 1 }],
  [2, { kind: 'integer', sampleBytes: 1 }],
  [3, { kind: 'integer', sampleBytes: 2 }],
  [4, { kind: 'integer', sampleBytes: 3 }],
  [5, { kind: 'integer', sampleBytes: 4 }],
  [6, { kind: 'float', sampleBytes: 4 }],
  [7, { kind: 'float', sampleBytes: 8 }],
  [27, { kind: 'alaw', sampleBytes: 1 }],
]);

/** Sun's AU, in either byte order. Nothing follows its samples, so its stated size is not needed. */
export async function openAu(file: EncodedFile): Promise<DecodedSound> {
  const header = await bytesAt(file, 0, HEADER_BYTES);
  if (header.length < HEADER_BYTES) throw file.damaged('its header is cut short');
  const littleEndian = header.toString('latin1', 0, 4) !== '.snd';
  const [offset, code, sampleRate, channels] = [4, 12, 16, 20].map((at) =>
    littleEndian ? header.readUInt32LE(at) : header.readUInt32BE(at),
  );
  const encoding = ENCODINGS.get(code);
  if (!encoding) throw file.unsupported(`an AU file compressed as encoding ${code}`);
  const format = { channels, sampleRate, littleEndian, ...encoding };
  return pcmSound(file, format, Math.max(offset, HEADER_BYTES), Infinity);
}
