import type { VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import { useAttempt, Why } from '../../fields/attempt.js';
import { quantityOf } from '../../fields/fields.js';
import type { Spot } from '../../fields/slot.js';
import { edit } from '../../link/files.js';
import type { Offers } from './offers.js';
import { STEP_KINDS } from './step-kinds.js';

/** A step is saved whole, so its kind and its main value are asked for first. */
export function AddStep({ spot, offers }: { readonly spot: Spot; readonly offers: Offers }): VNode {
  const [key, setKey] = useState('change');
  const [typed, setTyped] = useState<string>();
  const attempt = useAttempt();
  const id = useId();
  const kind = STEP_KINDS[key];
  const offered = kind?.offers ? offers[kind.offers] : [];
  const text = typed ?? offered.at(0) ?? '';

  const add = async (): Promise<void> => {
    if (text.trim() === '') throw new Error(`Say which ${kind?.label.toLowerCase()}.`);
    const main = quantityOf(text.trim());
    const value = kind?.fresh?.(main, offers.sounds.at(0) ?? '1') ?? { [key]: main };
    await edit(spot.view.file, `added a step to ${spot.owner}`, [{ insert: spot.place, value }]);
    setTyped(undefined);
  };
  return (
    <form
      class="add-step"
      onSubmit={(event) => {
        event.preventDefault();
        void attempt.run(add);
      }}
    >
      <select
        aria-label="Kind of new step"
        value={key}
        onChange={({ currentTarget }) => {
          setKey(currentTarget.value);
          setTyped(undefined);
          attempt.forget();
        }}
      >
        {Object.entries(STEP_KINDS).map(([one, about]) => (
          <option key={one} value={one}>
            {about?.title}
          </option>
        ))}
      </select>
      <input
        type="text"
        aria-label={`${kind?.label} of new step`}
        autocomplete="off"
        list={id}
        placeholder={kind?.example ?? kind?.label}
        value={text}
        onInput={({ currentTarget }) => setTyped(currentTarget.value)}
      />
      <datalist id={id}>
        {offered.map((one) => (
          <option key={one} value={one} />
        ))}
      </datalist>
      <button>Add step</button>
      <Why attempt={attempt} />
    </form>
  );
}
