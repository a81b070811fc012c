import fs from 'node:fs';
import { LIMITS, UserError } from '../sdk/index.js';
import { drafts } from './disk.js';
import { decode, wideEncoding } from './encoding.js';

const MEGABYTE = 1024 * 1024;
const PAGE_BYTES = 64 * 1024;

export function checkSize(bytes: number, label: string, maxBytes: number): void {
  if (bytes <= maxBytes) return;
  throw new UserError(
    `${label} is too large: ${(bytes / MEGABYTE).toFixed(1)} MB`,
    `The limit is ${Number((maxBytes / MEGABYTE).toPrecision(3))} MB. Is it the right file?`,
  );
}

/** Runs `read` if it is a file within the limit, and words whatever goes wrong. */
function reading<T>(file: string, label: string, maxBytes: number, read: () => T): T {
  const refusal = (message: string, fix: string): UserError =>
    new UserError(`${label} ${message}`, fix);
  try {
    // Asked before opening, since opening a pipe would wait for ever.
    const stats = fs.statSync(file);
    if (!stats.isFile()) {
      const kind = stats.isDirectory() ? 'a folder' : 'a pipe or a device';
      throw refusal(`is ${kind}`, 'Name a text file.');
    }
    checkSize(stats.size, label, maxBytes);
    return read();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    if (code === 'ENOENT' || code === 'ENOTDIR') {
      throw new UserError(`cannot find the file "${label}"`, 'Check its name and folder.');
    }
    throw refusal(`cannot be read (${code})`, 'Check its name and permissions.');
  }
}

export function readBytes(file: string, label: string, maxBytes: number): Buffer {
  const draft = drafts.get(file);
  return draft ? Buffer.from(draft) : reading(file, label, maxBytes, () => fs.readFileSync(file));
}

/** Without a BOM, and with `\n` line ends. */
export function plainLines(text: string): string {
  return (
    text
      // Joining files leaves a BOM in the middle, and old Windows tools end with Ctrl-Z.
      // eslint-disable-next-line no-control-regex
      .replace(/\ufeff|^ï»¿|\x1a$/g, '')
      .replace(/\r\r\n|\r\n?|[\x85\u2028\u2029]/g, '\n')
  );
}

export function textOfBytes(bytes: Buffer, label: string): string {
  const text = plainLines(decode(bytes));
  // eslint-disable-next-line no-control-regex
  if (/[\0-\x08\x0e-\x1f]/.test(text)) {
    throw new UserError(`${label} is not a text file`, 'Save it as plain text, in UTF-8.');
  }
  if (text.startsWith('{\\rtf')) {
    throw new UserError(
      `${label} was saved as rich text (RTF)`,
      'Save it as plain text. In TextEdit, choose Format > Make Plain Text.',
    );
  }
  return text;
}

/** A text file in whatever encoding it was saved, without a BOM and with `\n` line ends. */
export function readText(
  file: string,
  label: string,
  maxBytes: number = LIMITS.configBytes,
): string {
  return textOfBytes(readBytes(file, label, maxBytes), label);
}

/** As `readText`, in pieces of whole lines, so that a long file is never in memory twice. */
export function* textPages(file: string, label: string, maxBytes: number): Generator<string> {
  if (drafts.get(file)) return yield readText(file, label, maxBytes);
  const fd = reading(file, label, maxBytes, () => fs.openSync(file, 'r'));
  try {
    let unfinished: Buffer[] = [];
    for (let isFirst = true; ; isFirst = false) {
      const space = Buffer.allocUnsafe(PAGE_BYTES);
      const length = reading(file, label, maxBytes, () => fs.readSync(fd, space));
      const bytes = space.subarray(0, length);
      if (length === 0) break;
      // In UTF-16, the byte of a line end may be half of a letter.
      if (isFirst && wideEncoding(bytes)) return yield readText(file, label, maxBytes);
      // The last two bytes may be the start of a longer line end.
      const end = bytes.lastIndexOf('\n') + 1 || bytes.subarray(0, -2).lastIndexOf('\r') + 1;
      if (end > 0) {
        yield textOfBytes(Buffer.concat([...unfinished, bytes.subarray(0, end)]), label);
        unfinished = [];
      }
      if (unfinished.push(bytes.subarray(end)) * PAGE_BYTES > MEGABYTE)
        throw new UserError(`${label} has a line of over a megabyte`, 'Is it the right file?');
    }
    yield textOfBytes(Buffer.concat(unfinished), label);
  } finally {
    fs.closeSync(fd);
  }
}
