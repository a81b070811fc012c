import type { EncodedFile } from 'periphon/sdk';

/** A chunk of a RIFF, IFF, Wave64 or CAF file. */
export interface Chunk {
  readonly id: string;
  /** Where its content starts. */
  readonly offset: number;
  /** Of its content, as its header claims. */
  readonly size: number;
}

/** How a container writes a chunk's header, which always opens with four letters. */
export interface Framing {
  readonly headerBytes: number;
  /** A chunk is padded to a multiple of this. */
  readonly alignment: number;
  sizeIn(header: Buffer): number;
}

export const RIFF: Framing = { headerBytes: 8, alignment: 2, sizeIn: (h) => h.readUInt32LE(4) };
export const IFF: Framing = { headerBytes: 8, alignment: 2, sizeIn: (h) => h.readUInt32BE(4) };
export const WAVE64: Framing = {
  headerBytes: 24,
  alignment: 8,
  sizeIn: (header) => Math.max(0, Number(header.readBigUInt64LE(16)) - 24),
};
export const CAF: Framing = {
  headerBytes: 12,
  alignment: 1,
  sizeIn: (header) => Number(header.readBigUInt64BE(4)),
};

/** Far more than any editor writes, so that a damaged file cannot keep us reading. */
const MAX_CHUNKS = 10_000;
/** Of a chunk that is not the sound. */
const MAX_CONTENT_BYTES = 2 ** 16;
/** So few bytes after the sound are a writer's leavings, which would click if they were played. */
const MAX_LEAVINGS = 512;
/** Some recorders and transfers fill a file's last cluster with zeros. */
const MAX_PADDING = 2 ** 15;
/** What follows the sound even where it was itself cut short. */
const TRAILERS = /^(LIST|list|id3 |ID3|TAG|APET|cue |smpl|bext|iXML|axml|JUNK|_PMX|MARK|INST|APPL)/;

export async function bytesAt(file: EncodedFile, at: number, length: number): Promise<Buffer> {
  const bytes = await file.read(at, length);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The chunks of one file, by id. */
export class Chunks {
  private readonly found = new Map<string, Chunk>();

  constructor(
    private readonly file: EncodedFile,
    private readonly framing: Framing,
  ) {}

  /**
   * Finds the first chunk of each id from byte `at`. `soundId` names the one with the samples,
   * which is given its true size.
   */
  async scan(at: number, soundId: string): Promise<this> {
    for (let i = 0; i < MAX_CHUNKS; i++) {
      let chunk = await this.chunkAt(at);
      if (!chunk) break;
      if (!this.found.has(chunk.id)) {
        if (chunk.id === soundId) chunk = { ...chunk, size: await this.soundSize(chunk) };
        this.found.set(chunk.id, chunk);
      }
      at = await this.after(chunk);
    }
    return this;
  }

  get(id: string): Chunk | undefined {
    return this.found.get(id);
  }

  /** Empty if there is no such chunk. */
  async content(id: string, most = MAX_CONTENT_BYTES): Promise<Buffer> {
    const chunk = this.found.get(id);
    return chunk ? bytesAt(this.file, chunk.offset, Math.min(chunk.size, most)) : Buffer.alloc(0);
  }

  /** Undefined where the bytes do not look like a chunk's header. */
  private async chunkAt(at: number): Promise<Chunk | undefined> {
    const { headerBytes } = this.framing;
    if (at + headerBytes > this.file.size) return undefined;
    const header = await bytesAt(this.file, at, headerBytes);
    const id = header.toString('latin1', 0, 4);
    if (!/^[ -~\xa9]{4}$/.test(id)) return undefined;
    return { id, offset: at + headerBytes, size: this.framing.sizeIn(header) };
  }

  private fits(chunk: Chunk | undefined): chunk is Chunk {
    return chunk !== undefined && chunk.offset + chunk.size <= this.file.size;
  }

  /** Padding should follow a chunk. Some writers leave it out, and some do not zero it. */
  private async after({ offset, size }: Chunk): Promise<number> {
    const { alignment } = this.framing;
    const padding = (alignment - (size % alignment)) % alignment;
    if (padding === 0) return offset + size;
    const unpadded = await this.chunkAt(offset + size);
    const isNext = /^(data|SSND)/.test(unpadded?.id ?? '') || this.fits(unpadded);
    return offset + size + (isNext ? 0 : padding);
  }

  /**
   * A stated size is believed only if the sound really ends there. A writer to a pipe leaves 0 or a
   * huge figure, a recorder that lost power leaves an old one, and one past 4 GB has wrapped.
   */
  private async soundSize(sound: Chunk): Promise<number> {
    const rest = this.file.size - sound.offset;
    const sizes = await this.content('ds64', 16);
    const stated = sizes.length === 16 ? Number(sizes.readBigUInt64LE(8)) : 0;
    const isElsewhere = stated > 0 && sound.size === 0xffffffff;
    for (let size = isElsewhere ? stated : sound.size; size <= rest; size += 2 ** 32) {
      if (await this.endsSound({ ...sound, size })) return size;
    }
    return rest;
  }

  private async endsSound(sound: Chunk): Promise<boolean> {
    const at = await this.after(sound);
    const left = this.file.size - at;
    // An AIFF or CAF chunk holds a few bytes before its first sample.
    const isBlank = sound.size <= 8;
    if (left <= 0 || (!isBlank && left <= MAX_LEAVINGS)) return true;
    if (TRAILERS.test((await bytesAt(this.file, at, 4)).toString('latin1'))) return true;
    const next = await this.chunkAt(at);
    if (this.fits(next)) {
      // In a file of gigabytes, samples often pass for one header, but not for two.
      const then = await this.after(next);
      if (this.file.size - then <= MAX_LEAVINGS || this.fits(await this.chunkAt(then))) return true;
    }
    if (isBlank || left > MAX_PADDING) return false;
    return (await bytesAt(this.file, at, left)).every((byte) => byte === 0);
  }
}
