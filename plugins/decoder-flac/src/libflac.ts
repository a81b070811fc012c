import type { FLACDecoder } from '@wasm-audio-decoders/flac';
import { standalone, type Packet } from './frames.js';

/** One for the thread, since each has 16 MB of memory. */
let shared: Promise<FLACDecoder> | undefined;

async function loadDecoder(): Promise<FLACDecoder> {
  const decoder = new (await import('@wasm-audio-decoders/flac')).FLACDecoder();
  await decoder.ready;
  return decoder;
}

/** Each channel's samples, or undefined if the packets do not decode. */
export async function decodePackets(
  packets: readonly Packet[],
  bits: number,
): Promise<Float32Array[] | undefined> {
  const decoder = await (shared ??= loadDecoder());
  const { channelData, samplesDecoded, errors } = await decoder.decodeFrames(
    packets.map((packet) => standalone(packet, bits)),
  );
  if (errors.length > 0 || samplesDecoded !== packets[packets.length - 1].end - packets[0].start) {
    // It may hold half a packet.
    shared = undefined;
    return undefined;
  }
  // The library divides by 2^(bits - 1) - 1, so a FLAC file would differ from its WAV.
  const scale = 2 ** (bits - 1);
  for (const samples of bits <= 24 ? channelData : []) {
    for (let i = 0; i < samples.length; i++) {
      samples[i] = Math.floor(samples[i] * (scale - 1) + 0.5) / scale;
    }
  }
  return channelData;
}
