import { UserError } from '../../sdk/index.js';
import { aiffTrack } from './aiff.js';
import type { ByteFile } from './byte-file.js';
import { flacTrack } from './flac.js';
import type { Track } from './track.js';
import { wavTrack } from './wav.js';

// Each pattern matches a file's first bytes, read as Latin-1.
const PLAYED: readonly [RegExp, (file: ByteFile, start: number) => Promise<Track>][] = [
  [/^(RIFF|RIFX|RF64|BW64).{4}WAVE/s, wavTrack],
  [/^FORM.{4}AIF[FC]/s, aiffTrack],
  [/^fLaC/, flacTrack],
];

const RECOGNISED: readonly [RegExp, string][] = [
  [/^\xff[\xf0\xf1\xf8\xf9]/, 'an AAC file'],
  [/^\xff[\xe2-\xfd]/, 'an MP3 file'],
  [/^OggS/, 'an Ogg file'],
  [/^.{4}ftyp/s, 'an MP4, M4A or QuickTime file'],
  [/^caff/, 'a CAF file'],
  [/^riff/, 'a Wave64 file'],
  [/^\.snd/, 'an AU file'],
  [/^wvpk/, 'a WavPack file'],
  [/^0&\xb2u/, 'a Windows Media file'],
  [/^.E\xdf\xa3/s, 'a WebM or Matroska file'],
  [/^MThd/, 'a MIDI file'],
  [/^version http/, 'a Git LFS pointer to a sound'],
];

/** Where the sound starts, after any ID3v2 tags. */
async function skipTags(file: ByteFile): Promise<number> {
  let start = 0;
  for (let tags = 0; tags < 16; tags++) {
    const tag = await file.read(start, 10);
    if (tag.length < 10 || tag.toString('latin1', 0, 3) !== 'ID3') break;
    const size = tag.subarray(6).reduce((sum, byte) => sum * 128 + (byte & 0x7f), 0);
    const footer = tag[5] & 0x10 ? 10 : 0;
    start += 10 + size + footer;
  }
  return start;
}

/** Reads the headers. The format is told by content, since extensions are often wrong. */
export async function openTrack(file: ByteFile): Promise<Track> {
  const start = await skipTags(file);
  const opening = (await file.read(start, 12)).toString('latin1');
  const track = await PLAYED.find(([pattern]) => pattern.test(opening))?.[1](file, start);
  if (track && track.frames > 0) return track;
  if (track || file.size === 0) {
    throw new UserError(`${file.label} holds no sound`, 'Copy or export it again.');
  }
  const other = RECOGNISED.find(([pattern]) => pattern.test(opening));
  throw file.unsupported(other?.[1] ?? 'a file of an unknown format');
}
