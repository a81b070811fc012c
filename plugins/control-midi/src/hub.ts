import { toProblem } from 'periphon/sdk';
import type { Cancel, Frames, Host, Message, Sender } from 'periphon/sdk';
import { Outbox } from './outbox.js';
import { decodeMachine } from './service/index.js';
import type { MachineCommand, MidiEvent, MidiService } from './service/index.js';
import { Switches, type Way } from './switches.js';
import { hex, splitMessages } from './wire.js';

/** Timing clock and active sensing come many times a second, and mean nothing to a show. */
const IGNORED = [0xf8, 0xfe];
const QUARTER_FRAME = 0xf1;
const MOST_SHOWN = 128;

function add<T>(set: Set<T>, item: T): Cancel {
  set.add(item);
  return () => void set.delete(item);
}

/** Where all MIDI meets. Whatever arrives becomes a `/midi/in` message, so that a score holds it. */
export class Hub implements MidiService {
  readonly switches: Switches;
  /** Told when an output port has been opened, and knows nothing of what was sent before. */
  onOutputBack = (): void => undefined;
  private readonly listeners = new Set<(event: MidiEvent) => void>();
  private readonly outputs = new Set<(bytes: Uint8Array) => void>();
  private readonly arrivals = new WeakMap<Message, Frames>();
  private readonly outbox: Outbox;

  constructor(private readonly host: Host) {
    this.switches = new Switches(host.controls);
    this.outbox = new Outbox(host, (bytes) => this.deliver(bytes));
  }

  get deviceId(): number {
    return this.switches.deviceId;
  }

  listen(listener: (event: MidiEvent) => void): Cancel {
    return add(this.listeners, listener);
  }

  listenToMachine(listener: (command: MachineCommand, event: MidiEvent) => void): Cancel {
    return this.listen((event) => {
      for (const command of decodeMachine(event.bytes, this.deviceId)) listener(command, event);
    });
  }

  listenToOutput(listener: (bytes: Uint8Array) => void): Cancel {
    return add(this.outputs, listener);
  }

  send(bytes: Uint8Array | readonly number[]): void {
    for (const message of splitMessages(bytes))
      if (this.passes('out', message)) this.outbox.add(message);
  }

  receive(bytes: Uint8Array | readonly number[], sender: Sender, frame?: Frames): void {
    if (bytes.length === 1 && IGNORED.includes(bytes[0])) return;
    const message = { address: '/midi/in', args: Array.from(bytes), sender };
    if (frame !== undefined) this.arrivals.set(message, frame);
    this.host.messages.receive(message);
  }

  /** Handles `/midi/in`. Every listener hears every message, whichever of them fails. */
  take(message: Message): void {
    const { sender, args } = message;
    const frame = this.arrivals.get(message) ?? this.host.clock.now;
    const errors: unknown[] = [];
    for (const bytes of splitMessages(args)) {
      if (!this.passes('in', bytes, ` from ${sender.name}`)) continue;
      for (const listener of this.listeners) {
        try {
          listener({ bytes, frame, sender });
        } catch (error) {
          errors.push(error);
        }
      }
    }
    if (errors.length > 0) throw errors[0];
  }

  flush(): void {
    this.outbox.flush();
  }

  private passes(way: Way, bytes: Uint8Array, from = ''): boolean {
    const { switches } = this;
    if (!switches.isOn(`${way}/enabled`)) return false;
    switches.counts[way]++;
    // Time code would fill the log, at up to 120 lines a second.
    if (switches.isOn(`${way}/monitor`) && bytes[0] !== QUARTER_FRAME)
      this.host.log.info(
        `midi ${way}: ${hex(bytes.subarray(0, MOST_SHOWN))}${bytes.length > MOST_SHOWN ? ' ...' : ''}${from}`,
      );
    return true;
  }

  private deliver(bytes: Uint8Array): void {
    for (const output of this.outputs) {
      try {
        output(bytes);
      } catch (error) {
        this.host.log.error(`a MIDI output threw: ${toProblem(error).message}`);
      }
    }
  }
}
