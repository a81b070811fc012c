import fs from 'node:fs';
import path from 'node:path';
import { LIMITS, UserError, type DocumentVersion } from '../../sdk/index.js';
import { makeFolder, writing } from '../new-files.js';

/** Room for the longest path and summary. */
const HEAD_BYTES = 8192;
const SUMMARY_LENGTH = 200;

interface Head extends Omit<DocumentVersion, 'id'> {
  /** False if the edit made the file. */
  readonly existed: boolean;
  /** By which one that a power cut has left short is known. */
  readonly size: number;
}

function headOf(bytes: Buffer): Head | undefined {
  try {
    const head = JSON.parse(bytes.toString('utf8', 0, bytes.indexOf('\n'))) as Partial<Head>;
    const isWhole = [head.file, head.summary].every((text) => typeof text === 'string');
    return isWhole && Number.isFinite(head.time) ? (head as Head) : undefined;
  } catch {
    return undefined;
  }
}

/** Earlier versions of a show's files: each is a line of JSON, and then the bytes that the file had. */
export class History {
  private readonly folder: string;

  constructor(show: string) {
    this.folder = path.join(show, '.periphon', 'history');
  }

  /** Newest first. */
  list(): DocumentVersion[] {
    return this.ids().flatMap((id) => {
      const head = headOf(this.bytesOf(id, HEAD_BYTES));
      return head ? { id, file: head.file, time: head.time, summary: head.summary } : [];
    });
  }

  /** It has no bytes if the file did not exist. */
  read(id: number): DocumentVersion & { readonly bytes: Uint8Array | undefined } {
    const stored = this.ids().includes(id) ? this.bytesOf(id, 2 * LIMITS.configBytes) : undefined;
    if (!stored) throw new UserError(`there is no version ${id}`, '`periphon history` lists them.');
    const [head, bytes] = [headOf(stored), stored.subarray(stored.indexOf('\n') + 1)];
    if (head?.size !== bytes.length)
      throw new UserError(`version ${id} is damaged`, 'Take the one before it.');
    const { file, time, summary } = head;
    return { id, file, time, summary, bytes: head.existed ? new Uint8Array(bytes) : undefined };
  }

  /** Keeps what a file holds, if `replace` then succeeds. The oldest versions make room. */
  keep(file: string, summary: string, bytes: Uint8Array | undefined, replace: () => void): void {
    const ids = this.ids();
    const target = this.fileOf((ids.at(0) ?? 0) + 1);
    const head: Head = {
      ...{ file, time: Date.now(), summary: summary.slice(0, SUMMARY_LENGTH) },
      ...{ existed: bytes !== undefined, size: bytes?.length ?? 0 },
    };
    const stored = Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), bytes ?? Buffer.of()]);
    try {
      writing(this.folder, () => {
        makeFolder(this.folder);
        fs.writeFileSync(target, stored);
      });
      replace();
    } catch (error) {
      if (fs.existsSync(target)) fs.rmSync(target);
      throw error;
    }
    let total = stored.length;
    for (const [i, old] of ids.map((id) => this.fileOf(id)).entries()) {
      total += fs.statSync(old, { throwIfNoEntry: false })?.size ?? 0;
      if (i + 1 >= LIMITS.versions || total > LIMITS.historyBytes) fs.rmSync(old, { force: true });
    }
  }

  private fileOf(id: number): string {
    return path.join(this.folder, `${id}.version`);
  }

  private ids(): number[] {
    try {
      const names = fs
        .readdirSync(this.folder)
        .filter((name) => /^[1-9]\d{0,14}\.version$/.test(name));
      return names.map((name) => parseInt(name)).sort((a, b) => b - a);
    } catch {
      return [];
    }
  }

  /** Empty if it cannot be read. */
  private bytesOf(id: number, most: number): Buffer {
    let fd: number | undefined;
    try {
      fd = fs.openSync(this.fileOf(id), 'r');
      const bytes = Buffer.alloc(Math.min(most, fs.fstatSync(fd).size));
      return bytes.subarray(0, fs.readSync(fd, bytes));
    } catch {
      return Buffer.of();
    } finally {
      if (fd !== undefined) fs.closeSync(fd);
    }
  }
}
