import fs from 'node:fs';
import { LIMITS, UserError } from '../sdk/index.js';
import { drafts } from './disk.js';
import { decode } from './encoding.js';

const MEGABYTE = 1024 * 1024;

export function checkSize(bytes: number, label: string, maxBytes: number): void {
  if (bytes <= maxBytes) return;
  throw new UserError(
    `${label} is too large: ${(bytes / MEGABYTE).toFixed(1)} MB`,
    `The limit is ${Number((maxBytes / MEGABYTE).toPrecision(3))} MB. Is it the right file?`,
  );
}

export function readBytes(file: string, label: string, maxBytes: number): Buffer {
  const refusal = (message: string, fix: string): UserError =>
    new UserError(`${label} ${message}`, fix);
  const draft = drafts.get(file);
  if (draft) return Buffer.from(draft);
  try {
    // Asked before opening, since opening a pipe would wait for ever.
    const stats = fs.statSync(file);
    if (!stats.isFile()) {
      const kind = stats.isDirectory() ? 'a folder' : 'a pipe or a device';
      throw refusal(`is ${kind}`, 'Name a text file.');
    }
    checkSize(stats.size, label, maxBytes);
    return fs.readFileSync(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    if (code === 'ENOENT' || code === 'ENOTDIR') {
      throw new UserError(`cannot find the file "${label}"`, 'Check its name and folder.');
    }
    throw refusal(`cannot be read (${code})`, 'Check its name and permissions.');
  }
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
