// Formats that people bring, so that a file which no decoder takes can still be named.
// Each pattern matches a file's first bytes, read as Latin-1.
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
];

const SOUNDLESS: readonly [RegExp, string][] = [
  [/^MThd/, 'a MIDI file'],
  [/^version http/, 'a Git LFS pointer to a sound'],
  [/^.{8}Mac OS X {8}/s, "a Mac's hidden note about a file"],
];

/** Such as "an MP3 file". */
export function formatOf(opening: string): string | undefined {
  return [...RECOGNISED, ...SOUNDLESS].find(([pattern]) => pattern.test(opening))?.[1];
}

/** No decoder of samples can help with these. */
export function holdsNoSound(opening: string): boolean {
  return SOUNDLESS.some(([pattern]) => pattern.test(opening));
}
