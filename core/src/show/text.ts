import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import { LIMITS, UserError } from '../sdk/index.js';

const MEGABYTE = 1024 * 1024;
/** How much of a file is weighed to tell its encoding. */
const EVIDENCE_BYTES = 256 * 1024;

const BYTE_ORDER_MARKS = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

const UTF8_CHARACTER =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

/** What a correct decoding tends to hold, and what a wrong one does, each with its weight. */
const SIGNS: readonly (readonly [RegExp, number])[] = [
  [/(?<!\p{L})[“‘„«](?=\S)|(?<=\S)[”»](?!\p{L})/gu, 3],
  [/(?<=\p{L})’(?=(?:s|t|d|m|ll|re|ve)\b)|(?<=\b(?:[cdjlmnst]|qu))’(?=\p{L})/giu, 3],
  [/(?<=\S)’(?!\p{L})/gu, 1],
  [/(?<!\p{L})[–—](?!\p{L}{4})|(?<=\d)°/gu, 3],
  [/\u00a0/gu, 2],
  [/(?<=\p{L})[ß-öø-ü]|[à-öø-ü](?=\p{L})/gu, 2],
  [/(?<!\p{L})[ÀÁÄÅÇÉÖØÜ](?=\p{L})|(?<=\p{Lu})[ÄÅÉÈÑÖØÜ](?!\p{Ll})/gu, 2],
  [/(?<=\p{Ll})[À-ÞŠŽŸŒ]|\ufffd/gu, -3],
];

/** Loaded only for the rare file that needs it. Node's own decoder misreads Windows-1252. */
function decodeAs(bytes: Buffer, encoding: Iconv.Encoding): string {
  return (createRequire(import.meta.url)('iconv-lite') as typeof Iconv).decode(bytes, encoding);
}

/** Text that is mostly ASCII has a zero in every other byte of UTF-16. */
function wideEncoding(bytes: Buffer): Iconv.Encoding | undefined {
  const start = bytes.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (Math.max(...zeros) <= sample.length / 8) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function legacyEncoding(bytes: Buffer): Iconv.Encoding {
  const firstHigh = bytes.findIndex((byte) => byte > 0x7f);
  const sample = bytes.subarray(Math.max(0, firstHigh - 80), firstHigh + EVIDENCE_BYTES);
  const [windows, mac] = (['windows-1252', 'macintosh'] as const).map((encoding) => {
    const text = decodeAs(sample, encoding);
    return SIGNS.reduce((sum, [sign, weight]) => sum + weight * (text.match(sign)?.length ?? 0), 0);
  });
  const hasMacLineEnds = bytes.includes('\r') && !bytes.includes('\n');
  return mac > windows || (mac === windows && hasMacLineEnds) ? 'macintosh' : 'windows-1252';
}

/** Text that is no valid UTF-8: a legacy code page, or UTF-8 into which some of it was pasted. */
function decodeLegacy(bytes: Buffer): string {
  const raw = bytes.toString('latin1');
  const others = Buffer.from(raw.replace(UTF8_CHARACTER, ''), 'latin1');
  const strays = others.reduce((count, byte) => count + (byte >> 7), 0);
  if (bytes.length - others.length > 2 * strays) {
    const encoding = legacyEncoding(others);
    return raw.replace(/[\x80-\xff]+/g, (run) => {
      const piece = Buffer.from(run, 'latin1');
      return isUtf8(piece) ? piece.toString('utf8') : decodeAs(piece, encoding);
    });
  }
  // No Western word looks like this, so it is another code page. Marked as unreadable, it is
  // harmless in a comment and refused in a value.
  return decodeAs(bytes, legacyEncoding(bytes)).replace(/[^\s!-~]{4,}/g, (run) =>
    new Set(run).size > 2 ? '\ufffd' : run,
  );
}

function decode(bytes: Buffer): string {
  const wide = wideEncoding(bytes);
  if (wide) return decodeAs(bytes, wide);
  return isUtf8(bytes) ? bytes.toString('utf8') : decodeLegacy(bytes);
}

function readBytes(file: string, label: string, maxBytes: number): Buffer {
  const refusal = (message: string, fix: string): UserError =>
    new UserError(`${label} ${message}`, fix);
  try {
    // Asked before opening, since opening a pipe would wait for ever.
    const stats = fs.statSync(file);
    if (!stats.isFile()) {
      const kind = stats.isDirectory() ? 'a folder' : 'a pipe or a device';
      throw refusal(`is ${kind}`, 'Name a text file.');
    }
    if (stats.size > maxBytes) {
      throw refusal(
        `is too large: ${(stats.size / MEGABYTE).toFixed(1)} MB`,
        `The limit is ${Number((maxBytes / MEGABYTE).toPrecision(3))} MB. Is it the right file?`,
      );
    }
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

/** A text file in whatever encoding it was saved, without a BOM and with `\n` line ends. */
export function readText(
  file: string,
  label: string,
  maxBytes: number = LIMITS.configBytes,
): string {
  const bytes = readBytes(file, label, maxBytes);
  const text = decode(bytes)
    // Joining files leaves a BOM in the middle, and old Windows tools end with Ctrl-Z.
    // eslint-disable-next-line no-control-regex
    .replace(/\ufeff|^ï»¿|\x1a$/g, '')
    .replace(/\r\r\n|\r\n?|[\x85\u2028\u2029]/g, '\n');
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
