import { LIMITS, UserError } from '../sdk/index.js';

/** A `Uint8Array` would wrap a bad byte silently, and a receiver would misread what follows it. */
export function midiMessage(bytes: Uint8Array | readonly number[]): Uint8Array {
  const values = Array.from(bytes);
  const isByte = (value: number): boolean => Number.isInteger(value) && value >= 0 && value <= 255;
  if (values[0] >= 0x80 && values.length <= LIMITS.midiBytes && values.every(isByte))
    return Uint8Array.from(values);
  throw new UserError(
    `[${values.slice(0, 8).join(', ')}${values.length > 8 ? ', ...' : ''}] is not a MIDI message`,
    `Give up to ${LIMITS.midiBytes} whole numbers from 0 to 255, of which the first is 128 or more.`,
  );
}
