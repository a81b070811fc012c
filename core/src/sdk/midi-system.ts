// A MIDI system reaches the ports of an operating system or a server.
//
// It runs in a process of its own, where it may print, hang or crash without harm to the show. The
// host's process may import the plugin too, so load native code only when it is called.

export interface MidiPortNames {
  /** Those that messages come from. */
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

export interface MidiPort {
  /** For an output: one whole message. */
  send?(bytes: Uint8Array): void;
  /** For a port that can be cut off and still be listed. The host then opens it again. */
  isOpen?(): boolean;
  close(): void;
}

/** Each name is as `list` gave it. A port that fails to open is tried again. */
export interface MidiPorts {
  /** Called four times a second. If it throws, the system is started afresh in a new process. */
  list(): MidiPortNames;
  openInput(name: string, receive: (bytes: Uint8Array) => void): MidiPort;
  openOutput(name: string): MidiPort;
  /** Just before its process ends. */
  close?(): void;
}

/**
 * Throws a `UserError` while the system is not there, and is called again. `device` is the sound
 * device of the show, and is left out when the ports are only to be listed.
 */
export type MidiSystem = (device?: string) => MidiPorts | Promise<MidiPorts>;
