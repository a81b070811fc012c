import type { DocumentChange } from 'periphon/sdk';
import type { VNode } from 'preact';
import { Action, useAttempt, Why } from '../../fields/attempt.js';
import { QuantityField, SwitchField, TextField } from '../../fields/fields.js';
import { listOf, Spot, textOf, valueAt, type Slot } from '../../fields/slot.js';
import { edit } from '../../link/files.js';
import { isMap, type FileView, type Plain, type ProjectView } from '../../protocol.js';
import { Card } from '../parts/card.js';
import { ifUnmoved } from '../parts/unmoved.js';
import { Inserts } from './inserts.js';
import { Knob, useKnobs, written, type Changed } from './knobs.js';
import { FADER, Level, SWITCH } from './level.js';
import { setKeys } from './set-keys.js';

const SIGNALS = ['pink', 'noise', 'sine 440'];
const SOUNDS = ['input', 'file', 'signal'] as const;

export const namesIn = (top: Plain, list: 'sources' | 'mixes'): string[] =>
  listOf(valueAt(top, list)).map((item, i) => textOf(valueAt(item, 'name')) || String(i + 1));

interface Props {
  readonly project: ProjectView;
  /** project.yaml. */
  readonly content: FileView;
  readonly index: number;
}

function Send({
  source,
  path,
  mix,
}: {
  readonly source: Spot;
  readonly path: string;
  readonly mix: string;
}): VNode {
  const send = source.at('sends', mix);
  const summary = `changed the send of ${source.owner} to ${mix}`;
  const knobs = useKnobs(`${path}/send`, { [mix]: FADER }, (changed) =>
    edit(send.view.file, summary, (top) => {
      const isLong =
        valueAt(top, ...send.place, 'level') !== undefined ||
        valueAt(top, ...send.place, 'pre') !== undefined;
      return [{ set: isLong ? send.at('level').place : send.place, value: written(changed[mix]) }];
    }),
  );
  const pre: Slot = {
    value: send.at('pre').value,
    save: (value) =>
      edit(send.view.file, summary, (top) => setKeys(top, send.place, 'level', [[['pre'], value]])),
  };
  return (
    <div class="strip-send" role="group" aria-label={`Send to ${mix}`} onFocusOut={knobs.flush}>
      <Knob knobs={knobs} id={mix} caption={mix} owner="Send to" />
      <SwitchField label="Pre-fader" slot={pre} />
      <Why attempt={knobs.attempt} />
    </div>
  );
}

const saveLevel = (strip: Spot) => (changed: Changed) =>
  edit(
    strip.view.file,
    `changed ${Object.keys(changed).join(', ')} of ${strip.owner}`,
    Object.entries(changed).map(([key, value]) =>
      value === false
        ? { remove: strip.at(key).place }
        : { set: strip.at(key).place, value: written(value) },
    ),
  );

/** One place, or several with commas between. */
function RouteField({
  strip,
  usual,
  mixes,
}: {
  readonly strip: Spot;
  readonly usual: string;
  readonly mixes: readonly string[];
}): VNode {
  return (
    <TextField
      label="Goes to"
      slot={strip.at('to')}
      placeholder={usual}
      suggestions={['panner', 'speakers', ...mixes.map((name) => `mix ${name}`), 'none']}
      parse={(text) => (text.includes(',') ? text.split(/\s*,\s*/) : text)}
    />
  );
}

export function SourceStrip({ project, content, index }: Props): VNode {
  const attempt = useAttempt();
  const [sources, mixes] = [namesIn(content.top, 'sources'), namesIn(content.top, 'mixes')];
  const strip = new Spot(content, ['sources', index], `source ${sources[index]}`);
  const owner = `source/${index + 1}`;
  const path = `${project.base}/${owner}`;
  // A source has one sound, so each of these fields empties the others.
  const sound = (key: (typeof SOUNDS)[number]): Slot => ({
    value: strip.at(key).value,
    save: (value, label) =>
      value === undefined
        ? strip.at(key).save(value, label)
        : edit(content.file, `changed the sound of ${strip.owner}`, [
            { set: strip.at(key).place, value },
            ...SOUNDS.filter((other) => other !== key).map((other) => ({
              remove: strip.at(other).place,
            })),
          ]),
  });
  const remove = (): Promise<void> =>
    edit(
      content.file,
      `removed ${strip.owner}`,
      ifUnmoved(strip, () => [{ remove: strip.place }]),
    );
  const tools = (
    <Action label="Remove source" attempt={attempt} onPress={remove}>
      Remove
    </Action>
  );
  return (
    <>
      <Card title={`Source ${sources[index]}`} tools={tools}>
        <Why attempt={attempt} />
        <div class="fields">
          <TextField label="Name" slot={strip.at('name')} placeholder={`${index + 1}`} />
          <QuantityField label="Live input" slot={sound('input')} />
          <TextField label="Sound file" slot={sound('file')} />
          <TextField label="Test signal" slot={sound('signal')} suggestions={SIGNALS} />
          <RouteField strip={strip} usual="panner" mixes={mixes} />
          {['x', 'y', 'z'].every((axis) => strip.at(axis).value === undefined) && (
            <QuantityField label="Azimuth" unit="°" placeholder="0" slot={strip.at('azimuth')} />
          )}
        </div>
        <Level path={path} parameters={{ gain: FADER, mute: SWITCH }} save={saveLevel(strip)} />
      </Card>
      <Inserts
        project={project}
        owner={owner}
        list={strip.at('inserts')}
        keys={sources.filter((_, i) => i !== index)}
      />
      <Card title="Sends">
        {mixes.length === 0 && (
          <p class="bench-note">Add a mix, such as one with a reverb, to send to it.</p>
        )}
        {mixes.map((mix) => (
          <Send key={mix} source={strip} path={path} mix={mix} />
        ))}
      </Card>
    </>
  );
}

/** The sends to a mix follow it to a new name, or go when it does. */
function followSends(top: Plain, mix: string, name?: string): DocumentChange[] {
  return listOf(valueAt(top, 'sources')).flatMap((source, i): DocumentChange[] => {
    const [sends, value] = [valueAt(source, 'sends'), valueAt(source, 'sends', mix)];
    if (value === undefined) return [];
    const place = ['sources', i, 'sends'];
    const isOnly = isMap(sends) && Object.keys(sends).length === 1;
    if (name === undefined) return [{ remove: isOnly ? place : [...place, mix] }];
    return [{ remove: [...place, mix] }, { set: [...place, name], value }];
  });
}

export function MixStrip({ project, content, index }: Props): VNode {
  const attempt = useAttempt();
  const mixes = namesIn(content.top, 'mixes');
  const mix = mixes[index];
  const others = mixes.filter((one) => one !== mix);
  const strip = new Spot(content, ['mixes', index], `mix ${mix}`);
  const name: Slot = {
    value: mix,
    save: (value = '') =>
      edit(content.file, `renamed ${strip.owner}`, (top) => [
        { set: strip.at('name').place, value },
        ...followSends(top, mix, textOf(value as string)),
      ]),
  };
  const remove = (): Promise<void> =>
    edit(
      content.file,
      `removed ${strip.owner}`,
      ifUnmoved(strip, (top) => [...followSends(top, mix), { remove: strip.place }]),
    );
  const tools = (
    <Action label="Remove mix" attempt={attempt} onPress={remove}>
      Remove
    </Action>
  );
  const keys = [...namesIn(content.top, 'sources'), ...others.map((one) => `mix ${one}`)];
  return (
    <>
      <Card title={`Mix ${mix}`} tools={tools}>
        <Why attempt={attempt} />
        <div class="fields">
          <TextField label="Name" slot={name} />
          <RouteField strip={strip} usual="speakers" mixes={others} />
        </div>
        <Level
          path={`${project.base}/mix/${mix}`}
          parameters={{ gain: FADER, mute: SWITCH }}
          save={saveLevel(strip)}
        />
      </Card>
      <Inserts
        key={mix}
        project={project}
        owner={`mix/${mix}`}
        list={strip.at('inserts')}
        keys={keys}
      />
    </>
  );
}
