import type { MPEGDecoder } from 'mpg123-decoder';
import { decodeInRuns } from 'periphon/sdk';
import type { DecodedPiece, DecodedSound, EncodedFile, Frames } from 'periphon/sdk';
import { summaryIn, type Header, type Summary } from './header.js';
import { bytesAt, countIfConstant, findPacket, PacketIndex } from './packets.js';

/** A new codec costs as much as decoding 0.7 s, and a seek decodes half a run on average. */
const RUN_FRAMES = 2 ** 18;
const PIECE_PACKETS = 8;
/** 12 dB over full scale. One wrong bit in a packet can decode to 160 dB over. */
const CEILING = 4;
/** Layer III: that of every decoder, and that of LAME and its like where a file does not say. */
const [DECODER_DELAY, USUAL_ENCODER_DELAY] = [529, 576];
/** Layers I and II: the filter bank's, there and back. */
const FILTER_DELAY = 481;
/** A packet's data may start this far back, in the packets before it. */
const RESERVOIR_BYTES = 511;
/** An ID3v1 tag and the like, which a summary does not count. */
const TRAILER_BYTES = 512;

/** The library is loaded by the first block. Its memory is the collector's to free. */
async function newCodec(): Promise<MPEGDecoder> {
  const codec = new (await import('mpg123-decoder')).MPEGDecoder({ enableGapless: false });
  await codec.ready;
  return codec;
}

/** The packet from which a new codec gives exactly what one that had played through would. */
function leadIn({ sizes }: PacketIndex, { sideEnd }: Header, packet: number): number {
  // One packet fills the filter bank, and the one before it overlaps that.
  let from = Math.max(0, packet - 2);
  for (let bytes = 0; from > 0 && bytes < RESERVOIR_BYTES;) {
    bytes += Math.max(1, sizes[--from] - sideEnd - 2);
  }
  return from;
}

/** `start` and the pieces count from the first frame that is decoded, less `delay`. */
async function* piecesFrom(
  file: EncodedFile,
  index: PacketIndex,
  header: Header,
  delay: Frames,
  start: Frames,
): AsyncGenerator<DecodedPiece, void> {
  const { offsets, sizes } = index;
  const wanted = await index.extendTo(Math.floor((start + delay) / header.frames));
  let codec: MPEGDecoder | undefined;
  for (let from = leadIn(index, header, wanted); ;) {
    // One more is found than is used, since a gap after a packet condemns it.
    const found = await index.extendTo(from + PIECE_PACKETS + 1);
    if (from >= found) return;
    if (sizes[from] === 0) {
      [codec, from] = [undefined, from + 1];
      continue;
    }
    let to = from + 1;
    const follows = (): boolean => sizes[to] > 0 && offsets[to] === offsets[to - 1] + sizes[to - 1];
    while (to < Math.min(found, from + PIECE_PACKETS) && follows()) to++;
    const bytes = await file.read(offsets[from], offsets[to - 1] + sizes[to - 1] - offsets[from]);
    codec ??= await newCodec();
    const { channelData, samplesDecoded } = codec.decode(bytes);
    yield { start: to * header.frames - samplesDecoded - delay, channelData };
    from = to;
  }
}

/** A summary is wrong if the file was since cut, or joined to another. */
function statedCount({ packets, bytes }: Summary, size: number): number | undefined {
  if (!packets || !bytes || size < bytes || size > bytes + TRAILER_BYTES) return undefined;
  const meanBytes = bytes / packets;
  return meanBytes >= 24 && meanBytes <= 2900 ? packets : undefined;
}

export async function openMp3(file: EncodedFile): Promise<DecodedSound> {
  const found = await findPacket(file, 0);
  if (!found) throw file.unsupported('a file in which no MP3 sound was found');
  const { offset, header } = found;
  const summary = summaryIn(await bytesAt(file, offset, header.bytes), header);
  const first = summary ? offset + header.bytes : offset;
  const index = new PacketIndex(file, first, header);
  const packets =
    (summary
      ? statedCount(summary, file.size - offset)
      : await countIfConstant(file, first, header)) ?? (await index.extendTo(Infinity));

  const { channels, sampleRate, layer } = header;
  const { delay: encoderDelay = USUAL_ENCODER_DELAY, padding = 0 } = summary ?? {};
  const delay = layer === 3 ? encoderDelay + DECODER_DELAY : FILTER_DELAY;
  const unheard = packets === summary?.packets ? Math.max(0, padding - DECODER_DELAY) : 0;
  return decodeInRuns(file, {
    channels,
    sampleRate,
    frames: Math.max(0, packets * header.frames - delay - unheard),
    runFrames: RUN_FRAMES,
    ceiling: CEILING,
    piecesFrom: (start) => piecesFrom(file, index, header, delay, start),
  });
}
