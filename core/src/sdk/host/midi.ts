import type { Located } from '../errors.js';
import type { Frames } from '../units.js';

/** One whole message. */
export interface MidiArrival {
  readonly bytes: Uint8Array;
  /** When it came, on the clock of the audio inputs. */
  readonly frame: Frames;
  /** Left out for the sound device's own input. */
  readonly port?: string;
}

/** A port's name or a part of it, after `<system>:` unless it is the operating system's. */
export interface WantedPort extends Located<string> {
  readonly way: 'input' | 'output';
}

export interface KeptPorts {
  /** Each has been opened, or found to be missing. */
  readonly tried: Promise<void>;
  close(): void;
}

/** The sound device's MIDI, and MIDI ports. What arrives goes to the `midi` hook. */
export interface Midi {
  /**
   * Sends one whole message, status byte first, to the sound device and to every open output, or
   * throws a `UserError` if it is not one. In a render it goes nowhere.
   */
  send(bytes: Uint8Array | readonly number[]): void;
  /**
   * Opens ports, and opens each again when it returns. While one is away it is a standing problem.
   * Outside `run` it does nothing.
   */
  keepOpen(ports: readonly WantedPort[], onOpen?: (port: WantedPort) => void): KeptPorts;
}
