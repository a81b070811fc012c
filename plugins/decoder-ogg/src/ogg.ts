import { decodeInRuns } from 'periphon/sdk';
import type { DecodedPiece, DecodedSound, EncodedFile, Frames, SoundLoop } from 'periphon/sdk';
import type { Codec, PacketDecoder, Stream } from './codec.js';
import { lastPage, packetPagesFrom, pagesFrom } from './pages.js';
import { Timeline } from './timeline.js';

/** A new decoder costs as much as decoding a second, and a seek decodes half a run on average. */
const RUN_FRAMES = 2 ** 18;

interface OggStream {
  readonly file: EncodedFile;
  readonly serial: number;
  readonly stream: Stream;
  readonly timeline: Timeline;
}

/** The streams that start the file. The first is the sound, and any other is stepped over. */
async function readSerials(file: EncodedFile): Promise<number[]> {
  const serials: number[] = [];
  for await (const page of pagesFrom(file, 0)) {
    if (!page.isFirst) break;
    serials.push(page.serial);
  }
  return serials;
}

/** Reads the headers, and the first page of sound, which tells when the stream starts. */
async function openStream(
  file: EncodedFile,
  codec: Codec,
  serial: number,
): Promise<{ ogg: OggStream; comments: Buffer }> {
  const headers: Buffer[] = [];
  let opened: OggStream | undefined;
  for await (const page of packetPagesFrom(file, 0, serial)) {
    if (opened) {
      opened.timeline.add(page);
      if (page.packets.length > 0) break;
    } else if (page.followsGap) {
      break;
    } else if (headers.push(...page.packets) > codec.headers) {
      throw file.unsupported('an Ogg file whose sound shares a page with its header');
    } else if (headers.length === codec.headers) {
      const stream = codec.open(file, headers);
      const timeline = new Timeline(file, stream, serial, page.offset + page.bytes);
      opened = { file, serial, stream, timeline };
    }
  }
  if (!opened) throw file.damaged('its header is not whole');
  return { ogg: opened, comments: headers[1] };
}

/** The comments in which games keep a loop. */
function loopsIn(comments: Buffer): SoundLoop[] | undefined {
  const text = comments.toString('latin1');
  const [start, length, end] = ['START', 'LENGTH', 'END'].map((name) => {
    const found = new RegExp(`\\0LOOP_?${name}=`, 'i').exec(text);
    if (!found || found.index < 3) return undefined;
    // Each comment follows its size, whose first byte may itself pass for a digit of the one before.
    const last = found.index + 1 + comments.readUInt32LE(found.index - 3);
    return Number(text.slice(found.index + found[0].length, last));
  });
  if (start === undefined) return undefined;
  return [{ start, end: length === undefined ? (end ?? Infinity) : start + length }];
}

/** `zero` is the stream's time at the first frame of the sound. */
async function* piecesFrom(
  { file, serial, stream, timeline }: OggStream,
  zero: Frames,
  start: Frames,
): AsyncGenerator<DecodedPiece, void> {
  const settleFrom = zero + start - stream.leadIn;
  let decode: PacketDecoder | undefined;
  for await (const page of packetPagesFrom(file, await timeline.offsetBefore(settleFrom), serial)) {
    if (page.followsGap) decode = undefined;
    const end = await timeline.endOf(page.offset);
    if (end === undefined || page.packets.length === 0) continue;
    decode ??= await stream.newDecoder();
    // Before the lead-in, only the packet that Vorbis overlaps with is of any use.
    const channelData = await decode(end <= settleFrom ? page.packets.slice(-1) : page.packets);
    if (channelData) yield { start: end - channelData[0].length - zero, channelData };
    else decode = undefined;
  }
}

export async function openOgg(file: EncodedFile, codec: Codec): Promise<DecodedSound> {
  const serials = await readSerials(file);
  if (serials.length === 0) throw file.damaged('its header is not whole');
  const { ogg, comments } = await openStream(file, codec, serials[0]);
  const last = await lastPage(file, ({ serial, granule }) =>
    serial === serials[0] ? granule >= 0 : !serials.includes(serial),
  );
  if (last?.serial !== serials[0]) throw file.unsupported('a chain of several Ogg streams');
  const zero = ogg.timeline.start + ogg.stream.delay;
  const frames = Math.max(0, last.granule - zero);
  if (!Number.isSafeInteger(frames)) throw file.damaged('its last page has an impossible time');
  return decodeInRuns(file, {
    ...ogg.stream,
    frames,
    loops: loopsIn(comments)?.map(({ start, end }) => ({ start, end: Math.min(end, frames) })),
    runFrames: RUN_FRAMES,
    piecesFrom: (start) => piecesFrom(ogg, zero, start),
  });
}
