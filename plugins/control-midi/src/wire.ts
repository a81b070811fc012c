import { LIMITS, UserError, type Atom } from 'periphon/sdk';

export const SYSEX = 0xf0;
export const END_OF_SYSEX = 0xf7;
/** From here up are the real-time messages: single bytes, which may stand inside any other. */
const REAL_TIME = 0xf8;

const SYSTEM_LENGTHS: Readonly<Record<number, number>> = { 0xf1: 2, 0xf2: 3, 0xf3: 2, 0xf6: 1 };

export const hex = (bytes: Iterable<number>): string =>
  Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join(' ');

function lengthOf(status: number): number {
  if (status < SYSEX) return status >= 0xc0 && status < 0xe0 ? 2 : 3;
  if (status === SYSEX) return Infinity;
  if (status in SYSTEM_LENGTHS) return SYSTEM_LENGTHS[status];
  throw new UserError(`no MIDI message starts with ${status}`);
}

function byteOf(value: Atom): number {
  const byte = typeof value === 'string' && /^0x[\da-f]{1,2}$/i.test(value) ? Number(value) : value;
  if (typeof byte === 'number' && Number.isInteger(byte) && byte >= 0 && byte <= 255) return byte;
  throw new UserError(
    `${String(value).slice(0, 40)} is not a byte`,
    'Give whole numbers from 0 to 255, or 0x00 to 0xFF.',
  );
}

/** Cuts bytes into whole messages, running status included, or throws a `UserError`. */
export function splitMessages(values: ArrayLike<Atom>): Uint8Array[] {
  if (values.length === 0) throw new UserError('there are no MIDI bytes');
  if (values.length > LIMITS.midiBytes)
    throw new UserError(`there may be at most ${LIMITS.midiBytes} MIDI bytes at once`);
  const messages: Uint8Array[] = [];
  let open: number[] = [];
  let running: number | undefined;
  const cutShort = (): UserError =>
    new UserError(
      `the MIDI message ${hex(open.slice(0, 8))}${open.length > 8 ? ' ...' : ''} is cut short`,
      open[0] === SYSEX
        ? 'End it with 247 (0xF7), and keep the bytes between below 128.'
        : `It takes ${lengthOf(open[0])} bytes, and all but the first are below 128.`,
    );
  for (const byte of Array.from(values, byteOf)) {
    if (byte >= REAL_TIME) {
      messages.push(Uint8Array.of(byte));
      continue;
    }
    const ends = byte === END_OF_SYSEX && open[0] === SYSEX;
    if (byte >= 0x80 && !ends) {
      if (open.length > 0) throw cutShort();
      running = byte < SYSEX ? byte : undefined;
    } else if (open.length === 0) {
      if (running === undefined)
        throw new UserError(`no MIDI message starts with ${byte}`, 'A status byte is 128 or more.');
      open.push(running);
    }
    open.push(byte);
    if (!ends && open.length < lengthOf(open[0])) continue;
    messages.push(Uint8Array.from(open));
    open = [];
  }
  if (open.length > 0) throw cutShort();
  return messages;
}
