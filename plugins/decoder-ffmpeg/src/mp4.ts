import type { EncodedFile, Frames, SoundInfo } from 'periphon/sdk';

// Starting ffmpeg costs about 0.1 s, too much for each file of a show at each load. So the header
// of the usual M4A file is read here (ISO 14496-12), and only the unusual is left to ffmpeg.

/** The header of some hours of sound. A film's is larger, and is left to ffmpeg. */
const MAX_HEADER_BYTES = 2 ** 22;
const MAX_TOP_BOXES = 64;
const AAC_LC = 2;
/** By their code. Below these, a file may be HE-AAC without saying so, at twice the rate. */
const AAC_RATES = [96000, 88200, 64000, 48000, 44100, 32000];

/** The content of each box of a type, among those that make up `bytes`. */
function boxes(bytes: Buffer, type: string): Buffer[] {
  const found: Buffer[] = [];
  for (
    let at = 0, size;
    at + 8 <= bytes.length && (size = bytes.readUInt32BE(at)) >= 8;
    at += size
  ) {
    if (bytes.toString('latin1', at + 4, at + 8) === type)
      found.push(bytes.subarray(at + 8, at + size));
  }
  return found;
}

/** Empty if there is none. */
function box(bytes: Buffer, ...types: string[]): Buffer {
  return types.reduce((outer, type) => boxes(outer, type).at(0) ?? Buffer.alloc(0), bytes);
}

/** The `moov` box, unless the file is cut short or is in fragments. */
async function readMovie(file: EncodedFile): Promise<Buffer | undefined> {
  let movie: Buffer | undefined;
  for (let at = 0, i = 0; at < file.size; i++) {
    const header = Buffer.from(await file.read(at, 16));
    const [type, short] = [header.toString('latin1', 4, 8), header.readUInt32BE(0)];
    const size = short === 1 ? Number(header.readBigUInt64BE(8)) : short;
    if (size < 8 || at + size > file.size || type === 'moof' || i > MAX_TOP_BOXES) return undefined;
    if (type === 'moov' && size <= MAX_HEADER_BYTES) {
      movie = Buffer.from(await file.read(at + 8, size - 8));
    }
    at += size;
  }
  return movie;
}

/** The AudioSpecificConfig, which lies inside two other descriptors. */
function aacConfig(esds: Buffer): number | undefined {
  let at = 4;
  for (const [tag, fields] of [
    [3, 3],
    [4, 13],
    [5, 0],
  ]) {
    if (esds[at++] !== tag) return undefined;
    while (esds[at++] >= 0x80);
    at += fields;
  }
  return esds.readUInt16BE(at);
}

function readFormat(descriptions: Buffer): Omit<SoundInfo, 'frames'> | undefined {
  // Each codec's own box follows 28 bytes that many writers fill in wrongly.
  const alac = box(box(descriptions, 'alac').subarray(28), 'alac');
  if (alac.length > 0) return { channels: alac.readUInt8(13), sampleRate: alac.readUInt32BE(24) };
  const config = aacConfig(box(box(descriptions, 'mp4a').subarray(28), 'esds')) ?? 0;
  const sampleRate = AAC_RATES.at((config >> 7) & 15);
  if (config >> 11 !== AAC_LC || !sampleRate) return undefined;
  return { channels: (config >> 3) & 15, sampleRate };
}

/** The ticks in a second, from an `mvhd` or `mdhd` box. */
const timescale = (header: Buffer): number => header.readUInt32BE(header[0] === 1 ? 20 : 12);

/** Without the encoder's delay and padding, which an edit list or Apple's comment gives. */
function readLength(movie: Buffer, track: Buffer, sampleRate: number): Frames | undefined {
  const times = box(track, 'mdia', 'minf', 'stbl', 'stts');
  let stored = 0;
  for (let at = 8; at < times.length; at += 8) {
    stored += times.readUInt32BE(at) * times.readUInt32BE(at + 4);
  }
  const comment = box(movie, 'udta').toString('latin1');
  const apple = /iTunSMPB.{16} \w{8} \w{8} \w{8} ([\da-f]{16})/is.exec(comment);
  if (apple) return Math.min(stored, parseInt(apple[1], 16) || Infinity);
  const edits = box(track, 'edts', 'elst');
  if (edits.length === 0) return stored;
  if (edits[0] !== 0 || edits.readUInt32BE(4) !== 1 || edits.readInt32BE(12) < 0) return undefined;
  const tick = sampleRate / timescale(box(movie, 'mvhd'));
  const [edited, rest] = [edits.readUInt32BE(8) * tick, stored - edits.readInt32BE(12)];
  // The edit's length is often rounded to a millisecond.
  return edited === 0 || rest - edited < tick ? rest : Math.round(edited);
}

/** For AAC-LC or ALAC, and undefined for anything else. Past 2, `channels` may be only a code. */
export async function readMp4(file: EncodedFile): Promise<SoundInfo | undefined> {
  try {
    const movie = await readMovie(file);
    const isSound = (track: Buffer): boolean =>
      box(track, 'mdia', 'hdlr').toString('latin1', 8, 12) === 'soun';
    const track = movie && boxes(movie, 'trak').find(isSound);
    const format = track && readFormat(box(track, 'mdia', 'minf', 'stbl', 'stsd').subarray(8));
    if (!format) return undefined;
    if (timescale(box(track, 'mdia', 'mdhd')) !== format.sampleRate) return undefined;
    const frames = readLength(movie, track, format.sampleRate) ?? 0;
    return Number.isSafeInteger(frames) && frames > 0 ? { ...format, frames } : undefined;
  } catch (error) {
    // A box ended before its fields did.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
