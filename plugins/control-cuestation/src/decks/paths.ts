import { LIMITS } from 'periphon/sdk';

export const DECKS = 32;
export const TRACKS = 127;
export const MOST_LOOPS = 100_000;
/** In place of a loop count. */
export const FOR_EVER = -1;

/** A project is one Wild Tracks unit. All its points lie below this. */
export const unitPath = (base: string): string => `${base}/wildtracks/1`;

/** The manual's formula, with decks and tracks from 1. */
export const trackId = (deck: number, track: number): number => deck * (TRACKS + 1) + track;

/** What a path of the store means to Wild Tracks. */
export type Place = { readonly base: string; readonly leaf: string } & (
  | { readonly of: 'unit' }
  | { readonly of: 'channel'; readonly channel: number }
  | { readonly of: 'deck'; readonly deck: number }
  | { readonly of: 'track'; readonly deck: number; readonly track: number }
);

const PATH = /^(\/.*)\/wildtracks\/1\/(?:(channel|deck|track)\/([1-9]\d*)\/)?(.+)$/;

export function placeOf(path: string): Place | undefined {
  // Every write to the store comes through here.
  const match = path.includes('/wildtracks/') ? PATH.exec(path) : null;
  if (!match) return undefined;
  const [base, of, index, leaf] = [match[1], match.at(2), Number(match[3]), match[4]];
  if (of === undefined) return { base, leaf, of: 'unit' };
  if (of === 'channel')
    return index <= LIMITS.sources ? { base, leaf, of, channel: index } : undefined;
  if (of === 'deck') return index <= DECKS ? { base, leaf, of, deck: index } : undefined;
  const [deck, track] = [Math.floor(index / (TRACKS + 1)), index % (TRACKS + 1)];
  const exists = deck >= 1 && deck <= DECKS && track >= 1;
  return exists ? { base, leaf, of: 'track', deck, track } : undefined;
}
