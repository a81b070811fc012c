import type { DocumentPlace, PlainValue } from 'periphon/sdk';
import { edit } from '../link/files.js';
import type { FileView, Plain } from '../protocol.js';
import { valueAt } from './values.js';

export * from './values.js';

/** What a field shows and saves. Write one by hand for a value that is not simply a key of a file. */
export interface Slot {
  readonly value: Plain | undefined;
  /** Undefined takes the key out. `label` is the field's, for the history. */
  save(value: PlainValue | undefined, label: string): Promise<unknown>;
}

/** A place in a file. `owner` is what the history calls it, such as `cue 3`. */
export class Spot implements Slot {
  constructor(
    readonly view: FileView,
    readonly place: DocumentPlace = [],
    readonly owner = view.file,
  ) {}

  get value(): Plain | undefined {
    return valueAt(this.view.top, ...this.place);
  }

  at(...below: DocumentPlace): Spot {
    return new Spot(this.view, [...this.place, ...below], this.owner);
  }

  save(value: PlainValue | undefined, label: string): Promise<void> {
    const { view, place, owner } = this;
    const what = `${label.toLowerCase()} of ${owner}`;
    return value === undefined
      ? edit(view.file, `cleared ${what}`, [{ remove: place }])
      : edit(view.file, `changed ${what}`, [{ set: place, value }]);
  }
}
