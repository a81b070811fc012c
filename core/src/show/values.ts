import { didYouMean, expectNumber, LIMITS, parseQuantity, UserError } from '../sdk/index.js';
import type { Atom, NumberRule, QuantityRule } from '../sdk/index.js';
import { itemsOf, type TreeNode } from './tree.js';
import { decimalCommaError, numberIn, plainDashes, splitWords } from './words.js';
import { toArgument, toAtom, unquote, type Word } from './words.js';

// Readers of single values. Each throws a `UserError` that names `what`.

export type Reader<T> = (node: TreeNode, what: string) => T;

export type { QuantityRule };

export const CHANNEL: NumberRule = { min: 1, max: LIMITS.channels, integer: true };

/** The range of a project's volume and of a source's gain, as for messages that set them. */
export const LEVEL: QuantityRule = { min: -Infinity, max: 48, unit: 'dB' };

/** The value as written. */
export function lineOf(node: TreeNode, what: string): string {
  if (node.kind === 'text') {
    if (!node.text.includes('\ufffd')) return node.text;
    const message = `${what} holds letters in an unknown encoding`;
    throw new UserError(message, 'Save the file as UTF-8.', node.origin);
  }
  const found = node.kind === 'list' ? 'a list' : 'a set of keys';
  throw new UserError(`${what} cannot be ${found}`, 'Give it one value.', node.origin);
}

/** A name or a path, which may hold spaces with or without quotes. */
export function textOf(node: TreeNode, what: string): string {
  const line = lineOf(node, what);
  return node.kind === 'text' && node.quoted ? line : unquote(line);
}

export function numberOf(node: TreeNode, what: string, rule: QuantityRule = {}): number {
  if (node.kind === 'list' && node.maybeDecimal) throw decimalCommaError(node.maybeDecimal);
  const text = plainDashes(textOf(node, what)).trim();
  // A decimal comma is named as that, whatever unit follows it.
  const comma = /^[+-]?\d*, ?\d+(?=[^\d,.]*$)/.exec(text)?.[0].replace(' ', '');
  return expectNumber(comma ?? parseQuantity(text, rule.unit) ?? text, what, rule);
}

export function numeric(rule: QuantityRule = {}): Reader<number> {
  return (node, what) => numberOf(node, what, rule);
}

/** Undefined for a word that is neither. */
export function booleanIn(word: string): boolean | undefined {
  if (/^(1(\.0*)?|true|yes|on)$/i.test(word)) return true;
  return /^(0(\.0*)?|false|no|off)$/i.test(word) ? false : undefined;
}

export function booleanOf(node: TreeNode, what: string): boolean {
  const text = textOf(node, what);
  const value = booleanIn(text);
  if (value !== undefined) return value;
  throw new UserError(`${what} cannot be "${text}"`, 'Give 1 or 0, or true or false.');
}

export function chooseFrom<T extends string>(choices: readonly T[], word: string, what: string): T {
  const found = choices.find((choice) => choice === word.toLowerCase());
  if (found !== undefined) return found;
  throw new UserError(
    `${what} cannot be "${word}"`,
    `${didYouMean(word, choices)}The choices are ${choices.join(', ')}.`,
  );
}

/** The words of a line, or of a list, in which each quoted item is one word. */
function wordsOf(node: TreeNode, what: string): Word[] {
  if (node.kind !== 'list') return splitWords(lineOf(node, what));
  if (node.maybeDecimal) {
    throw decimalCommaError(node.maybeDecimal, '. For two values, put a space after the comma.');
  }
  return node.items.flatMap((item) =>
    item.kind === 'text' && item.quoted
      ? { text: item.text, written: '', quoted: true }
      : splitWords(lineOf(item, what)),
  );
}

/** A line whose meaning only a plugin knows. */
export function atomsOf(node: TreeNode, what: string): Atom[] {
  return wordsOf(node, what).map(toAtom);
}

/** A `patch =` or `msg =` line. */
export function messageOf(node: TreeNode, what: string): Atom[] {
  return wordsOf(node, what).map((word, index) => {
    const atom = toArgument(word);
    // Asset Manager's manual prints `define\_loudspeakers`, and people paste it.
    return index === 0 && typeof atom === 'string' ? atom.replaceAll('\\_', '_') : atom;
  });
}

/** The words of a list that is written with spaces, commas or brackets. */
export function listOf(node: TreeNode, what: string): string[] {
  const line = itemsOf(node).map((item) => textOf(item, what));
  return plainDashes(line.join(' '))
    .split('-')
    .map((part) => part.trim())
    .join('-')
    .split(/[\s,[\]]+/)
    .filter(Boolean);
}

/** Channels and ranges, such as `1-4 7, 8`, in the order written. */
export function channelsOf(node: TreeNode, what: string): number[] {
  const channels: number[] = [];
  const channel = (word: string): number =>
    expectNumber(numberIn(word) ?? word, `a channel of ${what}`, CHANNEL);
  for (const word of listOf(node, what)) {
    const [, low = word, high = word] = /^([\d.]+)-([\d.]+)$/.exec(word) ?? [];
    if (numberIn(low) === undefined) {
      throw new UserError(
        `${what} cannot hold "${word}"`,
        'List channels and ranges, such as 1-4 7 8.',
      );
    }
    const [first, last] = [channel(low), channel(high)];
    if (last < first) {
      throw new UserError(
        `the range ${word} in ${what} runs backwards`,
        `Write ${last}-${first}, or list the channels one by one.`,
      );
    }
    for (let next = first; next <= last; next++) channels.push(next);
    if (channels.length > LIMITS.channels) {
      throw new UserError(`${what} lists too many channels`, `The limit is ${LIMITS.channels}.`);
    }
  }
  return channels;
}

export function plural(count: number, noun: string): string {
  return `${count === 0 ? 'no' : count} ${noun}${count === 1 ? '' : 's'}`;
}
