import { service, type Cancel, type Frames, type Sender } from 'periphon/sdk';
import type { MachineCommand } from './machine.js';

export interface MidiEvent {
  /** One whole message, status byte first. */
  readonly bytes: Uint8Array;
  /** When it arrived, on the clock of the audio inputs. Live, it differs a little from `clock.now`. */
  readonly frame: Frames;
  readonly sender: Sender;
}

/** All of a show's MIDI: its ports, the sound device's, and `/midi/in`. */
export interface MidiService {
  /** The ID that MSC and MMC answer to, besides 127. */
  readonly deviceId: number;
  /** A listener that throws a `UserError` has the message logged as dropped, with its sender. */
  listen(listener: (event: MidiEvent) => void): Cancel;
  /** The same, for the MMC commands that are meant for this show. */
  listenToMachine(listener: (command: MachineCommand, event: MidiEvent) => void): Cancel;
  /**
   * Sends one whole message, or throws a `UserError` if it is not one. It leaves when `clock.now`
   * is heard, so one sent from `clock.at` keeps time with the sound. A render sends nothing.
   */
  send(bytes: Uint8Array | readonly number[]): void;
  /** Told of each message as it leaves, also in a render. With `receive`, it makes a port. */
  listenToOutput(listener: (bytes: Uint8Array) => void): Cancel;
  /** Takes whole messages as if they had arrived at the input. Never throws. */
  receive(bytes: Uint8Array | readonly number[], sender: Sender, frame?: Frames): void;
}

export const MIDI = service<MidiService>('midi');
