import { channelSpeakers, type ChannelSpeaker, type Degrees } from '../sdk/index.js';
import type { StreamSpec } from './chain-spec.js';
import { fieldDecoder } from './field-decoder.js';

/** A virtual speaker, as it stands while its source is at the front. */
export interface ImagePoint {
  /** The file's channel that it plays, or for a field its row of the matrix. */
  readonly channel: number;
  readonly azimuth: Degrees;
  readonly elevation: Degrees;
  readonly lfe?: boolean;
}

/** How a file's channels stand about its source. */
export interface Image {
  /** A pair's azimuths are shares of the source's width. */
  readonly kind: 'pair' | 'speakers' | 'field';
  /** Any LFE comes last. */
  readonly points: readonly ImagePoint[];
  /** By channel, its gain in the mono fold-down. */
  readonly fold: readonly number[];
  /** For a field: see `FieldDecoder`. */
  readonly matrix?: readonly number[];
}

export const USUAL_WIDTH: Degrees = 60;

/** Halves, so that a file with the same sound on both sides keeps its level. */
export const PAIR: Image = {
  kind: 'pair',
  points: [
    { channel: 0, azimuth: 0.5, elevation: 0 },
    { channel: 1, azimuth: -0.5, elevation: 0 },
  ],
  fold: [0.5, 0.5],
};

/** What a file whose header names no speakers is taken for, in the order of WAV and SMPTE. */
const USUAL_ORDERS = [
  'FL FR FC',
  'FL FR BL BR',
  'FL FR FC BL BR',
  'FL FR FC LFE BL BR',
  'FL FR FC LFE BC SL SR',
  'FL FR FC LFE BL BR SL SR',
  'FL FR FC LFE BL BR SL SR TFL TFR TBL TBR',
].map((names) => names.split(' '));

function usualSpeakers(channels: number): readonly (ChannelSpeaker | undefined)[] | undefined {
  const names = USUAL_ORDERS.find(({ length }) => length === channels);
  return names && channelSpeakers(names, channels);
}

export function isPair({ channels, speakers, bFormat }: StreamSpec): boolean {
  const names = speakers?.map((speaker) => speaker?.name).join() ?? 'FL,FR';
  return channels === 2 && !bFormat && names === 'FL,FR';
}

/** Whether nothing says where its channels belong, so that they are put round a ring. */
export function isUnplaced(stream: StreamSpec): boolean {
  const { channels, speakers, bFormat } = stream;
  return channels > 2 && !bFormat && !speakers && !usualSpeakers(channels);
}

/** The downmix to stereo of ITU-R BS.775, and then that of a pair. */
function foldOf({ name, lfe }: ChannelSpeaker): number {
  if (lfe) return 0;
  if (name === 'FC') return Math.SQRT1_2;
  return name === 'FL' || name === 'FR' ? 0.5 : 0.5 * Math.SQRT1_2;
}

/** Undefined for one channel. */
export function imageOf(stream: StreamSpec | undefined): Image | undefined {
  if (!stream || stream.channels === 1) return undefined;
  if (isPair(stream)) return PAIR;
  const { channels, bFormat } = stream;
  if (bFormat) {
    const { directions, matrix, pressure } = fieldDecoder(bFormat, channels);
    const points = directions.map((direction, channel) => ({ ...direction, channel }));
    const fold = Array.from({ length: channels }, (_, c) => (c === 0 ? pressure : 0));
    return { kind: 'field', points, fold, matrix };
  }
  const named = stream.speakers ?? usualSpeakers(channels);
  // A channel that the header leaves out is heard at the source's own position.
  const speakers = Array.from(
    { length: channels },
    (_, c): ChannelSpeaker =>
      named?.[c] ?? { name: '', azimuth: named ? 0 : (-360 * c) / channels, elevation: 0 },
  );
  const points = speakers.map((speaker, channel) => ({ ...speaker, channel }));
  return {
    kind: 'speakers',
    points: [...points.filter(({ lfe }) => !lfe), ...points.filter(({ lfe }) => lfe)],
    fold: speakers.map(foldOf),
  };
}
