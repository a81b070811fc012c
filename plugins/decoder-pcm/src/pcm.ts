import type { DecodedBlock, DecodedSound, EncodedFile, Frames, Hertz } from 'periphon/sdk';

/** Fills `out` with every sample from byte `at` that lies `step` bytes after the last. */
type Unpacker = (
  view: DataView,
  at: number,
  step: number,
  out: Float32Array,
  little: boolean,
) => void;

function int24(view: DataView, at: number, littleEndian: boolean): number {
  return littleEndian
    ? (view.getInt8(at + 2) << 16) | view.getUint16(at, true)
    : (view.getInt8(at) << 16) | view.getUint16(at + 1);
}

/** The 256 values of a G.711 byte, from its bits without their sign, as 16-bit samples. */
function companded(invert: number, expand: (segment: number, step: number) => number): Unpacker {
  const table = new Float32Array(256).map((_, byte) => {
    const bits = byte ^ invert;
    return ((byte & 0x80 ? 1 : -1) * expand((bits >> 4) & 7, bits & 15)) / 2 ** 15;
  });
  return (view, at, step, out) => {
    for (let i = 0; i < out.length; i++, at += step) out[i] = table[view.getUint8(at)];
  };
}

/**
 * By kind and bytes. A depth such as 20 bits fills its bytes from the top, so it needs no entry.
 * Each has its own loop, since one shared loop would box every sample that it was handed.
 */
const UNPACKERS: Readonly<Record<string, Unpacker | undefined>> = {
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
    // One read of four bytes is faster than two smaller ones. The last sample may lack the fourth.
    const last = out.length - 1;
    const spare = little ? 8 : 0;
    for (let i = 0; i < last; i++, at += step)
      out[i] = ((view.getInt32(at, little) << spare) >> 8) / 2 ** 23;
    if (last >= 0) out[last] = int24(view, at, little) / 2 ** 23;
  },
  integer4(view, at, step, out, little) {
    for (let i = 0; i < out.length; i++, at += step) out[i] = view.getInt32(at, little) / 2 ** 31;
  },
  integer8(view, at, step, out, little) {
    const [high, low] = little ? [4, 0] : [0, 4];
    for (let i = 0; i < out.length; i++, at += step) {
      out[i] =
        view.getInt32(at + high, little) / 2 ** 31 + view.getUint32(at + low, little) / 2 ** 63;
    }
  },
  alaw1: companded(0x55, (segment, step) =>
    segment === 0 ? 16 * step + 8 : (16 * step + 264) << (segment - 1),
  ),
  mulaw1: companded(0xff, (segment, step) => ((8 * step + 132) << segment) - 132),
  float4(view, at, step, out, little) {
    for (let i = 0; i < out.length; i++, at += step) out[i] = view.getFloat32(at, little);
  },
  float8(view, at, step, out, little) {
    for (let i = 0; i < out.length; i++, at += step) out[i] = view.getFloat64(at, little);
  },
};

export interface PcmFormat {
  readonly channels: number;
  readonly sampleRate: Hertz;
  readonly kind: 'integer' | 'unsigned' | 'float' | 'alaw' | 'mulaw';
  readonly sampleBytes: number;
  readonly littleEndian: boolean;
  /** In some containers, sox writes 64-bit floats at the scale of its 32-bit integers. */
  readonly mayBeUnscaled?: boolean;
}

/** Such samples are whole numbers, and would be 187 dB too loud. */
function rescaleDoubles(view: DataView, little: boolean): void {
  let isLoud = false;
  for (let at = 0; at < view.byteLength; at += 8) {
    const sample = view.getFloat64(at, little);
    if (!Number.isInteger(sample)) return;
    isLoud ||= Math.abs(sample) > 1;
  }
  for (let at = 0; isLoud && at < view.byteLength; at += 8) {
    view.setFloat64(at, view.getFloat64(at, little) / 2 ** 31, little);
  }
}

/** Interleaved samples, from byte `offset` for `length` bytes or as far as the file goes. */
export function pcmSound(
  file: EncodedFile,
  format: PcmFormat,
  offset: number,
  length: number,
): DecodedSound {
  const { channels, sampleRate, kind, sampleBytes, littleEndian } = format;
  if (channels === 0) throw file.damaged('its header gives it 0 channels');
  const unpack = UNPACKERS[`${kind}${sampleBytes}`];
  if (!unpack) throw file.unsupported(`a file of ${8 * sampleBytes}-bit ${kind} samples`);

  const frameBytes = channels * sampleBytes;
  const frames = Math.floor(Math.max(0, Math.min(length, file.size - offset)) / frameBytes);
  const blockFrames: Frames = frameBytes <= 4 ? 8192 : 4096;
  // Blocks stay as bytes, so the channels that no source plays are never decoded.
  const decode = async (position: Frames): Promise<DecodedBlock> => {
    const start = position - (position % blockFrames);
    const end = Math.min(start + blockFrames, frames);
    const bytes = await file.read(offset + start * frameBytes, (end - start) * frameBytes);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    if (format.mayBeUnscaled && unpack === UNPACKERS.float8) rescaleDoubles(view, littleEndian);
    const copy = (channel: number, from: Frames, out: Float32Array): void =>
      unpack(view, from * frameBytes + channel * sampleBytes, frameBytes, out, littleEndian);
    return { start, end, copy };
  };
  return { channels, frames, sampleRate, decode };
}
