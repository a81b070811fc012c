import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Action, useAttempt, Why } from '../../fields/attempt.js';
import { ChoiceField, QuantityField, TextField } from '../../fields/fields.js';
import type { Slot } from '../../fields/slot.js';
import { listOf, textOf, valueAt } from '../../fields/values.js';
import { call } from '../../link/calls.js';
import { edit } from '../../link/files.js';
import { setInEntry, setTrigger, triggerOf } from './changes.js';
import { editRow, type OpenBook } from './selection.js';
import { entriesPlace, referenceIn, type Row } from './sheet.js';

interface Props {
  readonly book: OpenBook;
  readonly row: Row;
}

const FOLLOWS = [
  ['', 'Waits for Go'],
  ['sound', 'When the sound ends'],
  ['end', 'When the fades end'],
  ['time', 'After a time'],
] as const;
/** Seconds, for a follow that has just become a timed one. */
const FIRST_TIME = 1;

function MidiTrigger({ book, row }: Props): VNode {
  const { sheet } = book;
  const slot: Slot = {
    value: valueAt(sheet.top, 'controls', triggerOf(sheet, row), 'midi'),
    save: (midi) =>
      editRow(book, row, `changed the MIDI trigger of ${sheet.kind} ${row.id}`, (now, one) =>
        setTrigger(now, one, midi),
      ),
  };
  const attempt = useAttempt();
  const [learning, setLearning] = useState(false);
  // The host answers a request that was given up, too.
  const turn = useRef(0);
  useEffect(() => () => void turn.current++, []);
  const learn = async (): Promise<void> => {
    const mine = ++turn.current;
    setLearning(!learning);
    if (learning) return;
    const [heard] = await Promise.allSettled([call('learnMidi', {})]);
    if (mine !== turn.current) return;
    setLearning(false);
    if (heard.status === 'rejected') throw heard.reason;
    await slot.save(heard.value, 'MIDI');
  };
  return (
    <>
      <div class="pair">
        <TextField
          label="MIDI trigger"
          placeholder={learning ? 'Press a key…' : 'as note 1 60'}
          slot={slot}
        />
        <button aria-pressed={learning} onClick={() => void attempt.run(learn)}>
          Learn
        </button>
      </div>
      <Why attempt={attempt} />
    </>
  );
}

/** Among all cues, one may be in no list, where Go cannot reach it. */
function JoinLists({ book, row }: Props): VNode {
  const { top } = book.sheet;
  const join = (index: number, title: string): Promise<void> =>
    edit(book.view.file, `added cue ${row.id} to ${title}`, [
      { insert: entriesPlace(index), value: row.id },
    ]);
  return (
    <div class="tool-row nested">
      {listOf(valueAt(top, 'lists')).map((list, index) => {
        const title = `list ${textOf(valueAt(list, 'id'))}`;
        const entries = listOf(valueAt(list, 'cues'));
        return entries.some((entry) => book.sheet.find(referenceIn(entry)) === row) ? (
          <span key={index} class="note">
            It is in {title}, which has its follow and its times.
          </span>
        ) : (
          <Action key={index} onPress={() => join(index, title)}>
            Add to {title}
          </Action>
        );
      })}
    </div>
  );
}

/** What fires a cue besides Go, and what follows it. */
export function Triggers({ book, row }: Props): VNode {
  const { sheet } = book;
  const inEntry = (key: string): Slot => ({
    value: valueAt(row.entry, key),
    save: (value, label) =>
      editRow(book, row, `changed ${label.toLowerCase()} of cue ${row.id}`, (now, one) =>
        setInEntry(now, one, key, value),
      ),
  });
  const follow = inEntry('follow');
  const timed = /\d/.test(textOf(follow.value));
  const how: Slot = {
    value: timed ? 'time' : textOf(follow.value).toLowerCase(),
    save: (value) => follow.save(value === 'time' ? FIRST_TIME : value, 'follow'),
  };
  const inList = sheet.implied || typeof sheet.shown === 'number';
  return (
    <div class="fields triggers">
      {inList && (
        <>
          <ChoiceField label="The next cue" slot={how} choices={FOLLOWS} />
          {timed && <QuantityField label="Follow after" unit="s" slot={follow} />}
          <TextField label="Time code" placeholder="as 01:00:02:00" slot={inEntry('at')} />
          <TextField label="Time of day" placeholder="as 19:30" slot={inEntry('time')} />
          {valueAt(row.entry, 'time') !== undefined && (
            <TextField label="Days" placeholder="every day" slot={inEntry('days')} />
          )}
        </>
      )}
      <MidiTrigger book={book} row={row} />
      {!inList && sheet.kind === 'cue' && <JoinLists book={book} row={row} />}
    </div>
  );
}
