import type { PlainValue } from 'periphon/sdk';
import type { VNode } from 'preact';
import { Action } from '../../fields/attempt.js';
import { ChoiceField, QuantityField, quantityOf, TextField } from '../../fields/fields.js';
import type { Slot, Spot } from '../../fields/slot.js';
import { isOn, textOf } from '../../fields/values.js';
import { edit } from '../../link/files.js';
import { isList, isMap, type Plain } from '../../protocol.js';
import { SETTINGS, type Setting } from './step-kinds.js';

export const scalarOf = (text: string): PlainValue =>
  text === 'true' || text === 'false' ? text === 'true' : quantityOf(text);

export function listFrom(text: string, read = scalarOf): PlainValue {
  const items = text.split(',').map((item) => read(item.trim()));
  return items.length > 1 ? items : items[0];
}

const isNested = (value: Plain | undefined): boolean =>
  isMap(value) || (isList(value) && value.some((item) => isMap(item) || isList(item)));

/** Keys of the user's own, each with its value, as under `set` and `sends`. */
export function Pairs({
  spot,
  setting,
}: {
  readonly spot: Spot;
  readonly setting: Setting;
}): VNode {
  const { label, pairs: noun = 'Key', unit } = setting;
  const keys = isMap(spot.value) ? Object.keys(spot.value) : [];

  const fresh: Slot = {
    value: undefined,
    async save(text) {
      const [, key, value] = /^(.+?)\s*(?:[:=]\s*|\s)(\S+)$/.exec(String(text)) ?? [];
      if (!key) throw new Error(`Give the ${noun.toLowerCase()}, then its value.`);
      await spot.at(key).save(scalarOf(value), key);
    },
  };
  const drop = (key: string): Promise<void> =>
    edit(spot.view.file, `removed ${key} from ${spot.owner}`, [{ remove: [...spot.place, key] }]);
  return (
    <fieldset class="pairs">
      <legend>{label}</legend>
      {keys.map((key) => (
        <div key={key} class="pair">
          <SettingField spot={spot.at(key)} setting={{ label: key, unit, list: true }} />
          <Action label={`Remove ${key}`} onPress={() => drop(key)}>
            ×
          </Action>
        </div>
      ))}
      <TextField
        label={`Add to ${label.toLowerCase()}`}
        placeholder={`${noun}: value`}
        slot={fresh}
      />
    </fieldset>
  );
}

function Loop({ spot, absent }: { readonly spot: Spot; readonly absent: string }): VNode {
  const counts = ['2', '3', '4', '5', '6', '8', '12', '16'].map(
    (count) => [count, `${count} times`] as const,
  );
  const slot: Slot = {
    value: isOn(spot.value) ? 'true' : spot.value,
    save: (value, label) =>
      spot.save(value === undefined ? undefined : scalarOf(String(value)), label),
  };
  const once = absent === 'Once' ? [] : [['false', 'Once'] as const];
  return (
    <ChoiceField
      label="Loop"
      slot={slot}
      choices={[['', absent], ...once, ['true', 'For ever'], ...counts]}
    />
  );
}

export const settingOf = (key: string): Setting =>
  (Object.hasOwn(SETTINGS, key) && SETTINGS[key]) || {
    label: key.replace(/^./, (first) => first.toUpperCase()),
  };

interface Props {
  readonly spot: Spot;
  readonly setting: Setting;
  /** Without the key, the value stays as it is. */
  readonly changes?: boolean;
}

export function SettingField({ spot, setting, changes }: Props): VNode {
  const { label, unit, usual, choices, list, words, pairs } = setting;
  if (pairs || isMap(spot.value)) return <Pairs spot={spot} setting={setting} />;
  if (isNested(spot.value)) {
    return (
      <p class="nested" title="Change this in the file">
        <span class="caption">{label}</span> {textOf(spot.value)}
      </p>
    );
  }
  if (setting === SETTINGS.loop) return <Loop spot={spot} absent={changes ? 'As it is' : 'Once'} />;
  if (choices) {
    const slot: Slot = {
      value: spot.value,
      save: (value) => spot.save(value === undefined ? undefined : scalarOf(String(value)), label),
    };
    return <ChoiceField label={label} slot={slot} choices={[['', 'Usual'], ...choices]} />;
  }
  const read = words ? String : scalarOf;
  const parse = list ? (text: string) => listFrom(text, read) : read;
  const timing = setting === SETTINGS.wait || setting === SETTINGS.fade;
  return (
    <QuantityField
      label={label}
      unit={unit}
      placeholder={changes && !timing ? 'as it is' : usual}
      parse={parse}
      slot={spot}
    />
  );
}
