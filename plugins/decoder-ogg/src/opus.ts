import { dbToGain, type EncodedFile, type Frames } from 'periphon/sdk';
import { vorbisSpeakers, type Codec, type Stream } from './codec.js';

// Opus in Ogg (RFC 7845), and its ambisonic mapping (RFC 8486).

const [PLAIN, SURROUND, AMBISONIC, UNNAMED] = [0, 1, 2, 255];
/** The RFC's 80 ms leaves a step that can be heard where two runs meet. */
const LEAD_IN = 24_000;

/** By the table of contents in a packet's first bytes (RFC 6716, section 3.1). */
function framesIn(packet: Buffer): Frames {
  if (packet.length === 0) return 0;
  const [mode, code] = [packet[0] >> 3, packet[0] & 3];
  const each =
    mode < 12
      ? [480, 960, 1920, 2880][mode & 3]
      : mode < 16
        ? 480 << (mode & 1)
        : 120 << (mode & 3);
  return each * (code === 0 ? 1 : code < 3 ? 2 : packet[1] & 63);
}

function open(file: EncodedFile, [head]: readonly Buffer[]): Stream {
  const [channels, family] = [head[9], head[18]];
  if (head.length < (family === PLAIN ? 19 : 21 + channels)) {
    throw file.damaged('its header is cut short');
  }
  if (![PLAIN, SURROUND, AMBISONIC, UNNAMED].includes(family)) {
    throw file.unsupported(`an Opus file of channel mapping ${family}`);
  }
  const [streamCount, coupledStreamCount, ...channelMappingTable] =
    family === PLAIN
      ? [1, channels - 1, 0, 1].slice(0, 2 + channels)
      : head.subarray(19, 21 + channels);
  const coded = streamCount + coupledStreamCount;
  const isMapped = channelMappingTable.every((from) => from < coded || from === 255);
  if (streamCount === 0 || coupledStreamCount > streamCount || coded > 255 || !isMapped) {
    throw file.damaged('its header has an impossible channel mapping');
  }
  const gain = dbToGain(head.readInt16LE(16) / 256);
  return {
    channels,
    sampleRate: 48000,
    speakers: family <= SURROUND ? vorbisSpeakers(channels) : undefined,
    bFormat: family === AMBISONIC && Number.isInteger(Math.sqrt(channels)) ? 'ambix' : undefined,
    delay: head.readUInt16LE(10),
    leadIn: LEAD_IN,
    newCounter: () => framesIn,
    async newDecoder() {
      const { OpusDecoder } = await import('opus-decoder');
      const options = { channels, streamCount, coupledStreamCount, channelMappingTable };
      const decoder = new OpusDecoder(options);
      await decoder.ready;
      return (packets) => {
        const { channelData, errors } = decoder.decodeFrames(packets.filter(framesIn));
        for (const samples of gain === 1 ? [] : channelData) {
          for (let i = 0; i < samples.length; i++) samples[i] *= gain;
        }
        return Promise.resolve(errors.length === 0 ? channelData : undefined);
      };
    },
  };
}

export const OPUS: Codec = { headers: 2, open };
