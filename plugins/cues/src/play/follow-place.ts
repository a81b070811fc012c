import type { Cue, Step } from '../service/index.js';

/** Indexes into a list: of the entry that ran last, or -1, and of the one on deck. */
export interface Place {
  readonly active: number;
  readonly deck: number;
}

/** The cue of each entry. */
type Ids = readonly number[];

/** Where the entry at `index` of `old` now stands, or -1. */
function find(index: number, old: Ids, ids: Ids): number {
  const places = ids.flatMap((id, place) => (id === old[index] ? [place] : []));
  return places.sort((a, b) => Math.abs(a - index) - Math.abs(b - index)).at(0) ?? -1;
}

/** Where a player stands once its list has changed from `old` to `ids`. */
export function followPlace(place: Place, old: Ids, ids: Ids): Place {
  const { active, deck } = place;
  // A list that has lost its end may be half-saved, so a place beyond that waits for the rest.
  const isBeyond = ({ length }: Ids): boolean => active >= length || deck > length;
  if (isBeyond(old) || (isBeyond(ids) && ids.every((id, index) => id === old[index]))) return place;
  const ran = find(active, old, ids);
  if (deck === active + 1 && (active < 0 || ran >= 0)) return { active: ran, deck: ran + 1 };
  const later = old.findIndex((_, index) => index >= deck && find(index, old, ids) >= 0);
  return { active: ran, deck: later < 0 ? ids.length : find(later, old, ids) };
}

/** Enough to tell one step from another, and nothing that names a cue. */
const gistOf = (step: Step): string =>
  `${step.kind} ${step.wait} ${step.kind === 'file' ? step.sound.source.file : 'label' in step ? step.label : ''}`;

const isAlike = (a: Cue, b: Cue): boolean =>
  a === b ||
  (a.name === b.name &&
    a.notes === b.notes &&
    a.steps.map(gistOf).join() === b.steps.map(gistOf).join());

/** Whether a list has the same cues in the same places, whatever their numbers now are. */
export const keepsItsOrder = (old: readonly Cue[], cues: readonly Cue[]): boolean =>
  old.length === cues.length && old.every((cue, index) => isAlike(cue, cues[index]));
