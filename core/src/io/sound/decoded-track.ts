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
  if (!(Number.isInteger(channels) && channels >= 1 && channels <= LIMITS.channels)) {
    throw file.unsupported(`a file of ${channels} channels (1 to ${LIMITS.channels} will do)`);
  }
  if (!(Number.isInteger(sampleRate) && sampleRate >= RATES.min && sampleRate <= RATES.max)) {
    throw file.unsupported(`a file at ${sampleRate} Hz (${RATES.min} to ${RATES.max} will do)`);
  }
  if (!Number.isSafeInteger(frames) || frames < 0) throw new Error(`it gave ${frames} frames`);
  if (frames === 0) throw file.empty();
}

/** A decoder's sound, cached, and held to its contract so that a fault costs only this file. */
export function decodedTrack(sound: DecodedSound, file: ByteFile, plugin: string): Track {
  checkFormat(file, sound);
  const { channels, frames, sampleRate } = sound;
  const decode = async (position: Frames): Promise<DecodedBlock> => {
    const block = await sound.decode(position);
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
  return { channels, frames, sampleRate, read };
}

function silenceNonFinite(samples: Float32Array): void {
  for (let i = 0; i < samples.length; i++) if (!Number.isFinite(samples[i])) samples[i] = 0;
}
