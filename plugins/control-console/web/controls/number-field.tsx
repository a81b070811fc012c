import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formatNumber, parseNumber } from '../format.js';

interface Props {
  readonly label: string;
  readonly value: number | undefined;
  readonly digits: number;
  readonly unit?: string;
  readonly onCommit: (value: number) => void;
}

/** A live readout that can be typed over. Only Enter commits, so a stray tap changes nothing. */
export function NumberField({ label, value, digits, unit, onCommit }: Props): VNode {
  const [draft, setDraft] = useState<string>();
  const shown = value === undefined ? '' : formatNumber(value, digits);
  const typed = parseNumber(draft ?? shown);
  return (
    <span class="number">
      <input
        type="text"
        aria-label={label}
        aria-invalid={draft !== undefined && Number.isNaN(typed)}
        autocomplete="off"
        enterkeyhint="done"
        disabled={value === undefined}
        value={draft ?? shown}
        onFocus={({ currentTarget }) => {
          setDraft(shown);
          currentTarget.select();
        }}
        onInput={({ currentTarget }) => setDraft(currentTarget.value)}
        onBlur={() => setDraft(undefined)}
        onKeyDown={({ key, currentTarget }) => {
          if (key !== 'Enter' || Number.isNaN(typed)) return;
          onCommit(typed);
          currentTarget.blur();
        }}
      />
      {unit && <span class="unit">{unit}</span>}
    </span>
  );
}
