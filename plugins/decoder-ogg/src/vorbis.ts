import type { OggVorbisDecodedAudio, OggVorbisDecoder } from '@wasm-audio-decoders/ogg-vorbis';
import type { EncodedFile } from 'periphon/sdk';
import { vorbisSpeakers, type Codec, type Stream } from './codec.js';

type LibraryPages = Parameters<OggVorbisDecoder['decodeOggPages']>[0];

/** A block flag, a window and a transform of 16 bits each, and a mapping of 8. */
const MODE_BITS = 41;

/**
 * Whether each mode uses the long block. The modes end the setup header, after codebooks that only
 * a whole decoder can step over, so they are read backward: the longest list whose count matches.
 */
function readModes(setup: Buffer): boolean[] | undefined {
  const bit = (at: number): number => (setup[at >> 3] >> (at & 7)) & 1;
  const field = (at: number, width: number): number =>
    width === 0 ? 0 : bit(at) + 2 * field(at + 1, width - 1);
  let at = 8 * setup.length - 1;
  while (at > 0 && !bit(at)) at--;
  const flags: boolean[] = [];
  let modes: boolean[] | undefined;
  while ((at -= MODE_BITS) >= 6 && flags.length < 64) {
    if (field(at + 1, 32) !== 0 || field(at + 33, 8) > 63) break;
    flags.unshift(bit(at) === 1);
    if (field(at - 6, 6) + 1 === flags.length) modes = [...flags];
  }
  return modes;
}

function open(file: EncodedFile, [identity, , setup]: readonly Buffer[]): Stream {
  const modes = readModes(setup);
  if (identity.length < 30 || !modes) throw file.damaged('its header is cut short');
  const [short, long] = [1 << (identity[28] & 15), 1 << (identity[28] >> 4)];
  const modeMask = 2 ** Math.ceil(Math.log2(modes.length)) - 1;
  const channels = identity[11];
  return {
    channels,
    sampleRate: identity.readUInt32LE(12),
    speakers: vorbisSpeakers(channels),
    delay: 0,
    leadIn: long,
    newCounter() {
      // A packet gives the stretch in which it overlaps the one before.
      let before = 0;
      return (packet) => {
        if (packet.length === 0 || packet[0] & 1) return 0;
        const block = modes[(packet[0] >> 1) & modeMask] ? long : short;
        const frames = before && (before + block) / 4;
        before = block;
        return frames;
      };
    },
    async newDecoder() {
      const decoder = new (await import('@wasm-audio-decoders/ogg-vorbis')).OggVorbisDecoder();
      await decoder.ready;
      // These are all the fields of a page that the library reads.
      const decode = (
        data: Uint8Array,
        packets: readonly Buffer[],
      ): Promise<OggVorbisDecodedAudio> => {
        const codecFrames = packets.map((data) => ({ data, header: { vorbisSetup: setup } }));
        return decoder.decodeOggPages([{ data, codecFrames }] as unknown as LibraryPages);
      };
      await decode(identity, []);
      return async (packets) => {
        const sound = packets.filter((packet) => packet.length > 0);
        const { channelData, errors } = await decode(new Uint8Array(), sound);
        return errors.length === 0 && channelData.length === channels ? channelData : undefined;
      };
    },
  };
}

export const VORBIS: Codec = { headers: 3, open };
