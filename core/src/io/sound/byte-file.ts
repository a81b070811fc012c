import fs, { type FileHandle } from 'node:fs/promises';
import { getSystemErrorMap } from 'node:util';
import { UserError } from '../../sdk/index.js';

/** The system's words for a failed call, such as "no space left on device". */
export function systemReason(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}

function cannotRead(label: string, reason: string): UserError {
  return new UserError(`cannot read ${label}: ${reason}`, 'Check its name, disk and permissions.');
}

/** A file that is read by position. Its faults are `UserError`s. */
export class ByteFile {
  private constructor(
    private readonly handle: FileHandle,
    readonly size: number,
    readonly label: string,
  ) {}

  static async open(path: string, label: string): Promise<ByteFile> {
    try {
      // Asked first, since opening a pipe would wait for its writer.
      const stats = await fs.stat(path);
      if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'not a file');
      return new ByteFile(await fs.open(path), stats.size, label);
    } catch (error) {
      throw cannotRead(label, systemReason(error));
    }
  }

  /** Gives fewer bytes only at the end of the file. */
  async read(position: number, length: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, this.size - position)));
    try {
      for (let at = 0; at < bytes.length;) {
        const { bytesRead } = await this.handle.read(bytes, at, bytes.length - at, position + at);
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

  /** `what` follows "is", as in "an MP3 file". */
  unsupported(what: string): UserError {
    return new UserError(
      `${this.label} is ${what}, which Periphon does not play`,
      `Convert it to plain WAV, AIFF or FLAC, for example: ffmpeg -i "${this.label}" -c:a pcm_s24le converted.wav`,
    );
  }
}
