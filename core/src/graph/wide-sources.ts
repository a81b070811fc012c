import type { ChainSpec, SourceSpec } from './chain-spec.js';
import type { Feed } from './feeds.js';
import { imageOf, isPair, PAIR, type Image } from './image.js';

/**
 * A source of several channels. Its first channel and first point have the source's own number, and
 * the rest are numbered after all else, so that no other source's number depends on its width.
 */
export interface WideSource {
  readonly source: number;
  readonly image: Image;
  /** Among the channels of the sources' and the faders' nodes: the file's, and then their fold-down. */
  readonly channels: readonly number[];
  readonly fold: number;
  /** Among the positions, one for each point of the image. */
  readonly places: readonly number[];
}

export interface WideLayout {
  /** In the order of their numbers. */
  readonly sources: ReadonlyMap<number, WideSource>;
  /** How many positions there are: the sources', the mixes' and the further points'. */
  readonly places: number;
}

/** An empty seat has two channels, wired to the panner and to nothing else. */
export function fitsEmptySeat({ to, inserts, stream, panner }: SourceSpec): boolean {
  const isNarrow = !stream || stream.channels === 1 || isPair(stream);
  return isNarrow && !panner && inserts.length === 0 && to.length === 1 && to[0].bus === 'panner';
}

export function layOutWideSources(
  { seats, mixes }: ChainSpec,
  specs: readonly (SourceSpec | undefined)[],
): WideLayout {
  const sources = new Map<number, WideSource>();
  let [channels, places] = [specs.length, specs.length + mixes.length];
  specs.forEach((spec, source) => {
    const isSeat = source >= specs.length - seats.length && (!spec || fitsEmptySeat(spec));
    const image = isSeat ? PAIR : imageOf(spec?.stream);
    if (!image) return;
    sources.set(source, {
      source,
      image,
      channels: image.fold.map((_, c) => (c === 0 ? source : channels++)),
      fold: channels++,
      places: image.points.map((_, p) => (p === 0 ? source : places++)),
    });
  });
  return { sources, places };
}

export function channelsOf(from: string, channels: readonly number[]): Feed {
  return {
    width: channels.length,
    links: [{ from, wires: channels.map((channel, c) => [channel, c]) }],
  };
}
