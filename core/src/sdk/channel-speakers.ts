import { LIMITS } from './limits.js';
import type { Degrees } from './units.js';

/** The speaker that a channel of a sound file was mixed for. */
export interface ChannelSpeaker {
  /** Such as "FL" or "LFE". */
  readonly name: string;
  /** 0 is front, and positive is left. */
  readonly azimuth: Degrees;
  readonly elevation: Degrees;
  /** Low-frequency effects, which have no direction. */
  readonly lfe?: boolean;
}

/** By the bits of a WAV channel mask, from the lowest. */
const MASK_ORDER = 'FL FR FC LFE BL BR FLC FRC BC SL SR TC TFL TFC TFR TBL TBC TBR'.split(' ');

// prettier-ignore
const DIRECTIONS: Readonly<Record<string, readonly [Degrees, Degrees?] | undefined>> = {
  FL: [30], FR: [-30], FC: [0], FLC: [15], FRC: [-15], WL: [60], WR: [-60],
  SL: [90], SR: [-90], BL: [150], BR: [-150], BC: [180], LFE: [0], LFE2: [0],
  TFL: [45, 45], TFR: [-45, 45], TFC: [0, 45], TSL: [90, 45], TSR: [-90, 45], TC: [0, 90],
  TBL: [135, 45], TBR: [-135, 45], TBC: [180, 45],
  BFL: [45, -30], BFR: [-45, -30], BFC: [0, -30],
};

/** One name stands for several angles, so a name is placed by its company, as the presets are. */
function azimuthsAmong(names: readonly (string | undefined)[]): Record<string, Degrees> {
  const [sides, backs] = [names.includes('SL'), names.includes('BL')];
  if (sides === backs) return {};
  if (!names.includes('FC')) return { FL: 45, FR: -45, SL: 135, SR: -135, BL: 135, BR: -135 };
  return { SL: 110, SR: -110, BL: 110, BR: -110 };
}

/**
 * For `SoundInfo.speakers`, from a name for each channel or from a WAV channel mask. The names are
 * ffmpeg's, such as FL, FC, LFE, SL, BL and TFL. Undefined if no channel has a name that is known.
 */
export function channelSpeakers(
  named: number | readonly (string | undefined)[],
  channels: number,
): (ChannelSpeaker | undefined)[] | undefined {
  if (channels > LIMITS.channels) return undefined;
  const all = typeof named === 'number' ? MASK_ORDER.filter((_, i) => (named >> i) & 1) : named;
  const names = Array.from({ length: channels }, (_, i): string | undefined => all[i]);
  const azimuths = azimuthsAmong(names);
  const speakers = names.map((name = ''): ChannelSpeaker | undefined => {
    const direction = Object.hasOwn(DIRECTIONS, name) && DIRECTIONS[name];
    if (!direction) return undefined;
    const [azimuth, elevation = 0] = direction;
    const lfe = name.startsWith('LFE') && { lfe: true };
    return { name, azimuth: azimuths[name] ?? azimuth, elevation, ...lfe };
  });
  return speakers.some(Boolean) ? speakers : undefined;
}
