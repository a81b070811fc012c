import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';

// From bytes to letters. What cannot be read with confidence becomes `UNREADABLE`, which is harmless
// in a comment and refused in a value.

export const UNREADABLE = '\ufffd';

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

const ACCENTED = '[À-ÖØ-öø-ÿŠšŽžŒœŸ]';
const PUNCTUATION = '‘’‚“”„«»–—…•·´\u00a0\u00ad';

/** What no Western language writes, and another code page gives when it is read as a Western one. */
const FOREIGN = new RegExp(
  [
    `${ACCENTED}{4}|^[‘’“”„]{2}$`,
    // A word of accented letters alone, but for the few that exist.
    `(?<!\\p{L})(?![àáåèéíóôöøùÀÁÅÈÉÍÓÖØ](?!\\p{L}))${ACCENTED}+(?!\\p{L})`,
    `[a-z][À-ÖØ-ÞŠŽŒŸ]|(?<!\\p{L})[à-öø-ÿšžœ][A-Z]`,
    `[^\\0-\\x7f${ACCENTED.slice(1, -1)}${PUNCTUATION}°ºª€£§©®™×±µ²³¼½¾¿¡]`,
    `[€£§©®±¼½¾³°ºª]\\p{L}{2}|\\p{L}[€£§±¼½¾¿¡]|\\p{L}{2}[³²]\\p{L}|\\p{L}{3}³`,
    `[‚×±µ§€£¼½¾][^\\0-\\x7f\u00a0]|${ACCENTED}[©®°×µ²³]`,
  ].join('|'),
  'u',
);
/** Split where a setting, a cell or a word ends. */
const WORD = /[^\t\n\r ,;:="]+/g;
const NOT_ASCII = /[^\0-\x7f]+/g;

/** Loaded only for the rare file that needs it. Node's own decoder misreads Windows-1252. */
export const iconv = (): typeof Iconv => createRequire(import.meta.url)('iconv-lite');

/** Text that is mostly ASCII has a zero in every other byte of UTF-16. */
export function wideEncoding(bytes: Buffer): Iconv.Encoding | undefined {
  const start = bytes.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (Math.max(...zeros) <= sample.length / 8) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** Windows-1252 or Mac Roman, whichever gives likelier text; undefined if neither gives Western. */
function westernEncoding(bytes: Buffer): Iconv.Encoding | undefined {
  const firstHigh = bytes.findIndex((byte) => byte > 0x7f);
  const sample = bytes.subarray(Math.max(0, firstHigh - 80), firstHigh + EVIDENCE_BYTES);
  const [windows, mac] = (['windows-1252', 'macintosh'] as const).map((encoding) => {
    const text = iconv().decode(sample, encoding);
    const count = (sign: RegExp): number => text.match(sign)?.length ?? 0;
    const words = (text.match(WORD) ?? []).filter((word) => word.search(NOT_ASCII) >= 0);
    return {
      encoding,
      score: SIGNS.reduce((sum, [sign, weight]) => sum + weight * count(sign), 0),
      isWestern: 4 * words.filter((word) => FOREIGN.test(word)).length < words.length,
    };
  });
  const hasMacLineEnds = bytes.includes('\r') && !bytes.includes('\n');
  const isMac = mac.score > windows.score || (mac.score === windows.score && hasMacLineEnds);
  const { encoding, isWestern } = isMac ? mac : windows;
  return isWestern ? encoding : undefined;
}

/** Text that is no valid UTF-8: a legacy code page, or UTF-8 into which some of it was pasted. */
function decodeLegacy(bytes: Buffer): string {
  const declared = /^<\?xml [^>]*encoding=["']([\w-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  if (declared && !/^(utf|(us-)?ascii)/i.test(declared) && iconv().encodingExists(declared))
    return iconv().decode(bytes, /^iso-8859-1$/i.test(declared) ? 'windows-1252' : declared);
  const raw = bytes.toString('latin1');
  const others = Buffer.from(raw.replace(UTF8_CHARACTER, ''), 'latin1');
  const strays = others.reduce((count, byte) => count + (byte >> 7), 0);
  const isMixed = bytes.length - others.length > 2 * strays;
  const encoding = westernEncoding(isMixed ? others : bytes);
  return raw.replace(WORD, (word) => {
    if (word.search(NOT_ASCII) < 0) return word;
    const piece = Buffer.from(word, 'latin1');
    if (isMixed && isUtf8(piece)) return piece.toString('utf8');
    const read = encoding && iconv().decode(piece, encoding);
    return read && !FOREIGN.test(read) ? read : word.replace(NOT_ASCII, UNREADABLE);
  });
}

export function decode(bytes: Buffer): string {
  const wide = wideEncoding(bytes);
  if (wide) return iconv().decode(bytes, wide);
  return isUtf8(bytes) ? bytes.toString('utf8') : decodeLegacy(bytes);
}
