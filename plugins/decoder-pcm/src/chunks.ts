import type { EncodedFile } from 'periphon/sdk';

/** A chunk of a RIFF or IFF file. */
export interface Chunk {
  readonly id: string;
  /** Where its content starts. */
  readonly offset: number;
  /** As its header claims. */
  readonly size: number;
}

/** Far more than any editor writes, so that a damaged file cannot keep us reading. */
const MAX_CHUNKS = 10_000;

export async function bytesAt(file: EncodedFile, at: number, length: number): Promise<Buffer> {
  const bytes = await file.read(at, length);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Undefined where the bytes do not look like a chunk's header. */
export async function chunkAt(
  file: EncodedFile,
  at: number,
  littleEndian: boolean,
): Promise<Chunk | undefined> {
  const header = await bytesAt(file, at, 8);
  const id = header.toString('latin1', 0, 4);
  if (header.length < 8 || !/^[ -~]{4}$/.test(id)) return undefined;
  return {
    id,
    offset: at + 8,
    size: littleEndian ? header.readUInt32LE(4) : header.readUInt32BE(4),
  };
}

/** The first chunk of each id, from byte `at` until all of `wanted` have been seen. */
export async function findChunks(
  file: EncodedFile,
  at: number,
  littleEndian: boolean,
  wanted: readonly string[],
): Promise<Map<string, Chunk>> {
  const found = new Map<string, Chunk>();
  for (let i = 0; i < MAX_CHUNKS && !wanted.every((id) => found.has(id)); i++) {
    const chunk = await chunkAt(file, at, littleEndian);
    if (!chunk) break;
    if (!found.has(chunk.id)) found.set(chunk.id, chunk);
    at = chunk.offset + chunk.size;
    if (chunk.size % 2 === 1) {
      // A pad byte should follow. Some writers leave it out, and some do not zero it.
      const unpadded = await chunkAt(file, at, littleEndian);
      const fits = unpadded && unpadded.offset + unpadded.size <= file.size;
      if (!unpadded || !(fits || wanted.includes(unpadded.id))) at++;
    }
  }
  return found;
}

/**
 * The true length of the chunk that holds the samples. A program that writes to a pipe cannot go
 * back to fill it in, and leaves 0 or a figure near 2 or 4 GB: the samples then run to the end.
 */
export async function soundLength(
  file: EncodedFile,
  { offset, size }: Chunk,
  littleEndian: boolean,
): Promise<number> {
  const placeholder = size === 0 || (size < 2 ** 32 && size % 2 ** 31 >= 0x7e000000);
  if (!placeholder) return size;
  const next = await chunkAt(file, offset + size + (size % 2), littleEndian);
  return next && next.offset + next.size <= file.size ? size : file.size - offset;
}
