import type { PlainValue } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Icon } from '../../controls/icon.js';
import { Action, useAttempt, Why } from '../../fields/attempt.js';
import { QuantityField, TextField } from '../../fields/fields.js';
import { Spot, type Slot } from '../../fields/slot.js';
import { listOf, valueAt } from '../../fields/values.js';
import { call } from '../../link/calls.js';
import { inTurn } from '../../link/files.js';
import { AddStep } from './add-step.js';
import { rename, renumber } from './changes.js';
import { useOffers } from './offers.js';
import { editRow, followRenumbering, type OpenBook } from './selection.js';
import type { Row } from './sheet.js';
import { StepCard } from './step.js';
import { Triggers } from './triggers.js';

interface Props {
  readonly book: OpenBook;
  readonly row: Row;
}

function Trial({ book, row }: Props): VNode {
  const cue = { base: book.project.base, kind: book.sheet.kind, id: row.id };
  const attempt = useAttempt();
  const [captured, setCaptured] = useState('');
  // In turn, so that it plays with what was typed a moment ago.
  const order = (verb: 'recall' | 'standby' | 'stop') => () =>
    inTurn(() => call('tryCue', { ...cue, verb }));
  return (
    <>
      <div class="tool-row">
        <Action attempt={attempt} title="Fire it now, out of turn" onPress={order('recall')}>
          <Icon name="play" /> Play {cue.kind}
        </Action>
        {cue.kind === 'cue' && (
          <>
            <Action attempt={attempt} onPress={order('stop')}>
              <Icon name="stop" /> Stop cue
            </Action>
            <Action
              attempt={attempt}
              title="Make it the one that Go fires"
              onPress={order('standby')}
            >
              Make next
            </Action>
          </>
        )}
        <Action
          attempt={attempt}
          title="Store what was moved by hand since a cue last set it"
          onPress={async () => setCaptured(await inTurn(() => call('capture', cue)))}
        >
          Capture
        </Action>
        <span class="note" role="status">
          {captured}
        </span>
      </div>
      <Why attempt={attempt} />
    </>
  );
}

export function CueInspector({ book, row }: Props): VNode {
  const { sheet, view } = book;
  const title = `${sheet.kind} ${row.id}`;
  const spot = new Spot(view, [sheet.section, row.index], title);
  const offers = useOffers(book, row);
  const number: Slot = {
    value: row.id,
    async save(id: PlainValue | undefined) {
      if (typeof id !== 'number') throw new Error('Give a number, such as 12 or 12.5.');
      if (id !== row.id && sheet.find(id))
        throw new Error(`There is a ${sheet.kind} ${id} already.`);
      followRenumbering(row, id);
      await editRow(book, row, `renumbered ${title} as ${id}`, (now) =>
        renumber(now, new Map([[row.id, id]])),
      );
    },
  };
  const name: Slot = {
    value: valueAt(row.cue, 'name'),
    save: (text) => editRow(book, row, `renamed ${title}`, (now, one) => rename(now, one, text)),
  };
  const steps = listOf(valueAt(row.cue, 'steps'));
  return (
    <section class="cue-inspector scroll" aria-label="Inspector">
      <div class="cue-head">
        <QuantityField label="Number" slot={number} />
        <TextField label="Name" placeholder="Untitled" slot={name} />
        <TextField label="Notes" placeholder="For the operator" lines={1} slot={spot.at('notes')} />
      </div>
      <Trial book={book} row={row} />
      <h2>Steps</h2>
      {steps.map((_, index) => (
        <StepCard
          key={index}
          book={book}
          row={row}
          spot={spot.at('steps', index)}
          index={index}
          count={steps.length}
          offers={offers}
        />
      ))}
      <AddStep spot={spot.at('steps')} offers={offers} />
      <h2>Triggers</h2>
      <Triggers book={book} row={row} />
    </section>
  );
}
