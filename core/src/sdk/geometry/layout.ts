import { positionAt, type Position } from './coordinates.js';
import type { Origin } from '../errors.js';
import type { Decibels, Degrees, Hertz, Milliseconds } from '../units.js';

/** `direct` outputs take no panned sound. `imaginary` points shape the hull and have no output. */
export type SpeakerRole = 'speaker' | 'subwoofer' | 'direct' | 'imaginary';

/** A speaker as a layout file gives it. */
export interface SpeakerDescription {
  readonly azimuth: Degrees;
  readonly elevation?: Degrees;
  /** Metres. By default 1, or the ring's for what is no panned speaker. */
  readonly distance?: number;
  /** From 1. By default, its place in the list. */
  readonly channel?: number;
  readonly role?: SpeakerRole;
  readonly name?: string;
  readonly trim?: Decibels;
  readonly delay?: Milliseconds;
  /** Replaces the project's crossover frequency for this speaker. */
  readonly highpass?: Hertz;
  /** The azimuth that it points toward. */
  readonly facing?: Degrees;
  /** Imaginary points only: the linear share handed on to the neighbours; 1 by default. */
  readonly downmix?: number;
  readonly origin?: Origin;
}

/** An ambisonic decoder that came with a layout file: ACN/SN3D in, order weights applied. */
export interface LayoutDecoder {
  readonly order: number;
  /** Each row holds (order + 1)² gains and feeds one channel. */
  readonly rows: readonly { readonly channel: number; readonly gains: readonly number[] }[];
}

export interface LayoutDescription {
  readonly name?: string;
  readonly speakers: readonly SpeakerDescription[];
  /** The number of outputs, where silent ones follow the last speaker. */
  readonly channels?: number;
  readonly decoder?: LayoutDecoder;
}

/** Its position is in the units of a source's: 1 is the speaker ring. */
export interface Speaker extends Position {
  readonly name: string;
  /** From 1; 0 for an imaginary point. The host does the routing, trim and delay. */
  readonly channel: number;
  readonly metres: number;
  readonly trim: Decibels;
  readonly delay: Milliseconds;
  readonly highpass?: Hertz;
  /** The azimuth that it points toward, if the layout says. */
  readonly facing?: Degrees;
  readonly downmix: number;
}

/** Plain data, so it can cross threads. */
export interface Layout {
  readonly name: string;
  /** What a panner pans over: its gain `i` feeds `speakers[i]`. */
  readonly speakers: readonly Speaker[];
  readonly subwoofers: readonly Speaker[];
  readonly directOuts: readonly Speaker[];
  readonly imaginary: readonly Speaker[];
  /** The number of outputs, gaps included. */
  readonly channels: number;
  /** The speaker ring in metres: the mean distance of `speakers`. */
  readonly radius: number;
  readonly decoder?: LayoutDecoder;
}

/** A reader for one kind of layout file, which a plugin offers in `layoutFormats`. */
export interface LayoutFormat {
  readonly name: string;
  /** Lower case, with the dot. */
  readonly extensions: readonly string[];
  /**
   * Gets decoded text. Returns undefined when the file is of another format, and throws a
   * `UserError` when it is a faulty one of this format.
   */
  read(
    text: string,
    file: string,
  ): LayoutDescription | undefined | Promise<LayoutDescription | undefined>;
}

export function createLayout(description: LayoutDescription): Layout {
  const panned = description.speakers.filter(({ role = 'speaker' }) => role === 'speaker');
  const radius = panned.reduce((sum, { distance = 1 }) => sum + distance, 0) / panned.length || 1;
  const byRole: Record<SpeakerRole, Speaker[]> = {
    speaker: [],
    subwoofer: [],
    direct: [],
    imaginary: [],
  };
  let place = 0;
  let channels = description.channels ?? 0;
  for (const entry of description.speakers) {
    const { role = 'speaker', distance = role === 'speaker' ? 1 : radius } = entry;
    if (role !== 'imaginary') place++;
    const channel = role === 'imaginary' ? 0 : (entry.channel ?? place);
    channels = Math.max(channels, channel);
    byRole[role].push({
      ...positionAt(entry.azimuth, entry.elevation, distance / radius),
      name: entry.name ?? (channel > 0 ? String(channel) : 'imaginary'),
      channel,
      metres: distance,
      trim: entry.trim ?? 0,
      delay: entry.delay ?? 0,
      highpass: entry.highpass,
      facing: entry.facing,
      downmix: entry.downmix ?? 1,
    });
  }
  return {
    name: description.name ?? `${panned.length} speakers`,
    speakers: byRole.speaker,
    subwoofers: byRole.subwoofer,
    directOuts: byRole.direct,
    imaginary: byRole.imaginary,
    channels,
    radius,
    decoder: description.decoder,
  };
}
