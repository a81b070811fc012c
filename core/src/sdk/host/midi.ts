/** The MIDI output of the sound device. What arrives at its input goes to the `midi` hook. */
export interface Midi {
  /**
   * Sends one whole message, status byte first, or throws a `UserError` if it is not one. It goes
   * nowhere in a render, while the device is away, or through a driver that carries no MIDI.
   */
  send(bytes: Uint8Array | readonly number[]): void;
}
