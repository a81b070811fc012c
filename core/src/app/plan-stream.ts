import { regionOf } from '../control/playback.js';
import { MOST_STREAM_RATIO } from '../engine/varispeed.js';
import type { StreamSpec } from '../graph/chain-spec.js';
import { FIELD_CHANNELS } from '../graph/field-decoder.js';
import { isUnplaced } from '../graph/image.js';
import type { SoundFile } from '../io/sound/reader.js';
import { UserError, type Hertz, type Seconds } from '../sdk/index.js';
import type { Problems } from '../sdk/problems.js';
import type { PlaySettings, SourceConfig, SourceSound } from '../show/model.js';

type FileSound = Extract<SourceSound, { kind: 'file' }>;

const spoken = (time: Seconds): string => `${Number(time.toFixed(3))} s`;

/**
 * The disk thread resamples a file ahead of time, unless it has a rate or a loop within it. Then it
 * is streamed as it is, and resampled once as it plays, since a join would fall between two frames
 * of the show.
 */
function isStreamedAsItIs({ info }: SoundFile, play: PlaySettings, sampleRate: Hertz): boolean {
  const { start, end, loop = 1, loopStart, loopEnd, rate = 1 } = play;
  const own = info.loops?.at(0);
  const hasInnerLoop =
    (loopStart ?? loopEnd ?? (loop === 1 ? undefined : (start ?? end))) !== undefined ||
    (own !== undefined && own.end - own.start < info.frames);
  return (hasInnerLoop || rate !== 1) && info.sampleRate <= MOST_STREAM_RATIO * sampleRate;
}

function channelsOf(
  { info }: SoundFile,
  { channel, format }: FileSound,
  label: string,
): Pick<StreamSpec, 'firstChannel' | 'channels' | 'speakers' | 'bFormat'> {
  const { channels, speakers } = info;
  if ((channel ?? 1) > channels)
    throw new UserError(`${label} has no channel ${channel}`, `Choose one from 1 to ${channels}.`);
  const bFormat = format ?? info.bFormat;
  if (channel !== undefined || (channels === 1 && !format))
    return { firstChannel: (channel ?? 1) - 1, channels: 1 };
  if (!bFormat) return { firstChannel: 0, channels, speakers };
  if (FIELD_CHANNELS[bFormat].includes(channels)) return { firstChannel: 0, channels, bFormat };
  throw new UserError(
    `${label} cannot be ${bFormat}, since it has ${channels === 1 ? 'one channel' : `${channels} channels`}`,
    `That format has ${FIELD_CHANNELS[bFormat].join(', ')}. Correct \`format\`, or pick a channel with \`channel\`.`,
  );
}

function checkRegion(stream: StreamSpec, play: PlaySettings, label: string): void {
  const { start, end, loopStart, loopEnd } = regionOf(stream, play);
  const at = (position: number): string => spoken(position / stream.sampleRate);
  const fix = `Times count from the start of the file, which lasts ${at(stream.frames)}.`;
  if (start >= end)
    throw new UserError(
      `${label} would start at ${spoken(play.start ?? 0)}, but ends at ${at(end)}`,
      fix,
    );
  if (loopStart >= loopEnd) {
    const [from, to] = [play.loopStart ?? play.start ?? 0, play.loopEnd ?? Infinity];
    const last = spoken(Math.min(to, end / stream.sampleRate));
    throw new UserError(
      `the loop of ${label} would start at ${spoken(from)}, but ends at ${last}`,
      fix,
    );
  }
  if (start > loopEnd && play.loop !== undefined && play.loop !== 1)
    throw new UserError(
      `${label} would start at ${at(start)}, after its loop ends at ${at(loopEnd)}`,
      fix,
    );
}

/** How a source's file is to be streamed. Throws a `UserError` if its keys do not fit the file. */
export function planStream(
  { play = {}, width, origin }: SourceConfig,
  sound: FileSound,
  file: SoundFile,
  show: { readonly sampleRate: Hertz; readonly label: string; readonly problems: Problems },
): StreamSpec {
  const { info } = file;
  const { label, problems } = show;
  const asItIs = isStreamedAsItIs(file, play, show.sampleRate);
  const { frames, sampleRate } = asItIs
    ? info
    : { frames: file.frames, sampleRate: show.sampleRate };
  const own = info.loops?.at(0);
  const at = (position: number): number => Math.round((position * frames) / info.frames);
  const stream: StreamSpec = {
    frames,
    sampleRate,
    wraps: sound.loop,
    loop: own && { start: at(own.start), end: at(own.end) },
    ...channelsOf(file, sound, label),
  };
  checkRegion(stream, play, label);
  if (isUnplaced(stream))
    problems.warn(
      `${label} does not say where its ${stream.channels} channels belong, so they stand round a ring`,
      'For ambisonics, write `format: ambix` or `format: fuma`. `channel` picks one.',
      origin,
    );
  if (width !== undefined && stream.channels !== 2)
    problems.warn(
      `width does nothing here, since only a stereo file has one`,
      'Use `spread`.',
      origin,
    );
  return stream;
}
