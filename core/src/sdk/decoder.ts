import type { ChannelSpeaker } from './channel-speakers.js';
import type { UserError } from './errors.js';
import type { Frames, Hertz } from './units.js';

// A decoder turns a file's bytes into samples. The host streams, caches, loops and resamples them.
//
// [reader] marks a method that is called in a thread that reads files: the host's own, to check a
// show or to render it, and the engine's disk thread, to play it. Each imports the plugin for
// itself. No audio thread calls a decoder, so every method may allocate and wait.

/** Reads one file format. */
export interface Decoder {
  /** Of the format, such as "WAV". */
  readonly name: string;
  /** In lower case, each with its dot. They only decide which packages are asked first. */
  readonly extensions: readonly string[];
  /**
   * Asked only after all the others, and not for a file that one of them found damaged. It suits a
   * decoder of many formats that is slower than their own.
   */
  readonly fallback?: boolean;
  /**
   * [reader] Whether the file is of this format, by its first 64 bytes as Latin-1 text. `extension`
   * is the file's, in lower case, for a format that has no sure signature.
   */
  recognises(opening: string, extension?: string): boolean;
  /**
   * [reader] Reads the headers. It should decode nothing, since every file of a show is opened at
   * each load. If it throws, the next decoder that recognises the file is tried. A fallback is
   * told `what` the file seems to be, such as "an AAC file".
   */
  open(file: EncodedFile, what?: string): Promise<DecodedSound>;
}

/** A file that the host has opened, and will close. Any ID3v2 tags at its start are left out. */
export interface EncodedFile {
  /** For a library or a program that opens the file for itself. */
  readonly path: string;
  /** What messages call it. */
  readonly label: string;
  /** In bytes. */
  readonly size: number;
  /** Gives fewer bytes only at the end of the file. They are the caller's to keep. */
  read(position: number, length: number): Promise<Uint8Array>;
  /** An error to throw. `cause` is a clause, such as "it has no data chunk". */
  damaged(cause: string): UserError;
  /** An error to throw. `what` follows "is", as in "a WAV file compressed as ADPCM". */
  unsupported(what: string): UserError;
}

/** What a file holds, at its own rate. */
export interface SoundInfo {
  readonly channels: number;
  /** Exactly as many as can be decoded, without a codec's delay or padding. */
  readonly frames: Frames;
  readonly sampleRate: Hertz;
  /**
   * What each channel is, where the header or the format says: see `channelSpeakers`. Channels stay
   * in the file's own order. An entry is undefined for a channel that is meant for no speaker.
   */
  readonly speakers?: readonly (ChannelSpeaker | undefined)[];
  /** Set where the header declares ambisonics: ACN with SN3D, or Furse-Malham. */
  readonly bFormat?: 'ambix' | 'fuma';
  /** The file's own loops, in its order. The host drops any that lies outside the sound. */
  readonly loops?: readonly SoundLoop[];
}

/** A stretch that a sampler would repeat, in frames at the file's own rate. */
export interface SoundLoop {
  readonly start: Frames;
  /** The frame after its last. */
  readonly end: Frames;
  /** How often it plays in all. Undefined is without end. */
  readonly count?: number;
}

/** One opening of a file. A file may be open several times at once. */
export interface DecodedSound extends SoundInfo {
  /**
   * [reader] Decodes a block that holds the frame at `position`. That is usually the last block's
   * end, but can be any frame, and the samples must not depend on the order of calls. Calls never
   * overlap. If it throws, that stretch is silent and the rest is still asked for.
   */
  decode(position: Frames): Promise<DecodedBlock>;
  /** [reader] Frees what `open` took. Nothing is called afterwards. */
  close?(): void | Promise<void>;
}

/** A stretch of every channel, best of 4096 to 8192 frames. The host keeps the latest few. */
export interface DecodedBlock {
  readonly start: Frames;
  /** The frame after its last. */
  readonly end: Frames;
  /** [reader] Fills `out` from `offset` frames into the block. Channels count from 0. */
  copy(channel: number, offset: Frames, out: Float32Array): void;
}
