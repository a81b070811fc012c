import type { Entry } from 'periphon-cues/service';
import type { Seconds } from 'periphon/sdk';

/** An entry, and the time at which it goes. */
export interface Due {
  readonly index: number;
  readonly time: Seconds;
}

/** Where a list should stand at some time. The entries between the two are the operator's. */
export interface Place {
  /** The last entry that has gone by itself, or -1. */
  readonly last: number;
  /** The next that has a time code, or the length of the list. */
  readonly next: number;
  /** A follow that is still waiting. */
  readonly follow?: Due;
}

/** `timed` is in order of time. A follow that gives no seconds counts as having gone. */
export function placeAt(entries: readonly Entry[], timed: readonly Due[], time: Seconds): Place {
  let last = timed.findLast((one) => one.time < time) ?? { index: -1, time };
  const found = entries.findIndex(({ at }, index) => at !== undefined && index > last.index);
  const next = found < 0 ? entries.length : found;
  while (last.index >= 0 && last.index + 1 < next) {
    const { follow: wait } = entries[last.index];
    if (wait === undefined) break;
    const follow = {
      index: last.index + 1,
      time: last.time + (typeof wait === 'number' ? wait : 0),
    };
    if (follow.time >= time) return { last: last.index, next, follow };
    last = follow;
  }
  return { last: last.index, next };
}
