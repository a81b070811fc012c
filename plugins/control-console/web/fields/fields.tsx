import type { PlainValue } from 'periphon/sdk';
import type { ComponentChildren, VNode } from 'preact';
import { useId, useRef, useState } from 'preact/hooks';
import { useAttempt, Why, type Attempt } from './attempt.js';
import { isOn, textOf, type Slot } from './slot.js';

interface Props {
  readonly label: string;
  readonly slot: Slot;
  /** The label is for screen readers only, as in a table. */
  readonly bare?: boolean;
  /** It takes a whole row of its `.fields`. */
  readonly wide?: boolean;
}

interface TypedProps extends Props {
  /** What holds while it is empty. */
  readonly placeholder?: string;
  readonly unit?: string;
  readonly suggestions?: readonly string[];
  /** What to save for text that is not empty. It may throw a reason. */
  readonly parse?: (text: string) => PlainValue;
  /** For several lines. Shift and Enter begins a new one. */
  readonly lines?: number;
}

interface FrameProps extends Omit<Props, 'slot'> {
  readonly id: string;
  readonly attempt: Attempt;
  readonly children: ComponentChildren;
}

function Frame({ id, label, bare, wide, attempt, children }: FrameProps): VNode {
  return (
    <div class={wide ? 'field wide' : 'field'} aria-busy={attempt.busy}>
      <label for={id} class={bare ? 'unseen' : undefined}>
        {label}
      </label>
      <span class="input">{children}</span>
      <Why attempt={attempt} id={`${id}-why`} />
    </div>
  );
}

const described = (id: string, { refusal }: Attempt): object => ({
  id,
  'aria-invalid': refusal !== undefined,
  'aria-describedby': refusal === undefined ? undefined : `${id}-why`,
});

/** Enter or leaving it saves, and Escape takes back. What was refused stays, to be put right. */
export function TextField(props: TypedProps): VNode {
  const { label, slot, placeholder, unit, suggestions, lines, parse = (text) => text } = props;
  const id = useId();
  const attempt = useAttempt();
  const [draft, setDraft] = useState<string>();
  // Not state, since Enter and a blur may both come before the next render.
  const unsent = useRef<string>(undefined);
  const saved = textOf(slot.value);

  const commit = async (): Promise<void> => {
    const typed = unsent.current;
    unsent.current = undefined;
    if (typed === undefined) return;
    const text = typed.trim();
    const save = async (): Promise<unknown> =>
      text === saved || slot.save(text === '' ? undefined : parse(text), label);
    if (await attempt.run(save)) setDraft((now) => (now === typed ? undefined : now));
  };
  const shared = {
    ...described(id, attempt),
    placeholder,
    value: draft ?? saved,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) =>
      setDraft((unsent.current = currentTarget.value)),
    onBlur: () => void commit(),
    onKeyDown: (event: KeyboardEvent) => {
      if (event.key === 'Escape') {
        setDraft((unsent.current = undefined));
        attempt.forget();
      } else if (event.key === 'Enter' && !event.shiftKey && !event.isComposing) {
        event.preventDefault();
        unsent.current ??= attempt.refusal === undefined ? undefined : draft;
        void commit();
      }
    },
  };
  return (
    <Frame {...props} id={id} attempt={attempt}>
      {lines ? (
        <textarea {...shared} rows={lines} />
      ) : (
        <input
          {...shared}
          type="text"
          autocomplete="off"
          spellcheck={false}
          enterkeyhint="done"
          list={suggestions && `${id}-list`}
        />
      )}
      {unit && <span class="unit">{unit}</span>}
      {suggestions && (
        <datalist id={`${id}-list`}>
          {suggestions.map((one) => (
            <option key={one} value={one} />
          ))}
        </datalist>
      )}
    </Frame>
  );
}

/** Anything but a plain number, such as `250 ms` or `off`, goes as it is for the host to judge. */
export function quantityOf(text: string): PlainValue {
  const plain = text.replace(/[−–]/, '-').replace(/^([+-]?\d*),(\d{1,2})$/, '$1.$2');
  return /^[+-]?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : text;
}

export const QuantityField = (props: TypedProps): VNode => (
  <TextField parse={quantityOf} {...props} />
);

interface ChoiceProps extends Props {
  /** The value `''` takes the key out. */
  readonly choices: readonly (string | readonly [value: string, label: string])[];
}

export function ChoiceField(props: ChoiceProps): VNode {
  const { label, slot, choices } = props;
  const id = useId();
  const attempt = useAttempt();
  const [chosen, setChosen] = useState('');
  const saved = textOf(slot.value);
  const pairs = choices.map((one) => (typeof one === 'string' ? [one, one] : one));
  // The file may say what the menu does not offer.
  if (!pairs.some(([value]) => value === saved)) pairs.unshift([saved, saved]);
  return (
    <Frame {...props} id={id} attempt={attempt}>
      <select
        {...described(id, attempt)}
        value={attempt.busy ? chosen : saved}
        onChange={({ currentTarget: { value } }) => {
          setChosen(value);
          void attempt.run(() => slot.save(value || undefined, label));
        }}
      >
        {pairs.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </Frame>
  );
}

/** `usual` is what holds without the key, so that is saved by taking the key out. */
export function SwitchField(props: Props & { readonly usual?: boolean }): VNode {
  const { label, slot, usual = false } = props;
  const id = useId();
  const attempt = useAttempt();
  const on = slot.value === undefined ? usual : isOn(slot.value);
  return (
    <Frame {...props} id={id} attempt={attempt}>
      <button
        id={id}
        class="switch"
        aria-pressed={on}
        onClick={() => void attempt.run(() => slot.save(on === usual ? !on : undefined, label))}
      />
    </Frame>
  );
}
