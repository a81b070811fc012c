// Writers of sound files, so that the decoders' tests need no other program.
import { wavBytes } from './show.js';

/** Seeded noise that a file of this depth holds exactly. */
export function noise(frames: number, bits: number, seed = 1) {
  const scale = 2 ** (Math.min(bits, 24) - 1);
  return new Float32Array(frames).map(() => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return (Math.floor((seed / 2 ** 32) * 2 * scale) - scale) / scale;
  });
}

/** Interleaved big-endian integers. */
export function integerBytes(channels: Float32Array[], bits: number) {
  const size = bits / 8;
  const bytes = Buffer.alloc(channels.length * channels[0].length * size);
  channels.forEach((samples, c) =>
    samples.forEach((sample, i) =>
      bytes.writeIntBE(sample * 2 ** (bits - 1), (i * channels.length + c) * size, size),
    ),
  );
  return bytes;
}

/** Big-endian fields, each a value and its width in bits. */
export function fields(...all: [value: number, bits: number][]) {
  const digits = all.map(([value, bits]) => value.toString(2).padStart(bits, '0')).join('');
  return Buffer.from(digits.match(/.{8}/g)!.map((byte) => parseInt(byte, 2)));
}

const join = (...parts: (string | Buffer)[]) =>
  Buffer.concat(parts.map((part) => Buffer.from(part)));

const iffChunk = (id: string, ...parts: (string | Buffer)[]) =>
  join(id, fields([join(...parts).length, 32]), ...parts);

/** With a `compression` it is AIFC, and the samples are left as they are. */
export function aiffBytes(channels: Float32Array[], bits: number, rate: number, compression = '') {
  const exponent = Math.floor(Math.log2(rate));
  const common = fields(
    [channels.length, 16],
    [channels[0].length, 32],
    [bits, 16],
    [16383 + exponent, 16],
    [rate * 2 ** (63 - exponent), 64],
  );
  return iffChunk(
    'FORM',
    compression ? 'AIFC' : 'AIFF',
    iffChunk('COMM', common, compression),
    iffChunk('SSND', Buffer.alloc(8), integerBytes(channels, bits)),
  );
}

/** WAV's big-endian twin. */
export function rifxBytes(channels: Float32Array[], bits: number, rate: number) {
  const frameBytes = (channels.length * bits) / 8;
  const format = fields(
    [1, 16],
    [channels.length, 16],
    [rate, 32],
    [rate * frameBytes, 32],
    [frameBytes, 16],
    [bits, 16],
  );
  const data = iffChunk('data', integerBytes(channels, bits));
  return iffChunk('RIFX', 'WAVE', iffChunk('fmt ', format), data);
}

/** Apple's CAF, with the content of a `chan` chunk if one is given. */
export function cafBytes(channels: Float32Array[], bits: number, rate: number, layout?: Buffer) {
  const chunk = (id: string, ...parts: (string | Buffer)[]) =>
    join(id, fields([join(...parts).length, 64]), ...parts);
  const rateBytes = Buffer.alloc(8);
  rateBytes.writeDoubleBE(rate);
  const count = channels.length;
  const format = fields([0, 32], [(count * bits) / 8, 32], [1, 32], [count, 32], [bits, 32]);
  return join(
    'caff\0\x01\0\0',
    chunk('desc', rateBytes, 'lpcm', format),
    layout ? chunk('chan', layout) : '',
    chunk('data', Buffer.alloc(4), integerBytes(channels, bits)),
  );
}

/** Sony's Wave64, of floats. Its chunks have GUIDs, of which only the first letters matter here. */
export function wave64Bytes(channels: Float32Array[]) {
  const chunk = (id: string, content: Buffer) =>
    join(id, Buffer.alloc(12), fields([24 + content.length, 64]).reverse(), content);
  const wav = wavBytes(channels);
  const [format, data] = [chunk('fmt ', wav.subarray(20, 36)), chunk('data', wav.subarray(44))];
  return chunk('riff', join('wave', Buffer.alloc(12), format, data));
}

/** Sun AU, of 16-bit samples. */
export function auBytes(channels: Float32Array[], rate: number) {
  const data = integerBytes(channels, 16);
  const header = fields([24, 32], [data.length, 32], [3, 32], [rate, 32], [channels.length, 32]);
  return join('.snd', header, data);
}

function withCrc(bytes: Buffer, width: number, polynomial: number) {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte << (width - 8);
    for (let i = 0; i < 8; i++) crc = (crc << 1) ^ (crc >> (width - 1) ? polynomial : 0);
  }
  return join(bytes, fields([crc, width]));
}

/** A stretch of one value is a constant subframe and any other is verbatim, so their sizes differ. */
function subframe(samples: Float32Array, bits: number) {
  const isConstant = samples.every((sample) => sample === samples[0]);
  const stored = isConstant ? samples.subarray(0, 1) : samples;
  return join(Buffer.of(isConstant ? 0 : 2), integerBytes([stored], bits));
}

/** FLAC (RFC 9639) with no prediction and no seek table. */
export function flacBytes(channels: Float32Array[], bits: number, rate: number, block = 4096) {
  const [count, frames] = [channels.length, channels[0].length];
  const info = fields(
    [block, 16],
    [block, 16],
    [0, 48],
    [rate, 20],
    [count - 1, 3],
    [bits - 1, 5],
    [frames, 36],
    [0, 128],
  );
  const packets = Array.from({ length: Math.ceil(frames / block) }, (_, n) => {
    const parts = channels.map((samples) => samples.subarray(n * block, (n + 1) * block));
    // The packet's number is coded as UTF-8, and its size follows in 16 bits.
    const header = join(
      fields([0xfff870, 24], [count - 1, 4], [0, 4]),
      String.fromCodePoint(n),
      fields([parts[0].length - 1, 16]),
    );
    const subframes = parts.map((samples) => subframe(samples, bits));
    return withCrc(join(withCrc(header, 8, 0x107), ...subframes), 16, 0x18005);
  });
  return Buffer.concat([join('fLaC', fields([0x80, 8], [info.length, 24]), info), ...packets]);
}
