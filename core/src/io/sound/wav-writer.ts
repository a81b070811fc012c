import syncFs from 'node:fs';
import fs, { constants, type FileHandle } from 'node:fs/promises';
import path from 'node:path';
import { isUserError, UserError, type Cancel, type Frames } from '../../sdk/index.js';
import { systemReason } from './byte-file.js';
import { removeOnDeath } from './janitor.js';
import { HEADER_BYTES, isHeaderFor, wavHeader, type WavFormat } from './wav-header.js';

export interface WavWriterOptions extends WavFormat {
  /**
   * - `atomic`: the file appears, or replaces an older one, only on `close`.
   * - `live`: written in place, and readable whenever the process is killed.
   * - `append`: carries on a `live` file of the same format, or starts one.
   *
   * A device or a pipe is written to as a stream in every mode, and is never replaced.
   */
  readonly mode: 'atomic' | 'live' | 'append';
}

interface Target {
  readonly handle: FileHandle;
  readonly isStream?: boolean;
  readonly rename?: { readonly from: string; readonly to: string; readonly unwatch: Cancel };
}

function cannotWrite(file: string, error: unknown): UserError {
  if (isUserError(error)) return error;
  const isFull = /^(ENOSPC|EDQUOT|EFBIG)$/.test((error as NodeJS.ErrnoException).code ?? '');
  return new UserError(
    `cannot write ${file}: ${systemReason(error)}`,
    isFull
      ? 'Free some space, or write to another disk.'
      : 'Name a file in a folder that exists and that you may write to.',
  );
}

async function openTarget(file: string, mode: WavWriterOptions['mode']): Promise<Target> {
  const stats = await fs.stat(file).catch(() => undefined);
  if (stats?.isDirectory() || /[/\\]$/.test(file)) throw new Error('it is a folder');
  if (stats && !stats.isFile()) return { handle: await fs.open(file, 'w'), isStream: true };
  if (mode !== 'atomic')
    return { handle: await fs.open(file, stats && mode === 'append' ? 'r+' : 'w+') };

  // A rename would replace a link instead of its file, and would ignore write protection.
  const to = stats ? await fs.realpath(file) : file;
  if (stats) await fs.access(to, constants.W_OK);
  const from = path.join(path.dirname(to), `.periphon-${Math.random().toString(36).slice(2)}.part`);
  const handle = await fs.open(from, 'wx', stats?.mode);
  return { handle, rename: { from, to, unwatch: removeOnDeath(from) } };
}

/** Streams float32 samples to a WAV file, which becomes RF64 when it passes 4 GB. */
export class WavWriter {
  private written: Frames = 0;
  private failure?: UserError;
  private queue: Promise<unknown> = Promise.resolve();
  private ending?: Promise<void>;

  private constructor(
    private readonly file: string,
    private readonly format: WavFormat,
    private readonly target: Target,
  ) {}

  static async create(file: string, options: WavWriterOptions): Promise<WavWriter> {
    let writer: WavWriter | undefined;
    try {
      writer = new WavWriter(file, options, await openTarget(file, options.mode));
      await writer.begin();
      return writer;
    } catch (error) {
      await writer?.release();
      throw cannotWrite(file, error);
    }
  }

  /** How many the file holds, those from before an `append` included. */
  get frames(): Frames {
    return this.written;
  }

  /**
   * Takes whole frames, and does not copy them: leave the buffer alone until this resolves. After a
   * `UserError`, a file that is written in place keeps all earlier writes, and may be tried again.
   */
  write(interleaved: Float32Array): Promise<void> {
    return this.inTurn(async () => {
      const { buffer, byteOffset, byteLength } = interleaved;
      const frames = interleaved.length / this.format.channels;
      if (!Number.isInteger(frames)) throw new RangeError('a write must hold whole frames');
      try {
        await this.put(new Uint8Array(buffer, byteOffset, byteLength), this.size);
        this.written += frames;
        if (!this.target.rename) await this.updateHeader();
      } catch (error) {
        await this.trim().catch(() => undefined);
        throw (this.failure = cannotWrite(this.file, error));
      }
    });
  }

  /** Takes the last `frames` back out of a file. */
  shorten(frames: Frames): Promise<void> {
    return this.inTurn(async () => {
      this.written = Math.max(0, this.written - frames);
      await this.updateHeader();
      await this.trim();
    });
  }

  /** Finishes the file. An `atomic` one that has lost a write is dropped, and this rejects. */
  close(): Promise<void> {
    return (this.ending ??= this.inTurn(async () => {
      const { handle, rename } = this.target;
      try {
        if (rename && this.failure) throw this.failure;
        if (rename) await this.updateHeader();
        await handle.close();
        if (rename) await fs.rename(rename.from, rename.to);
        rename?.unwatch();
      } catch (error) {
        await this.release();
        throw cannotWrite(this.file, error);
      }
    }));
  }

  /** Drops an `atomic` file; the others keep what they have. It never rejects. */
  async abort(): Promise<void> {
    await (this.ending ??= this.inTurn(() => this.release())).catch(() => undefined);
  }

  private get size(): number {
    return HEADER_BYTES + this.written * this.format.channels * 4;
  }

  private async begin(): Promise<void> {
    const { handle, isStream } = this.target;
    if (isStream) return this.put(wavHeader(this.format), 0);
    const { size } = await handle.stat();
    if (size > 0) {
      const { buffer } = await handle.read(Buffer.alloc(HEADER_BYTES), 0, HEADER_BYTES, 0);
      const { channels, sampleRate } = this.format;
      if (size < HEADER_BYTES || !isHeaderFor(this.format, buffer)) {
        throw new UserError(
          `cannot add to ${this.file}: it is not Periphon's recording of ${channels} channels at ${sampleRate} Hz`,
          'Record to another file.',
        );
      }
      // A kill may have come before the header was updated, or in the middle of a frame.
      this.written = Math.floor((size - HEADER_BYTES) / (channels * 4));
      await this.trim();
    }
    await this.updateHeader();
  }

  private async put(bytes: Uint8Array, position: number): Promise<void> {
    const { handle, isStream, rename } = this.target;
    for (let at = 0; at < bytes.length;) {
      const place = isStream ? null : position + at;
      // Nothing plays beside an atomic file, and a hand-over to another thread costs as much as the write.
      at += rename
        ? syncFs.writeSync(handle.fd, bytes, at, bytes.length - at, place)
        : (await handle.write(bytes, at, bytes.length - at, place)).bytesWritten;
    }
  }

  private async updateHeader(): Promise<void> {
    if (!this.target.isStream) await this.put(wavHeader(this.format, this.written), 0);
  }

  private trim(): Promise<void> {
    return this.target.handle.truncate(this.size);
  }

  private async release(): Promise<void> {
    const { handle, rename } = this.target;
    await handle.close().catch(() => undefined);
    if (rename) await fs.rm(rename.from, { force: true });
    rename?.unwatch();
  }

  private inTurn(action: () => Promise<void>): Promise<void> {
    const result = this.queue.then(action);
    this.queue = result.catch(() => undefined);
    return result;
  }
}
