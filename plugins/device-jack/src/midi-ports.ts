import { LIMITS, type DeviceMidi, type Frames } from 'periphon/sdk';
import { registerPort } from './client.js';
import { MIDI, PortFlag, type Jack, type Pointer } from './library.js';

interface MidiBuffer {
  readonly key: number;
  readonly address: Pointer;
  readonly bytes: Uint8Array;
}

/** `midi_in` and `midi_out`. */
export class MidiPorts {
  readonly input: Pointer;
  private readonly output: Pointer;
  private readonly size: number;
  private readonly buffers = new Map<number, MidiBuffer>();
  private readonly event: Int32Array;
  private readonly message = new Uint8Array(LIMITS.midiBytes);
  /** The length of a message that the last cycle had no room for. */
  private held = 0;

  constructor(
    private readonly jack: Jack,
    client: Pointer,
    private readonly midi: DeviceMidi | undefined,
  ) {
    this.input = registerPort(jack, client, 'midi_in', MIDI, PortFlag.input);
    this.output = registerPort(jack, client, 'midi_out', MIDI, PortFlag.output);
    this.size = jack.midiBufferSize(client);
    // Over an ArrayBuffer, since V8 keeps a small array on its heap, where it could move.
    this.event = new Int32Array(new ArrayBuffer(12 * jack.word));
  }

  /** Call it once in each cycle. */
  exchange(period: Frames): void {
    const { jack, midi, event, message } = this;
    const output = this.locate(this.output, period).address;
    jack.midiClear(output);
    if (!midi) return;
    for (let first = true; (this.held ||= midi.next(message)) > 0; first = false) {
      // One that does not fit an empty buffer never will.
      if (jack.midiWrite(output, 0, message, this.held) !== 0 && !first) break;
      this.held = 0;
    }
    const { key, address, bytes } = this.locate(this.input, period);
    for (let i = 0, count = jack.midiCount(address); i < count; i++) {
      if (jack.midiGet(event, address, i) !== 0) continue;
      // An event's bytes lie inside the port's buffer, so the addresses' low halves give the place.
      midi.receive(bytes, (event[2 * jack.word] - key) | 0, event[jack.word], event[0]);
    }
  }

  private locate(port: Pointer, period: Frames): MidiBuffer {
    const { jack, buffers } = this;
    const key = jack.bufferKey(port, period);
    let buffer = buffers.get(key);
    if (!buffer) {
      const address = jack.buffer(port, period);
      buffer = { key, address, bytes: new Uint8Array(jack.view(address, this.size)) };
      buffers.set(key, buffer);
    }
    return buffer;
  }
}
