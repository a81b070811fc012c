import { channelSpeakers } from 'periphon/sdk';
import type { EncodedFile, Frames, SoundInfo } from 'periphon/sdk';

/** A codec that Ogg carries. */
export interface Codec {
  /** How many packets come before the sound. The second holds the comments. */
  readonly headers: number;
  open(file: EncodedFile, headers: readonly Buffer[]): Stream;
}

/** What a stream's headers say. */
export interface Stream extends Omit<SoundInfo, 'frames' | 'loops'> {
  /** What the encoder put before the sound. */
  readonly delay: Frames;
  /** How much a new decoder must decode before it agrees with one that played through. */
  readonly leadIn: Frames;
  /** A function that is given each packet in turn, and tells how many frames it decodes to. */
  newCounter(): (packet: Buffer) => Frames;
  /** Loads the library, whose memory is the collector's to free. */
  newDecoder(): Promise<PacketDecoder>;
}

/** Each channel's samples, or undefined if a packet does not decode. */
export type PacketDecoder = (packets: readonly Buffer[]) => Promise<Float32Array[] | undefined>;

/** From 1 channel to 8. */
const VORBIS_ORDER = [
  'FC',
  'FL FR',
  'FL FC FR',
  'FL FR BL BR',
  'FL FC FR BL BR',
  'FL FC FR BL BR LFE',
  'FL FC FR SL SR BC LFE',
  'FL FC FR SL SR BL BR LFE',
];

export function vorbisSpeakers(channels: number): SoundInfo['speakers'] {
  return channelSpeakers(VORBIS_ORDER.at(channels - 1)?.split(' ') ?? [], channels);
}
