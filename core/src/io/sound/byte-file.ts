import { fstatSync, type Stats } from 'node:fs';
import fs, { type FileHandle } from 'node:fs/promises';
import { getSystemErrorMap } from 'node:util';
import { UserError, type EncodedFile } from '../../sdk/index.js';

/** The system's words for a failed call, such as "no space left on device". */
export function systemReason(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}

function cannotRead(label: string, reason: string): UserError {
  return new UserError(`cannot read ${label}: ${reason}`, 'Check its name, disk and permissions.');
}

/** Read at once and kept, since a header is read in many small parts. */
const HEAD_BYTES = 4096;
/** Kept of the latest read, to tell a file that was only touched from one that was written over. */
const WITNESS_BYTES = 1024;
const RELOAD = 'Reload its project to play what is there now.';

/** The file is whole, but of a kind that the decoder does not read. */
export class Unsupported extends UserError {
  constructor(
    label: string,
    /** Such as "an AAC file". */
    readonly what: string,
  ) {
    super(
      `${label} is ${what}, which Periphon does not play`,
      `Convert it to plain WAV, AIFF or FLAC, for example: ffmpeg -i "${label}" -c:a pcm_s24le converted.wav`,
    );
  }
}

/** Bytes as they were, and their place among all of the file's. */
interface Seen {
  readonly at: number;
  readonly bytes: Buffer;
}

/** A file that is read by position. Its faults are `UserError`s. */
export class ByteFile implements EncodedFile {
  /** The bytes of tags before position 0. */
  private skipped = 0;
  private head: Seen = { at: 0, bytes: Buffer.alloc(0) };
  /** The last read that is known to be of the file as it was opened, and the one after it. */
  private witness = this.head;
  private latest = this.head;
  private readonly length: number;

  private constructor(
    private readonly handle: FileHandle,
    private stats: Stats,
    readonly path: string,
    readonly label: string,
  ) {
    this.length = stats.size;
  }

  static async open(path: string, label: string): Promise<ByteFile> {
    let file: ByteFile;
    try {
      // Asked first, since opening a pipe would wait for its writer.
      const stats = await fs.stat(path);
      if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'not a file');
      file = new ByteFile(await fs.open(path), stats, path, label);
    } catch (error) {
      throw cannotRead(label, systemReason(error));
    }
    try {
      await file.skipTags();
      return file;
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  get size(): number {
    return Math.max(0, this.length - this.skipped);
  }

  async read(position: number, length: number): Promise<Buffer> {
    const size = Math.max(0, Math.min(length, this.size - position));
    if (position + size <= this.head.bytes.length) {
      return Buffer.from(this.head.bytes.subarray(position, position + size));
    }
    const at = this.skipped + position;
    const bytes = await this.readDisk(at, size);
    if (bytes.length < size) throw this.changed('was cut short');
    if (size > 0) this.latest = { at, bytes: Buffer.from(bytes.subarray(0, WITNESS_BYTES)) };
    return bytes;
  }

  /**
   * Throws if the file was written over since it was opened. Its new bytes would be decoded by the
   * old header, as noise. A write is stamped before it can be read, so call this after reading.
   */
  async assertUnchanged(): Promise<void> {
    const now = fstatSync(this.handle.fd);
    if (now.mtimeMs !== this.stats.mtimeMs || now.size !== this.stats.size) {
      // A backup may only touch it, and a recorder may only add to it.
      if (now.size === 0) throw this.changed('was emptied, or is being written over,');
      if (!(await this.stillHolds(this.head)) || !(await this.stillHolds(this.witness))) {
        throw this.changed('was written over');
      }
      if (now.size < this.length) throw this.changed('was cut short');
      this.stats = now;
    }
    this.witness = this.latest;
  }

  /** Set if its name now leads to another file, or to none. What was opened can still be read. */
  async displacement(): Promise<'replaced' | 'removed' | undefined> {
    try {
      return (await fs.stat(this.path)).ino === this.stats.ino ? undefined : 'replaced';
    } catch (error) {
      return (error as NodeJS.ErrnoException).code === 'ENOENT' ? 'removed' : undefined;
    }
  }

  /** `how` is such as "was removed". */
  changed(how: string, outcome = 'is silent'): UserError {
    return new UserError(`${this.label} ${how} while it was in use, and ${outcome}`, RELOAD);
  }

  close(): Promise<void> {
    return this.handle.close();
  }

  damaged(cause: string): UserError {
    return new UserError(`${this.label} is damaged: ${cause}`, 'Copy or export it again.');
  }

  empty(): UserError {
    return new UserError(`${this.label} holds no sound`, 'Copy or export it again.');
  }

  unsupported(what: string): UserError {
    return new Unsupported(this.label, what);
  }

  /** Fewer bytes if the file has become shorter. */
  private async readDisk(at: number, length: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(length);
    try {
      for (let done = 0; done < length;) {
        const { bytesRead } = await this.handle.read(bytes, done, length - done, at + done);
        if (bytesRead === 0) return bytes.subarray(0, done);
        done += bytesRead;
      }
    } catch (error) {
      throw cannotRead(this.label, systemReason(error));
    }
    return bytes;
  }

  /** As far as the file still goes. */
  private async stillHolds({ at, bytes }: Seen): Promise<boolean> {
    const now = await this.readDisk(at, bytes.length);
    return now.equals(bytes.subarray(0, now.length));
  }

  /** Taggers put ID3v2 in front of any format. */
  private async skipTags(): Promise<void> {
    for (let tags = 0; ; tags++) {
      const bytes = await this.readDisk(this.skipped, Math.min(HEAD_BYTES, this.size));
      this.head = { at: this.skipped, bytes };
      if (tags === 16 || bytes.length < 10 || bytes.toString('latin1', 0, 3) !== 'ID3') return;
      const size = bytes.subarray(6, 10).reduce((sum, byte) => sum * 128 + (byte & 0x7f), 0);
      const footer = bytes[5] & 0x10 ? 10 : 0;
      this.skipped += 10 + size + footer;
    }
  }
}
