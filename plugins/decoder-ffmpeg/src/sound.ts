import { decodeInRuns, UserError } from 'periphon/sdk';
import type { DecodedPiece, DecodedSound, EncodedFile } from 'periphon/sdk';
import type { Frames, Seconds, SoundInfo } from 'periphon/sdk';
import { Ffmpeg, findFfmpeg } from './ffmpeg.js';
import { readMp4 } from './mp4.js';
import { probe } from './probe.js';

/** Each run is a process. Whole seconds, since ffmpeg seeks by time. */
const RUN: Seconds = 60;
const LEAD_IN: Seconds = 1;
/** 24 dB over full scale, which leaves room for a file of floats. */
const CEILING = 16;

function deinterleave(bytes: Buffer, channels: number, frames: Frames): Float32Array[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: channels }, (_, channel) => {
    const samples = new Float32Array(frames);
    for (let i = 0; i < frames; i++)
      samples[i] = view.getFloat32(4 * (i * channels + channel), true);
    return samples;
  });
}

async function* piecesFrom(
  ffmpeg: Ffmpeg,
  { channels, sampleRate }: SoundInfo,
  start: Frames,
): AsyncGenerator<DecodedPiece, void> {
  const from = Math.max(0, start / sampleRate - LEAD_IN);
  // The format is forced, so that a stream which changes it on the way cannot come out as noise.
  const remix =
    channels <= 2 ? ['-ac', `${channels}`] : ['-af', `pan=${channels}c${straight(channels)}`];
  const options = [...remix, '-ar', `${sampleRate}`, '-f', 'f32le'];
  let [at, left] = [from * sampleRate, Buffer.alloc(0)];
  for await (const more of ffmpeg.output(options, from)) {
    const bytes = Buffer.concat([left, more]);
    const frames = Math.floor(bytes.length / (4 * channels));
    left = bytes.subarray(4 * channels * frames);
    yield { start: at, channelData: deinterleave(bytes, channels, frames) };
    at += frames;
  }
}

/** Each channel to its own place. `-ac` would mix any unusual layout into the usual one. */
function straight(channels: number): string {
  return Array.from({ length: channels }, (_, i) => `|c${i}=c${i}`).join('');
}

/** `what` is the host's name for the format. */
export async function openWithFfmpeg(
  file: EncodedFile,
  what = 'a file of an unknown format',
): Promise<DecodedSound> {
  const program = findFfmpeg();
  if (!program) {
    throw new UserError(
      `${file.label} is ${what}, which needs ffmpeg, and there is no ffmpeg on the PATH`,
      'Install ffmpeg, or export the sound as WAV, FLAC, MP3 or Ogg.',
    );
  }
  const ffmpeg = new Ffmpeg(program, file, what);
  // Only MP4 is sought in by time. Other containers may round it, which would click at each run.
  const isMp4 = Buffer.from(await file.read(4, 4)).toString('latin1') === 'ftyp';
  const stated = isMp4 ? await readMp4(file) : undefined;
  const isPlain = stated?.channels === 1 || stated?.channels === 2;
  const info = isPlain ? stated : await probe(ffmpeg, isMp4, stated);
  return decodeInRuns(file, {
    ...info,
    runFrames: isMp4 ? RUN * info.sampleRate : Infinity,
    ceiling: CEILING,
    piecesFrom: (start) => piecesFrom(ffmpeg, info, start),
  });
}
