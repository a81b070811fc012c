import { clamp } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { formatNumber } from '../format.js';
import { setPoint, usePoint } from '../link/points.js';
import { NumberField } from './number-field.js';
import { digitsOf, fromTravel, nudge, toTravel, type Range } from './taper.js';

interface Props {
  readonly path: string;
  readonly range: Range;
  readonly caption: string;
  /** Where the caption alone would not say which one it is. */
  readonly label?: string;
}

/** Milliseconds for which the hand's value is shown, while the host's catches up. */
const ECHO = 400;

const KEY_STEPS: Readonly<Record<string, number | undefined>> = {
  ArrowUp: 1,
  ArrowRight: 1,
  ArrowDown: -1,
  ArrowLeft: -1,
  PageUp: 10,
  PageDown: -10,
  Home: 0,
  End: 0,
};

export function Fader({ path, range, caption, label = caption }: Props): VNode {
  const point = usePoint(path);
  const [draft, setDraft] = useState<{ readonly value: number; readonly sent: boolean }>();
  useEffect(() => {
    const timer = draft?.sent ? setTimeout(() => setDraft(undefined), ECHO) : undefined;
    return () => clearTimeout(timer);
  }, [draft]);

  const value = draft?.value ?? (typeof point === 'number' ? point : undefined);
  const travel = toTravel(range, value ?? range.min);
  const digits = digitsOf(range, value ?? 0);
  const commit = (next: number): void => {
    setDraft({ value: next, sent: true });
    setPoint(path, next);
  };
  return (
    <div class={range.unit === 'dB' ? 'fader level' : 'fader'} title={range.description}>
      <span class="caption">{caption}</span>
      <input
        type="range"
        min={0}
        max={1}
        step="any"
        aria-label={label}
        aria-valuetext={`${formatNumber(value ?? range.min, digits)} ${range.unit ?? ''}`.trim()}
        disabled={value === undefined}
        value={travel}
        style={{ '--travel': travel }}
        onInput={({ currentTarget }) => {
          const next = fromTravel(range, currentTarget.valueAsNumber);
          // Each change of such a parameter rebuilds the patch, so it waits for the release.
          if (range.rebuild) setDraft({ value: next, sent: false });
          else commit(next);
        }}
        onChange={() => draft?.sent === false && commit(draft.value)}
        onKeyDown={(event) => {
          const steps = KEY_STEPS[event.key];
          if (steps === undefined || value === undefined) return;
          event.preventDefault();
          if (steps !== 0) commit(nudge(range, value, steps));
        }}
      />
      <NumberField
        label={`${label} value`}
        value={value}
        digits={digits}
        unit={range.unit ?? ' '}
        onCommit={(typed) => commit(clamp(typed, range.min, range.max))}
      />
    </div>
  );
}
