import { channelSpeakers, type Frames, type Seconds, type SoundInfo } from 'periphon/sdk';
import type { Ffmpeg } from './ffmpeg.js';

/** A file up to this long is decoded to find its exact length, since it may well be looped. */
const COUNTED: Seconds = 30;
const WAV_HEADER_BYTES = 256;

/** Decodes the start as a WAV file, whose header gives the format. */
async function decodeStart(ffmpeg: Ffmpeg): Promise<SoundInfo> {
  let [head, size] = [Buffer.alloc(0), 0];
  for await (const bytes of ffmpeg.output(['-t', `${COUNTED}`, '-c:a', 'pcm_u8', '-f', 'wav'])) {
    if (size < WAV_HEADER_BYTES) head = Buffer.concat([head, bytes]);
    size += bytes.length;
  }
  const [format, data] = [head.indexOf('fmt ') + 8, head.indexOf('data') + 8];
  if (format < 8 || data < format + 24) throw ffmpeg.failure('it gave no sound');
  const channels = head.readUInt16LE(format + 2);
  const mask = head.readUInt16LE(format) === 0xfffe ? head.readUInt32LE(format + 20) : 0;
  return {
    channels,
    sampleRate: head.readUInt32LE(format + 4),
    frames: Math.floor((size - data) / channels),
    speakers: channelSpeakers(mask, channels),
  };
}

/** Lists the packets without decoding them. Those before time 0 are the encoder's delay. */
async function listedLength(ffmpeg: Ffmpeg): Promise<Seconds> {
  let [head, tail] = ['', ''];
  for await (const bytes of ffmpeg.output(['-c', 'copy', '-f', 'framecrc'])) {
    if (head.length < 4096) head += bytes.toString('latin1');
    tail = (tail + bytes.toString('latin1')).slice(-1024);
  }
  const packets = (text: string): string[][] => [
    ...text.matchAll(/^0, *-?\d+, *(-?\d+), *(\d+),/gm),
  ];
  const [first, last] = [packets(head).at(0), packets(tail).at(-1)];
  const tick = /^#tb 0: (\d+)\/(\d+)/m.exec(head);
  if (!tick || !first || !last) throw ffmpeg.failure('it gave no sound');
  const ticks = Number(last[1]) + Number(last[2]) - Math.max(0, Number(first[1]));
  return (ticks * Number(tick[1])) / Number(tick[2]);
}

/**
 * `isExact`: the container's times leave out the encoder's padding. `stated` is what its header
 * says, where that could be read.
 */
export async function probe(
  ffmpeg: Ffmpeg,
  isExact: boolean,
  stated?: SoundInfo,
): Promise<SoundInfo> {
  const start = await decodeStart(ffmpeg);
  if (stated?.sampleRate === start.sampleRate) return { ...start, frames: stated.frames };
  const isWhole = start.frames < (COUNTED - 1) * start.sampleRate;
  if (isWhole && !isExact) return start;
  const listed: Frames = Math.round((await listedLength(ffmpeg)) * start.sampleRate);
  return { ...start, frames: isWhole ? Math.min(listed, start.frames) : listed };
}
