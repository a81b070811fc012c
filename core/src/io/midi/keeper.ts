import { toProblem, UserError, type MidiPort, type MidiPorts } from '../../sdk/index.js';
import type { PortRequest, PortState } from './systems.js';

interface Slot extends PortRequest {
  held?: { readonly name: string; readonly port: MidiPort };
}

function choose({ way, value }: PortRequest, names: readonly string[]): string {
  const fitting = names.filter((name) => name.toLowerCase().includes(value.toLowerCase()));
  if (names.includes(value)) return value;
  if (fitting.length === 1) return fitting[0];
  const quoted = (list: readonly string[]): string => list.map((name) => `"${name}"`).join(', ');
  if (fitting.length > 1)
    throw new UserError(`it fits ${quoted(fitting)}`, 'Give more of its name.');
  throw new UserError(
    'it is not there',
    names.length > 0
      ? `Plug it in, or name one of ${quoted(names)}.`
      : `Plug it in: there is no MIDI ${way} now.`,
  );
}

/** Holds open the ports of one system, as far as they are there. */
export class PortKeeper {
  private readonly slots: Slot[];

  constructor(
    private readonly ports: MidiPorts,
    wanted: readonly PortRequest[],
    private readonly receive: (port: string, bytes: Uint8Array) => void,
  ) {
    this.slots = wanted.map((one) => ({ ...one }));
  }

  /** Closes what has gone, and opens what has come. */
  look(): PortState[] {
    const { inputs, outputs } = this.ports.list();
    return this.slots.map((slot) => {
      try {
        return { open: this.mend(slot, slot.way === 'input' ? inputs : outputs) };
      } catch (error) {
        return { problem: toProblem(error) };
      }
    });
  }

  send(bytes: Uint8Array): void {
    for (const slot of this.slots) {
      try {
        slot.held?.port.send?.(bytes);
      } catch {
        // The next look opens it again, or says why it cannot.
        this.release(slot);
      }
    }
  }

  close(): void {
    for (const slot of this.slots) this.release(slot);
    this.ports.close?.();
  }

  private mend(slot: Slot, names: readonly string[]): string {
    const { held, way } = slot;
    if (held && names.includes(held.name) && (held.port.isOpen?.() ?? true)) return held.name;
    this.release(slot);
    const name = choose(slot, names);
    // Twice open, it would give every Go twice.
    if (this.slots.some((other) => other.way === way && other.held?.name === name))
      throw new UserError(`another line names "${name}" too`, 'Keep one of the two.');
    const port =
      way === 'input'
        ? this.ports.openInput(name, (bytes) => this.receive(name, bytes))
        : this.ports.openOutput(name);
    slot.held = { name, port };
    return name;
  }

  private release(slot: Slot): void {
    const { held } = slot;
    slot.held = undefined;
    try {
      held?.port.close();
    } catch {
      // A port that has been unplugged may refuse even this.
    }
  }
}
