import type { DocumentChange } from 'periphon/sdk';
import { listOf, valueAt, type Spot } from '../../fields/slot.js';
import type { Plain } from '../../protocol.js';

/**
 * Changes to an item of a list, for `edit`. They wait behind earlier edits, which may put another
 * item at its index: a second press of Remove must not take the neighbour. `keyOf` tells items
 * apart in a list that can be reordered.
 */
export const ifUnmoved =
  (
    item: Spot,
    changes: (top: Plain) => readonly DocumentChange[],
    keyOf: (value: Plain | undefined) => string = () => '',
  ) =>
  (top: Plain): readonly DocumentChange[] => {
    const [then, now] = [item.view.top, top].map((one) => {
      const { length } = listOf(valueAt(one, ...item.place.slice(0, -1)));
      return `${length} ${keyOf(valueAt(one, ...item.place))}`;
    });
    if (then === now) return changes(top);
    throw new Error('The list has changed meanwhile, so this was not saved. Try again.');
  };
