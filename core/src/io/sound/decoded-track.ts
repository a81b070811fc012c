import { clamp, isUserError, LIMITS, toProblem, UserError } from '../../sdk/index.js';
import type { DecodedBlock, DecodedSound, Frames, SoundInfo } from '../../sdk/index.js';
import { BlockCache } from './block-cache.js';
import type { ByteFile } from './byte-file.js';
import type { Track } from './track.js';

const RATES = { min: 1000, max: 1_536_000 };
const CACHE_BYTES = 16 * 2 ** 20;
/** One channel of a usual block: 4096 frames of float32. */
const BLOCK_BYTES = 4096 * 4;

/** Anything that a decoder threw, as an error that names the file. */
export function decoderFault(error: unknown, file: ByteFile, plugin: string): UserError {
  if (isUserError(error)) return error;
  return new UserError(
    `the plugin ${plugin} failed to decode ${file.label}: ${toProblem(error).message}`,
    'Copy or export the file again, or mend the plugin.',
  );
}

/** Refuses a header's figures before any buffer is sized by them. */
function checkFormat(file: ByteFile, { channels, frames, sampleRate }: SoundInfo): void {
  // Not `file.unsupported` itself, since no other decoder could do better.
  const beyondLimit = (what: string): UserError => {
    const { message, fix } = file.unsupported(what);
    return new UserError(message, fix);
  };
  if (!(Number.isInteger(channels) && channels >= 1 && channels <= LIMITS.channels)) {
    throw beyondLimit(`a file of ${channels} channels (1 to ${LIMITS.channels} will do)`);
  }
  if (!(Number.isInteger(sampleRate) && sampleRate >= RATES.min && sampleRate <= RATES.max)) {
    throw beyondLimit(`a file at ${sampleRate} Hz (${RATES.min} to ${RATES.max} will do)`);
  }
  if (!Number.isSafeInteger(frames) || frames < 0) throw new Error(`it gave ${frames} frames`);
  if (frames === 0) throw file.empty();
}

/** As plain data, without what a header says that cannot be true of this sound. */
export function soundInfo(sound: SoundInfo): SoundInfo {
  const { channels, frames, sampleRate, bFormat } = sound;
  const speakers = !bFormat && sound.speakers?.length === channels && sound.speakers;
  const loops = (sound.loops ?? [])
    // Writers disagree on whether a loop's last frame is in it, so many end one past the sound.
    .map((loop) => (loop.end === frames + 1 ? { ...loop, end: frames } : loop))
    .filter(({ start, end }) => [start, end].every(Number.isInteger))
    .filter(({ start, end }) => start >= 0 && start < end && end <= frames);
  return {
    channels,
    frames,
    sampleRate,
    ...(speakers && { speakers }),
    ...(bFormat && { bFormat }),
    ...(loops.length > 0 && { loops }),
  };
}

/** A decoder's sound, cached, and held to its contract so that a fault costs only this file. */
export function decodedTrack(sound: DecodedSound, file: ByteFile, plugin: string): Track {
  checkFormat(file, sound);
  const { channels } = sound;
  const decode = async (position: Frames): Promise<DecodedBlock> => {
    let block: DecodedBlock;
    try {
      block = await sound.decode(position);
    } catch (error) {
      // A program that opens the file by its name fails for this reason, whatever it says.
      const displacement = await file.displacement();
      throw displacement ? file.changed(`was ${displacement}`) : error;
    } finally {
      await file.assertUnchanged();
    }
    const { start, end } = block;
    if (Number.isInteger(start) && Number.isInteger(end) && start <= position && position < end) {
      return block;
    }
    throw new Error(`asked for frame ${position}, it gave frames ${start} to ${end}`);
  };
  const cache = new BlockCache(
    clamp(Math.floor(CACHE_BYTES / (channels * BLOCK_BYTES)), 3, 8),
    decode,
  );
  const fill: Track['read'] = async (channel, position, out) => {
    try {
      await cache.read(channel, position, out);
    } catch (error) {
      throw decoderFault(error, file, plugin);
    }
    silenceNonFinite(out);
  };
  // Reads take turns, since a codec has one state.
  let last: Promise<unknown> = Promise.resolve();
  const read: Track['read'] = (channel, position, out) => {
    const reading = last.then(() => fill(channel, position, out));
    last = reading.catch(() => undefined);
    return reading;
  };
  return { ...soundInfo(sound), read };
}

function silenceNonFinite(samples: Float32Array): void {
  for (let i = 0; i < samples.length; i++) if (!Number.isFinite(samples[i])) samples[i] = 0;
}
