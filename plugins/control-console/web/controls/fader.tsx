import { clamp } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { formatNumber } from '../format.js';
import { setPoint, usePoint } from '../link/points.js';
import { NumberField } from './number-field.js';
import { digitsOf, fromTravel, nudge, toTravel, type Range } from './taper.js';

/** `moving`: a hand still holds it. `stepped`: more keys may follow. `done`: it has come to rest. */
export type Phase = 'moving' | 'stepped' | 'done';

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

interface SliderProps extends Omit<Props, 'path'> {
  readonly value: number | undefined;
  readonly onChange: (value: number, phase: Phase) => void;
}

export function Slider({ value, range, caption, label = caption, onChange }: SliderProps): VNode {
  const travel = toTravel(range, value ?? range.min);
  const digits = digitsOf(range, value ?? 0);
  const moved = useRef<number>(undefined);
  const release = (): void => {
    if (moved.current !== undefined) onChange(moved.current, 'done');
    moved.current = undefined;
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
          moved.current = fromTravel(range, currentTarget.valueAsNumber);
          onChange(moved.current, 'moving');
        }}
        onChange={release}
        // A drag that ends where it began brings no change.
        onPointerUp={release}
        onKeyDown={(event) => {
          const steps = KEY_STEPS[event.key];
          if (steps === undefined || value === undefined) return;
          event.preventDefault();
          if (steps !== 0) onChange(nudge(range, value, steps), 'stepped');
        }}
      />
      <NumberField
        label={`${label} value`}
        value={value}
        digits={digits}
        unit={range.unit ?? ' '}
        onCommit={(typed) => onChange(clamp(typed, range.min, range.max), 'done')}
      />
    </div>
  );
}

export function Fader({ path, ...rest }: Props): VNode {
  const point = usePoint(path);
  const [draft, setDraft] = useState<{ readonly value: number; readonly sent: boolean }>();
  useEffect(() => {
    const timer = draft?.sent ? setTimeout(() => setDraft(undefined), ECHO) : undefined;
    return () => clearTimeout(timer);
  }, [draft]);

  const onChange = (value: number, phase: Phase): void => {
    // Each change of such a parameter rebuilds the patch, so it waits for the release.
    const sent = phase !== 'moving' || !rest.range.rebuild;
    setDraft({ value, sent });
    if (sent) setPoint(path, value);
  };
  const value = draft?.value ?? (typeof point === 'number' ? point : undefined);
  return <Slider {...rest} value={value} onChange={onChange} />;
}
