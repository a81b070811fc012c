/**
 * The channel counts to open a card with, best first, for a show that uses `used` of its `most`.
 *
 * PortAudio copies the last channel of an odd count onto the next, and sound systems spread one
 * channel over two, so the count is made even. WASAPI takes only the whole width, and Windows' other
 * APIs guess a surround format from the count. ALSA's widest is often a converter's 128.
 */
export function widthsFor(used: number, most: number, hostApi: string): [number, number] {
  if (used === 0) return [0, 0];
  const even = Math.min(most, used + (used % 2));
  return /ALSA|JACK/.test(hostApi) ? [even, most] : [most, even];
}

/** Copies the channels that two interleaved buffers both have, and leaves the others alone. */
export function copyChannels(from: Float32Array, to: Float32Array, frames: number): void {
  if (from.length === to.length) return to.set(from);
  const fromWidth = from.length / frames;
  const toWidth = to.length / frames;
  const shared = Math.min(fromWidth, toWidth);
  for (let frame = 0; frame < frames; frame++)
    for (let channel = 0; channel < shared; channel++)
      to[frame * toWidth + channel] = from[frame * fromWidth + channel];
}

/** A buffer as wide as the card, as samples and as the bytes that the addon takes and gives. */
export class CardBuffer {
  readonly samples: Float32Array;
  readonly bytes: Buffer;

  constructor(width: number, frames: number) {
    this.samples = new Float32Array(width * frames);
    this.bytes = Buffer.from(this.samples.buffer);
  }
}
