import { clamp } from 'periphon/sdk';
import type { VNode } from 'preact';
import { formatNumber } from '../../format.js';
import { usePoint } from '../../link/points.js';

interface Props {
  readonly path: string;
  readonly caption: string;
  readonly label: string;
  readonly min: number;
  readonly max: number;
  readonly unit?: string;
  /** It grows from the right, as gain reduction does on a desk. */
  readonly falling?: boolean;
}

/** A read-only point as a bar. Nothing, if there is no such point. */
export function Gauge({ path, caption, label, min, max, unit, falling }: Props): VNode | null {
  const value = usePoint(path);
  if (typeof value !== 'number') return null;
  const held = clamp(value, min, max);
  return (
    <div class={falling ? 'strip-gauge is-falling' : 'strip-gauge'}>
      <span class="caption">{caption}</span>
      <span
        role="meter"
        aria-label={label}
        aria-valuemin={min}
        aria-valuemax={max}
        aria-valuenow={Number(held.toFixed(1))}
        style={{ '--share': (held - min) / (max - min) }}
      />
      <span>
        {formatNumber(falling ? -value : value, 1)} <span class="unit">{unit}</span>
      </span>
    </div>
  );
}

/** dB. Its bar is full there, though the figure goes on. */
const DEEP_REDUCTION = 24;

export const Reduction = ({
  path,
  owner,
}: {
  readonly path: string;
  readonly owner: string;
}): VNode => (
  <Gauge
    path={path}
    caption="Reduction"
    label={`${owner} gain reduction`}
    min={0}
    max={DEEP_REDUCTION}
    unit="dB"
    falling
  />
);
