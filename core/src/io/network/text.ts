import { formatAtoms, parseAtoms, UserError, type OscArgument } from '../../sdk/index.js';
import { checkAddress, checkArgumentCount, tagAtom, type Decoded } from './decoded.js';

export const NOT_TEXT = 'it looks like OSC or other binary data, and this port takes text';

const PADDING = /[\s\0]/;

/** Without the `;` that Pd puts last, or the NUL that a C program may. */
function trimLine(line: string): string {
  let end = line.length;
  while (end > 0 && PADDING.test(line[end - 1])) end--;
  return line.slice(0, line[end - 1] === ';' ? end - 1 : end).trim();
}

/** One line's message, or none for a blank line. */
export function decodeLine(bytes: Buffer): Decoded[] {
  const line = trimLine(bytes.toString());
  if (line === '') return [];
  if (line.includes('\0')) throw new UserError(NOT_TEXT);
  const [address, ...args] = parseAtoms(line);
  checkArgumentCount(args.length);
  return [{ address: checkAddress(address), args, tagged: args.map(tagAtom) }];
}

/** A datagram is one message as a rule, but some senders put several lines in it. */
export function datagramLines(datagram: Buffer): Buffer[] {
  const text = datagram.toString();
  if (/\0[^\0]/.test(text)) throw new UserError(NOT_TEXT);
  const lines = text.split(/[\r\n]+/).filter((line) => line !== '');
  return lines.length === 1 ? [datagram] : lines.map((line) => Buffer.from(line));
}

export function encodeLine(address: string, args: readonly OscArgument[]): Buffer {
  const atoms = args.flatMap(({ value }) => (typeof value === 'object' ? [...value] : [value]));
  return Buffer.from(`${formatAtoms([address, ...atoms])}\n`);
}
