import fc from 'fast-check';
import type { DocumentChange } from 'periphon/sdk';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { editText } from '../../../../../core/src/show/edit/editor.js';
import * as changes from './changes.js';
import { nameOf, sheetOf, type Sheet } from './sheet.js';

const sheetIn = (text: string) => sheetOf(parse(text));
const after = (text: string, plan: (sheet: Sheet) => DocumentChange[]) =>
  editText(text, 'cues.yaml', plan(sheetIn(text)));
const order = (text: string) => sheetIn(text).rows.map(nameOf);

const PLAIN = `cues:
  - { id: 2, name: b }
  - { id: 1, name: a } # first written second
  - { id: 3, name: c }
`;
const POINTED = `${PLAIN}  - { id: 1.5, name: d }\n`;
const LINKED = `cues:
  - id: 1
    name: Rain
  - id: 2
    steps:
      - { cue: 1 }
      - { do: stop cue 1, wait: 1 }
      - { send: /cue/1/start }
      - { send: /cue/1/start, to: 127.0.0.1:53000 }
      - { do: recall cue rain }
lists:
  - { id: 1, cues: [1, { cue: 2, follow: 1 }] }
  - { id: 2, cues: [Rain, 2] }
controls:
  - { midi: note 1 1, press: recall cue 1 }
`;

it('keeps the order that was asked for, through any run of edits', () => {
  const verb = fc.constantFrom('add', 'duplicate', 'move', 'remove', 'renumber', 'follow');
  const edits = fc.array(fc.tuple(verb, fc.nat(), fc.nat()), { maxLength: 6 });
  fc.assert(
    fc.property(fc.constantFrom(PLAIN, POINTED), edits, (first, list) => {
      let text = first;
      const names = order(text);
      for (const [what, one, other] of list) {
        if (names.length === 0) return;
        const [at, to] = [one % names.length, other % names.length];
        text = after(text, (sheet) => {
          const row = sheet.rows[at];
          const [id, name] = [changes.freeId(sheet, row), changes.freeName(sheet, nameOf(row))];
          if (what === 'add' || what === 'duplicate') names.splice(at + 1, 0, name);
          if (what === 'move') names.splice(to, 0, ...names.splice(at, 1));
          if (what === 'remove') names.splice(at, 1);
          return {
            add: () => changes.add(sheet, { id, name }, row),
            duplicate: () => changes.duplicate(sheet, row, id),
            move: () => changes.move(sheet, row, to),
            remove: () => changes.remove(sheet, row),
            renumber: () => changes.renumberAll(sheet),
            follow: () => changes.setInEntry(sheet, row, 'follow', to === 0 ? undefined : to),
          }[what]();
        });
        expect(order(text)).toEqual(names);
        const ids = sheetIn(text).rows.map(({ id }) => id);
        if (what === 'renumber') expect(ids).toEqual(names.map((_, index) => index + 1));
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});

it('moves a cue with its comment, and writes no list that is not needed', () => {
  expect(after(PLAIN, (sheet) => changes.move(sheet, sheet.rows[1], 0))).toBe(`cues:
  - { id: 1, name: a } # first written second
  - { id: 2, name: b }
  - { id: 3, name: c }
`);
});

it("renumbers all that leads to a cue, but not another machine's cue", () => {
  expect(after(LINKED, (sheet) => changes.renumber(sheet, new Map([[1, 7.5]])))).toBe(
    LINKED.replace('- id: 1\n', '- id: 7.5\n')
      .replace('cue: 1 }', 'cue: 7.5 }')
      .replaceAll('cue 1', 'cue 7.5')
      .replace('/cue/1/', '/cue/7.5/')
      .replace('[1,', '[7.5,'),
  );
});

it('renames a cue, and what called it by name then has its number', () => {
  expect(after(LINKED, (sheet) => changes.rename(sheet, sheet.rows[0], 'Storm'))).toBe(
    LINKED.replace('name: Rain', 'name: Storm').replace('cue rain', 'cue 1').replace('[Rain', '[1'),
  );
});

it('deletes a cue from every list, with its MIDI button', () => {
  const { lists, controls } = parse(after(LINKED, (sheet) => changes.remove(sheet, sheet.rows[0])));
  expect(lists.map(({ cues }) => cues)).toEqual([[{ cue: 2, follow: 1 }], [2]]);
  expect(controls ?? []).toEqual([]);
});

it('leaves a bare number when an entry loses its last key', () => {
  const text = after(LINKED, (sheet) =>
    changes.setInEntry(sheet, sheet.rows[1], 'follow', undefined),
  );
  expect(text).toBe(LINKED.replace('{ cue: 2, follow: 1 }', '2'));
});
