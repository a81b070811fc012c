// Where a cue file names a cue, so that a new number or name breaks nothing.
import type { DocumentPlace, PlainValue } from 'periphon/sdk';
import { listOf, textOf, valueAt } from '../../fields/values.js';
import { isMap, type Plain } from '../../protocol.js';
import { entriesPlace, isNumeric, referenceIn, type Row, type Sheet } from './sheet.js';

export interface Reference {
  readonly place: DocumentPlace;
  readonly row: Row;
  readonly byName: boolean;
  /** What to write at `place`, for it to lead to `id`. */
  readonly leadingTo: (id: number) => PlainValue;
}

/** Each gives what comes before the cue, the cue, and the rest. */
const IN_WORDS = {
  cue: [
    /^((?:\/do\s+)?(?:(?:recall|stop|update|capture)\s+cue|standby|track)\s+)("[^"]*"|\S+)(.*)$/i,
    /^(\/cue\/)([^/]+)(\/.*)$/i,
  ],
  subcue: [/^((?:\/do\s+)?(?:recall|update|capture)\s+subcue\s+)("[^"]*"|\S+)(.*)$/i],
};

export function referencesIn(sheet: Sheet): Reference[] {
  const { top, kind } = sheet;
  const found: Reference[] = [];
  const note = (
    place: DocumentPlace,
    written: Plain | undefined,
    leadingTo: Reference['leadingTo'] = (id) => id,
  ): void => {
    const row = sheet.find(written);
    if (row) found.push({ place, row, byName: !isNumeric(written), leadingTo });
  };
  const inWords = (place: DocumentPlace, owner: Plain, key: string): void => {
    for (const pattern of IN_WORDS[kind]) {
      const [, before, name, after] = pattern.exec(textOf(valueAt(owner, key))) ?? [];
      if (name) note([...place, key], name.replaceAll('"', ''), (id) => `${before}${id}${after}`);
    }
  };
  const inControls = (place: DocumentPlace, owner: Plain): void =>
    listOf(valueAt(owner, 'controls')).forEach((control, index) => {
      for (const key of ['press', 'release']) inWords([...place, 'controls', index], control, key);
    });

  inControls([], top);
  for (const section of ['cues', 'subcues']) {
    listOf(valueAt(top, section)).forEach((cue, index) =>
      listOf(valueAt(cue, 'steps')).forEach((step, number) => {
        const place = [section, index, 'steps', number];
        note([...place, kind], valueAt(step, kind));
        inWords(place, step, 'do');
        // With `to`, the cue is another machine's.
        if (valueAt(step, 'to') === undefined) inWords(place, step, 'send');
        inControls(place, step);
      }),
    );
  }
  (kind === 'cue' ? listOf(valueAt(top, 'lists')) : []).forEach((list, index) =>
    listOf(valueAt(list, 'cues')).forEach((entry, number) =>
      note([...entriesPlace(index), number, ...(isMap(entry) ? ['cue'] : [])], referenceIn(entry)),
    ),
  );
  return found;
}
