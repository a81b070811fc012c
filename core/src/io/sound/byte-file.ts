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

/** A file that is read by position. Its faults are `UserError`s. */
export class ByteFile implements EncodedFile {
  /** The bytes of tags before position 0. */
  private skipped = 0;

  private constructor(
    private readonly handle: FileHandle,
    private readonly length: number,
    readonly path: string,
    readonly label: string,
  ) {}

  static async open(path: string, label: string): Promise<ByteFile> {
    let file: ByteFile;
    try {
      // Asked first, since opening a pipe would wait for its writer.
      const stats = await fs.stat(path);
      if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'not a file');
      file = new ByteFile(await fs.open(path), stats.size, path, label);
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
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, this.size - position)));
    const from = this.skipped + position;
    try {
      for (let at = 0; at < bytes.length;) {
        const { bytesRead } = await this.handle.read(bytes, at, bytes.length - at, from + at);
        if (bytesRead === 0) throw new Error('it has become shorter since it was opened');
        at += bytesRead;
      }
    } catch (error) {
      throw cannotRead(this.label, systemReason(error));
    }
    return bytes;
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
    return new UserError(
      `${this.label} is ${what}, which Periphon does not play`,
      `Convert it to plain WAV, AIFF or FLAC, for example: ffmpeg -i "${this.label}" -c:a pcm_s24le converted.wav`,
    );
  }

  /** Taggers put ID3v2 in front of any format. */
  private async skipTags(): Promise<void> {
    for (let tags = 0; tags < 16; tags++) {
      const tag = await this.read(0, 10);
      if (tag.length < 10 || tag.toString('latin1', 0, 3) !== 'ID3') break;
      const size = tag.subarray(6).reduce((sum, byte) => sum * 128 + (byte & 0x7f), 0);
      const footer = tag[5] & 0x10 ? 10 : 0;
      this.skipped += 10 + size + footer;
    }
  }
}
