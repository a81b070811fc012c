import { parseAtoms, type DocumentChange, type Parameters, type PlainValue } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { Icon } from '../../controls/icon.js';
import { Action, useAttempt, Why, type Attempt } from '../../fields/attempt.js';
import { ChoiceField } from '../../fields/fields.js';
import { listOf, textOf, valueAt, type Slot, type Spot } from '../../fields/slot.js';
import { edit } from '../../link/files.js';
import { isMap, type PatchView, type Plain, type ProjectView } from '../../protocol.js';
import { useAnswer } from '../parts/answer.js';
import { Card } from '../parts/card.js';
import { ifUnmoved } from '../parts/unmoved.js';
import { beside, Curve } from './curve.js';
import { Gauge, Reduction } from './gauge.js';
import { Knob, useKnobs, written, type Changed } from './knobs.js';
import { OwnPanel } from './own-panel.js';
import { setKeys } from './set-keys.js';

const BYPASS: Parameters = { bypass: { type: 'boolean', default: false } };

const lineOf = (item: Plain | undefined): string =>
  textOf(isMap(item) ? valueAt(item, 'patch') : item);

interface ListProps {
  readonly project: ProjectView;
  /** Below the project's base, as in `source/2`. */
  readonly owner: string;
  readonly list: Spot;
  /** What a side-chain can listen to. */
  readonly keys: readonly string[];
  /** A config has a section for each, where project.yaml takes a line. */
  readonly sections?: boolean;
}

interface InsertProps extends ListProps {
  readonly index: number;
  readonly title: string;
  /** Undefined until the project plays it. */
  readonly patch: PatchView | undefined;
  readonly attempt: Attempt;
}

function Insert({ project, owner, list, keys, index, title, patch, attempt }: InsertProps): VNode {
  const item = list.at(index);
  const path = `${project.base}/${owner}/insert/${index + 1}`;
  const whose = `${title} on ${list.owner}`;
  const { file } = list.view;
  const save = (changed: Changed): Promise<void> =>
    edit(
      file,
      `changed ${Object.keys(changed).join(', ')} of ${whose}`,
      ifUnmoved(
        item,
        (top) => {
          const set = Object.entries(changed).flatMap(
            ([id, value]): [string[], PlainValue | undefined][] =>
              id === 'bypass'
                ? [
                    [['parameters', id], undefined],
                    [[id], value || undefined],
                  ]
                : [[['parameters', id], written(value)]],
          );
          return setKeys(top, item.place, 'patch', set);
        },
        lineOf,
      ),
    );
  const knobs = useKnobs(path, patch ? { ...patch.parameters, ...BYPASS } : {}, save);
  const sidechain: Slot = {
    value: item.at('sidechain').value,
    save: (value) =>
      edit(file, `changed the side-chain of ${whose}`, (top) =>
        setKeys(top, item.place, 'patch', [[['sidechain'], value]]),
      ),
  };
  const change = (did: string, one: DocumentChange) => () =>
    edit(
      file,
      `${did} ${whose}`,
      ifUnmoved(item, () => [one], lineOf),
    );
  const arrows = useRef<HTMLSpanElement>(null);
  const moveBy = (step: number) => async (): Promise<void> => {
    await change('moved', { move: item.place, index: index + step })();
    // A card that moves loses the focus, and the arrow that had it may now be disabled.
    const buttons = [...(arrows.current?.querySelectorAll('button:enabled') ?? [])];
    (buttons.at(step < 0 ? 0 : -1) as HTMLElement | undefined)?.focus();
  };
  const isBypassed = knobs.values.bypass === true;
  const last = listOf(list.value).length - 1;
  const tools = (
    <>
      <button
        class="strip-bypass"
        aria-label={`Bypass ${title}`}
        aria-pressed={isBypassed}
        disabled={knobs.values.bypass === undefined}
        onClick={() => knobs.change({ bypass: !isBypassed }, 'done')}
      >
        Bypass
      </button>
      <span class="joined" ref={arrows}>
        <Action
          label={`Move ${title} earlier`}
          attempt={attempt}
          disabled={index === 0}
          onPress={moveBy(-1)}
        >
          <Icon name="up" />
        </Action>
        <Action
          label={`Move ${title} later`}
          attempt={attempt}
          disabled={index === last}
          onPress={moveBy(1)}
        >
          <Icon name="down" />
        </Action>
      </span>
      <Action
        label={`Remove ${title}`}
        attempt={attempt}
        onPress={change('removed', { remove: last === 0 ? list.place : item.place })}
      >
        Remove
      </Action>
    </>
  );
  return (
    <Card
      title={title}
      class={isBypassed ? 'strip-insert is-bypassed' : 'strip-insert'}
      tools={tools}
    >
      <Why attempt={knobs.attempt} />
      {patch && (
        <div class="strip-body" onFocusOut={knobs.flush}>
          {patch.panel && <OwnPanel patch={patch} path={path} knobs={knobs} />}
          {patch.bands?.length ? <Curve knobs={knobs} bands={patch.bands} owner={title} /> : null}
          <div class="strip-knobs">
            {beside(patch.bands, Object.keys(patch.parameters)).map((id) => (
              <Knob key={id} knobs={knobs} id={id} owner={title} />
            ))}
            {patch.meters?.map(({ name, ...scale }) =>
              name === 'reduction' ? (
                <Reduction key={name} path={`${path}/${name}`} owner={title} />
              ) : (
                <Gauge
                  key={name}
                  {...scale}
                  path={`${path}/${name}`}
                  caption={name}
                  label={`${title} ${name}`}
                />
              ),
            )}
            {patch.sidechain && (
              <ChoiceField
                label="Side-chain"
                slot={sidechain}
                choices={[['', 'Its own input'], ...keys]}
              />
            )}
          </div>
        </div>
      )}
    </Card>
  );
}

function AddInsert({ list, sections }: ListProps): VNode {
  const offered = useAnswer('processors', {}).value?.inserts ?? [];
  const [chosen, choose] = useState('eq');
  const [args, setArgs] = useState('');
  const attempt = useAttempt();
  const patch = offered.find(({ name }) => name === chosen) ?? offered.at(0);
  const add = async (): Promise<void> => {
    const line = `${patch?.name} ${args}`.trim();
    const value = sections ? { patch: line } : line;
    await edit(list.view.file, `added ${line} to ${list.owner}`, [{ insert: list.place, value }]);
    setArgs('');
  };
  return (
    <form class="strip-add" onSubmit={(event) => (event.preventDefault(), void attempt.run(add))}>
      <div class="bench-row">
        <select
          aria-label="Kind of insert"
          value={patch?.name}
          onChange={({ currentTarget }) => (
            choose(currentTarget.value),
            setArgs(''),
            attempt.forget()
          )}
        >
          {offered.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        {patch?.usage && (
          <input
            type="text"
            aria-label="Arguments of the insert"
            autocapitalize="off"
            spellcheck={false}
            placeholder={patch.usage}
            value={args}
            onInput={({ currentTarget }) => setArgs(currentTarget.value)}
          />
        )}
        <button class="primary" disabled={!patch}>
          Add insert
        </button>
        <span class="bench-note">{patch?.description}</span>
      </div>
      <Why attempt={attempt} />
    </form>
  );
}

/** A card for each insert, in the order that the sound passes them. */
export function Inserts(props: ListProps): VNode {
  const { project, owner, list } = props;
  const attempt = useAttempt();
  const playing = useAnswer('inserts', { base: project.base, owner }, project).value ?? [];
  const counts = new Map<string, number>();
  return (
    <>
      {listOf(list.value).map((item, index) => {
        const line = lineOf(item);
        const name = textOf(valueAt(item, 'name')) || line;
        const count = counts.set(name, (counts.get(name) ?? 0) + 1).get(name);
        const title = count === 1 ? name : `${name} (${count})`;
        const patch = playing.at(index)?.name === parseAtoms(line)[0] ? playing[index] : undefined;
        return <Insert key={`${title} ${line}`} {...props} {...{ index, title, patch, attempt }} />;
      })}
      <Why attempt={attempt} />
      <AddInsert {...props} />
    </>
  );
}
