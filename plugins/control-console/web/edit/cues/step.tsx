import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Icon } from '../../controls/icon.js';
import { Action, useAttempt, Why } from '../../fields/attempt.js';
import { TextField } from '../../fields/fields.js';
import type { Spot } from '../../fields/slot.js';
import { textOf } from '../../fields/values.js';
import { edit } from '../../link/files.js';
import { isList, isMap } from '../../protocol.js';
import { useAudition } from './audition.js';
import type { Offers } from './offers.js';
import { Pad } from './pad.js';
import type { OpenBook } from './selection.js';
import { listFrom, Pairs, scalarOf, SettingField, settingOf } from './settings.js';
import type { Row } from './sheet.js';
import { kindOf, STEP_KINDS } from './step-kinds.js';
import { loops, Wave } from './wave.js';

interface Props {
  readonly book: OpenBook;
  readonly row: Row;
  readonly spot: Spot;
  readonly index: number;
  readonly count: number;
  readonly offers: Offers;
}

export function StepCard({ book, row, spot, index, count, offers }: Props): VNode {
  const step = spot.value ?? null;
  const key = kindOf(step);
  const kind = STEP_KINDS[key] ?? { title: key, label: 'Value' };
  const [open, setOpen] = useState(false);
  const attempt = useAttempt();
  const address = { base: book.project.base, kind: book.sheet.kind, id: row.id, step: index };
  const audition = useAudition(address, spot);

  const written = isMap(step) ? Object.keys(step).map((one) => one.toLowerCase()) : [];
  const { shown = [], more = [] } = kind;
  const looped = key === 'file' && loops(spot) ? ['loop_start', 'loop_end'] : [];
  const keys = [...new Set(['wait', ...shown, ...looped, ...written, ...(open ? more : [])])];
  const main = spot.at(key);
  const title = `step ${index + 1}`;
  const change = (verb: string, how: { index: number } | undefined) => () =>
    edit(spot.view.file, `${verb} ${title} of ${spot.owner}`, [
      how ? { move: spot.place, ...how } : { remove: spot.place },
    ]);
  const several = kind.offers === 'sounds' || isList(main.value);

  return (
    <div class="step-card" role="group" aria-label={`Step ${index + 1}`} data-kind={key}>
      <header>
        <h3>{kind.title}</h3>
        {key === 'set' ? null : key === 'controls' ? (
          <SettingField spot={main} setting={{ label: 'Controls' }} />
        ) : (
          <TextField
            bare
            label={kind.label}
            slot={main}
            suggestions={kind.offers && offers[kind.offers]}
            parse={several ? listFrom : key === 'file' ? String : scalarOf}
          />
        )}
        <span class="row end">
          {more.length > 0 && (
            <button aria-expanded={open} onClick={() => setOpen(!open)}>
              {open ? 'Less' : 'More'}
            </button>
          )}
          {count > 1 && (
            <span class="joined">
              <Action
                label={`Move ${title} up`}
                attempt={attempt}
                disabled={index === 0}
                onPress={change('moved', { index: index - 1 })}
              >
                <Icon name="up" />
              </Action>
              <Action
                label={`Move ${title} down`}
                attempt={attempt}
                disabled={index === count - 1}
                onPress={change('moved', { index: index + 1 })}
              >
                <Icon name="down" />
              </Action>
            </span>
          )}
          <Action
            label={`Remove ${title}`}
            title="Remove this step"
            attempt={attempt}
            onPress={change('removed', undefined)}
          >
            ×
          </Action>
        </span>
      </header>
      <Why attempt={attempt} />
      {key === 'file' && (
        <Wave
          key={`${spot.view.problems.length} ${textOf(main.value)}`}
          spot={spot}
          address={address}
          audition={audition}
        />
      )}
      {key === 'set' && <Pairs spot={main} setting={{ label: 'Points', pairs: 'Point' }} />}
      <div class="step-body">
        <div class="fields">
          {keys
            .filter((one) => one !== key)
            .map((one) => (
              <SettingField
                key={one}
                spot={spot.at(one)}
                setting={settingOf(one)}
                changes={key === 'change'}
              />
            ))}
        </div>
        {(key === 'file' || key === 'change') && (
          <Pad
            spot={spot}
            speakers={book.project.speakers}
            placed={key === 'file'}
            heard={audition.path}
          />
        )}
      </div>
    </div>
  );
}
