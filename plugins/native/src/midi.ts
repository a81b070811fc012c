import { expectNumber, UserError, type Atom, type Frames } from 'periphon/sdk';

// BbxMidiEvent in bytes. The status is a C enum, so it is four wide and aligned to four.
const EVENT_BYTES = 16;
const [CHANNEL, STATUS, DATA_1, DATA_2, OFFSET] = [0, 4, 8, 9, 12];

const CAPACITY = 256;
const PROGRAM_CHANGE = 5;
const CHANNEL_AFTERTOUCH = 6;
const STATUS_BYTE = { min: 0x80, max: 0xef, integer: true };
const DATA_BYTE = { min: 0, max: 127, integer: true };

/** The events of the coming block as a C array, in order of time and then of arrival. */
export class MidiQueue {
  readonly bytes = new Uint8Array(new ArrayBuffer(CAPACITY * EVENT_BYTES));
  private readonly words = new Uint32Array(this.bytes.buffer);
  count = 0;

  /** `atoms` is `midi <status> <data> [data]`, in the bytes of MIDI 1.0. */
  add(atoms: readonly Atom[], offset: Frames): void {
    const first = expectNumber(atoms[1], 'the MIDI status byte', STATUS_BYTE);
    // BbxMidiStatus counts the channel messages from 1, in the order of their status bytes.
    const status = (first >> 4) - 7;
    const short = status === PROGRAM_CHANGE || status === CHANNEL_AFTERTOUCH;
    const data1 = expectNumber(atoms[2], 'the first MIDI data byte', DATA_BYTE);
    const data2 = short ? 0 : expectNumber(atoms[3], 'the second MIDI data byte', DATA_BYTE);
    if (atoms.length > 4) {
      throw new UserError('a MIDI message has at most three bytes', 'Send one event a message.');
    }
    if (this.count === CAPACITY) {
      throw new UserError(`more than ${CAPACITY} MIDI events in one block`, 'Send fewer at once.');
    }
    const end = this.count++ * EVENT_BYTES;
    let at = end;
    while (at > 0 && this.words[(at - EVENT_BYTES + OFFSET) / 4] > offset) at -= EVENT_BYTES;
    this.bytes.copyWithin(at + EVENT_BYTES, at, end);
    this.bytes[at + CHANNEL] = first & 15;
    this.words[(at + STATUS) / 4] = status;
    this.bytes[at + DATA_1] = data1;
    this.bytes[at + DATA_2] = data2;
    this.words[(at + OFFSET) / 4] = offset;
  }

  /** A library may index its buffers by an offset, so none may lie beyond the block. */
  confine(frames: Frames): void {
    for (let event = 0; event < this.count; event++) {
      const at = (event * EVENT_BYTES + OFFSET) / 4;
      if (this.words[at] >= frames) this.words[at] = frames - 1;
    }
  }
}
