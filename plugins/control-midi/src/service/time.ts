/** In the order of their two-bit codes. 29.97 is drop-frame. */
export const MIDI_RATES = [24, 25, 29.97, 30] as const;

/** A time as MSC, MMC and MTC's full frame spell it. */
export interface MidiTime {
  readonly rate: (typeof MIDI_RATES)[number];
  readonly hours: number;
  readonly minutes: number;
  readonly seconds: number;
  readonly frames: number;
  /** Hundredths of a frame. */
  readonly subframes: number;
}

/** Five bytes. The bits above each number are flags, of which only the rate matters here. */
export function decodeTime(bytes: ArrayLike<number>): MidiTime {
  const holdsStatus = bytes[3] & 0x20;
  return {
    rate: MIDI_RATES[(bytes[0] >> 5) & 3],
    hours: bytes[0] & 0x1f,
    minutes: bytes[1] & 0x3f,
    seconds: bytes[2] & 0x3f,
    frames: bytes[3] & 0x1f,
    subframes: holdsStatus ? 0 : bytes[4],
  };
}

export function encodeTime(time: MidiTime): number[] {
  const { rate, hours, minutes, seconds, frames, subframes } = time;
  return [(MIDI_RATES.indexOf(rate) << 5) | hours, minutes, seconds, frames, subframes];
}
