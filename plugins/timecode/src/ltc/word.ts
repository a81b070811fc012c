// The 80 bits of one frame of LTC (SMPTE 12M). Numbers are decimal, least significant bit first.
import type { TimecodeLabel } from 'periphon/sdk';
import type { FrameRate } from '../service/index.js';

export const WORD_BITS = 80;
/** The last sixteen bits, with the first of them highest. */
export const SYNC = 0b0011_1111_1111_1101;

const DROP_BIT = 10;
/** For each number, where its units begin and how many bits its tens have, 8 bits further on. */
const DIGITS = [
  { unit: 'frames', at: 0, tens: 2, most: 29 },
  { unit: 'seconds', at: 16, tens: 3, most: 59 },
  { unit: 'minutes', at: 32, tens: 3, most: 59 },
  { unit: 'hours', at: 48, tens: 2, most: 23 },
] as const;

export interface WordContent {
  readonly label: TimecodeLabel;
  readonly drop: boolean;
}

/** Undefined if it spells no time. User bits are passed over. */
export function readWord(bit: (place: number) => number): WordContent | undefined {
  const number = (at: number, length: number): number =>
    length === 0 ? 0 : bit(at) + 2 * number(at + 1, length - 1);
  const label = { hours: 0, minutes: 0, seconds: 0, frames: 0 };
  for (const { unit, at, tens, most } of DIGITS) {
    const units = number(at, 4);
    label[unit] = units + 10 * number(at + 8, tens);
    if (units > 9 || label[unit] > most) return undefined;
  }
  return { label, drop: bit(DROP_BIT) === 1 };
}

export function writeWord(label: TimecodeLabel, rate: FrameRate): Uint8Array {
  const bits = new Uint8Array(WORD_BITS);
  const put = (at: number, length: number, value: number): void => {
    for (let i = 0; i < length; i++) bits[at + i] = (value >> i) & 1;
  };
  for (const { unit, at, tens } of DIGITS) {
    put(at, 4, label[unit] % 10);
    put(at + 8, tens, Math.floor(label[unit] / 10));
  }
  bits[DROP_BIT] = Number(rate.drop);
  for (let i = 0; i < 16; i++) bits[WORD_BITS - 1 - i] = (SYNC >> i) & 1;
  // The polarity bit makes the ones even, so that every word begins with an edge the same way up.
  bits[rate.count === 25 ? 59 : 27] = bits.reduce((parity, one) => parity ^ one);
  return bits;
}
