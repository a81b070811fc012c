import { clamp, type Frames, type Hertz } from '../../sdk/index.js';
import { BlockCache } from './block-cache.js';
import type { ByteFile } from './byte-file.js';
import { checkFormat, type Track } from './track.js';

/** Fills `out` with every sample from byte `at` that lies `step` bytes after the last. */
type Decoder = (
  view: DataView,
  at: number,
  step: number,
  out: Float32Array,
  little: boolean,
) => void;

function finite(sample: number): number {
  return Number.isFinite(Math.fround(sample)) ? sample : 0;
}

function int24(view: DataView, at: number, littleEndian: boolean): number {
  return littleEndian
    ? (view.getInt8(at + 2) << 16) | view.getUint16(at, true)
    : (view.getInt8(at) << 16) | view.getUint16(at + 1);
}

/**
 * By kind and bytes. A depth such as 20 bits fills its bytes from the top, so it needs no entry.
 * Each has its own loop, since one shared loop would box every sample that it was handed.
 */
const DECODERS: Readonly<Record<string, Decoder | undefined>> = {
  unsigned1(view, at, step, out) {
    for (let i = 0; i < out.length; i++, at += step) out[i] = (view.getUint8(at) - 128) / 2 ** 7;
  },
  integer1(view, at, step, out) {
    for (let i = 0; i < out.length; i++, at += step) out[i] = view.getInt8(at) / 2 ** 7;
  },
  integer2(view, at, step, out, little) {
    for (let i = 0; i < out.length; i++, at += step) out[i] = view.getInt16(at, little) / 2 ** 15;
  },
  integer3(view, at, step, out, little) {
    for (let i = 0; i < out.length; i++, at += step) out[i] = int24(view, at, little) / 2 ** 23;
  },
  integer4(view, at, step, out, little) {
    for (let i = 0; i < out.length; i++, at += step) out[i] = view.getInt32(at, little) / 2 ** 31;
  },
  float4(view, at, step, out, little) {
    for (let i = 0; i < out.length; i++, at += step) out[i] = finite(view.getFloat32(at, little));
  },
  float8(view, at, step, out, little) {
    for (let i = 0; i < out.length; i++, at += step) out[i] = finite(view.getFloat64(at, little));
  },
};

export interface PcmFormat {
  readonly channels: number;
  readonly sampleRate: Hertz;
  readonly kind: 'integer' | 'unsigned' | 'float';
  readonly sampleBytes: number;
  readonly littleEndian: boolean;
}

const CACHE_BYTES = 16 * 2 ** 20;

/** Interleaved samples, from byte `offset` for `length` bytes or as far as the file goes. */
export function pcmTrack(file: ByteFile, format: PcmFormat, offset: number, length: number): Track {
  const { channels, sampleRate, kind, sampleBytes, littleEndian } = format;
  checkFormat(file, channels, sampleRate);
  const decode = DECODERS[`${kind}${sampleBytes}`];
  if (!decode) throw file.unsupported(`a file of ${8 * sampleBytes}-bit ${kind} samples`);

  const frameBytes = channels * sampleBytes;
  const frames = Math.floor(Math.max(0, Math.min(length, file.size - offset)) / frameBytes);
  const blockFrames: Frames = frameBytes <= 4 ? 8192 : 4096;
  const capacity = clamp(Math.floor(CACHE_BYTES / (blockFrames * frameBytes)), 3, 8);
  // Blocks stay as bytes, so the channels that no source plays are never decoded.
  const { read } = new BlockCache(capacity, async (position) => {
    const start = position - (position % blockFrames);
    const end = Math.min(start + blockFrames, frames);
    const bytes = await file.read(offset + start * frameBytes, (end - start) * frameBytes);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const copy = (channel: number, from: Frames, out: Float32Array): void =>
      decode(view, from * frameBytes + channel * sampleBytes, frameBytes, out, littleEndian);
    return { start, end, copy };
  });
  return { channels, frames, sampleRate, read };
}
