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

function moved({ active, deck }: Place, old: Ids, ids: Ids): Place {
  const ran = find(active, old, ids);
  if (deck === active + 1 && (active < 0 || ran >= 0)) return { active: ran, deck: ran + 1 };
  const later = old.findIndex((_, index) => index >= deck && find(index, old, ids) >= 0);
  return { active: ran, deck: later < 0 ? ids.length : find(later, old, ids) };
}

/** Keeps a player at its cues while its list changes, even through a file that was cut short. */
export class PlaceFollower {
  /** A place whose cues went with the end of the list, and where that left the player. */
  private lost: { readonly place: Place; readonly ids: Ids; left: Place } | undefined;

  follow(place: Place, old: Ids, ids: Ids): Place {
    // It was saved with a longer list than the show was resumed with.
    if (place.deck > old.length || place.active >= old.length) return place;
    const { left } = this.lost ?? {};
    if (left?.active !== place.active || left.deck !== place.deck) this.lost = undefined;
    const from = this.lost ?? { place, ids: old };
    const next = moved(from.place, from.ids, ids);
    const { active, deck } = from.place;
    const last = Math.max(active, Math.min(deck, from.ids.length - 1));
    const isCut = ids.length <= last && ids.every((id, index) => id === from.ids[index]);
    this.lost = isCut ? { place: from.place, ids: from.ids, left: next } : undefined;
    return next;
  }
}
