import type { Frames, Hertz } from '../../sdk/index.js';

export interface WavFormat {
  readonly channels: number;
  readonly sampleRate: Hertz;
}

/** The same for WAV and RF64, and a multiple of 8 so that a mapped file's samples are aligned. */
export const HEADER_BYTES = 104;

const UNKNOWN = 0xffffffff;
const FORMAT_CHUNK = [48, 74] as const;

/**
 * The header of a float32 file. A JUNK chunk keeps the place of RF64's 64-bit sizes (EBU Tech 3306),
 * so a file changes form without moving its samples. With no `frames`, it opens an endless stream.
 *
 * The format is plain IEEE float for any number of channels, as sox writes it: the outputs are no
 * speaker positions that an extensible header's mask could name.
 */
export function wavHeader({ channels, sampleRate }: WavFormat, frames?: Frames): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  const chunk = (at: number, id: string, size: number): void => {
    header.write(id, at, 'latin1');
    header.writeUInt32LE(size, at + 4);
  };
  const dataBytes = (frames ?? 0) * channels * 4;
  const riffBytes = HEADER_BYTES - 8 + dataBytes;
  const isLong = riffBytes >= UNKNOWN;
  const short = (size: number): number => (isLong || frames === undefined ? UNKNOWN : size);

  chunk(0, isLong ? 'RF64' : 'RIFF', short(riffBytes));
  header.write('WAVE', 8, 'latin1');
  chunk(12, isLong ? 'ds64' : 'JUNK', 28);
  if (isLong) {
    [riffBytes, dataBytes, frames ?? 0].forEach((size, i) =>
      header.writeBigUInt64LE(BigInt(size), 20 + 8 * i),
    );
  }
  chunk(48, 'fmt ', 18);
  header.writeUInt16LE(3, 56);
  header.writeUInt16LE(channels, 58);
  header.writeUInt32LE(sampleRate, 60);
  header.writeUInt32LE(Math.min(sampleRate * channels * 4, UNKNOWN), 64);
  header.writeUInt16LE(channels * 4, 68);
  header.writeUInt16LE(32, 70);
  chunk(74, 'fact', 4);
  header.writeUInt32LE(short(frames ?? 0), 82);
  chunk(86, 'JUNK', 2);
  chunk(96, 'data', short(dataBytes));
  return header;
}

/** Whether `wavHeader` made these bytes for this format. */
export function isHeaderFor(format: WavFormat, bytes: Buffer): boolean {
  const own = wavHeader(format);
  return (
    bytes.subarray(...FORMAT_CHUNK).equals(own.subarray(...FORMAT_CHUNK)) &&
    bytes.toString('latin1', HEADER_BYTES - 8, HEADER_BYTES - 4) === 'data'
  );
}
