// MTC spells a time in four bytes: frames, seconds, minutes, and the hours with the rate above them.
import { UserError, type TimecodeLabel } from 'periphon/sdk';
import {
  FRAME_RATES,
  formatTimecode,
  labelOf,
  midiCodeOf,
  type FrameRate,
} from '../service/index.js';

export const QUARTER_FRAME = 0xf1;
/** A time takes this many quarter frames, each with half a byte. It is that of the first. */
export const PIECES = 8;

function bytesOf(frame: number, rate: FrameRate): number[] {
  const { hours, minutes, seconds, frames } = labelOf(frame, rate);
  return [frames, seconds, minutes, (midiCodeOf(rate) << 5) | hours];
}

/** The four bytes as one number, with the hours highest. */
export function packed(frame: number, rate: FrameRate): number {
  return bytesOf(frame, rate).reduce((sum, byte, i) => sum + byte * 256 ** i);
}

/** Throws a `UserError` if they spell no time. */
export function readTime(bytes: ArrayLike<number>): { label: TimecodeLabel; rate: FrameRate } {
  const rate = FRAME_RATES[(bytes[3] >> 5) & 3];
  const [frames, seconds, minutes, hours] = [0x1f, 0x3f, 0x3f, 0x1f].map(
    (mask, i) => bytes[i] & mask,
  );
  const label = { hours, minutes, seconds, frames };
  if (hours < 24 && minutes < 60 && seconds < 60 && frames < rate.count) return { label, rate };
  throw new UserError(`there is no time code ${formatTimecode(label, rate)} at ${rate.name} fps`);
}

/** `quarter` counts from midnight. */
export function quarterFrame(quarter: number, rate: FrameRate): number[] {
  const piece = quarter & (PIECES - 1);
  const byte = bytesOf((quarter - piece) / 4, rate)[piece >> 1];
  return [QUARTER_FRAME, (piece << 4) | (piece & 1 ? byte >> 4 : byte & 15)];
}

export function fullFrame(frame: number, rate: FrameRate): number[] {
  return [0xf0, 0x7f, 0x7f, 0x01, 0x01, ...bytesOf(frame, rate).reverse(), 0xf7];
}

/** The four bytes of a full frame, for whichever device. Undefined for any other message. */
export function timeIn(message: Uint8Array): Uint8Array | undefined {
  const [status, realTime, , kind, full] = message;
  if (status !== 0xf0 || realTime !== 0x7f || kind !== 0x01 || full !== 0x01) return undefined;
  if (message.length !== 10) throw new UserError('an MTC full frame must have 10 bytes');
  return message.slice(5, 9).reverse();
}
