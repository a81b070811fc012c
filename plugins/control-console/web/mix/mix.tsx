import { clamp, type Decibels } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Fader } from '../controls/fader.js';
import { Panel } from '../controls/panel.js';
import { MASTER_LEVEL } from '../controls/taper.js';
import { formatNumber } from '../format.js';
import { setPoint, usePoint } from '../link/points.js';
import { state } from '../link/state.js';
import { Meters } from './meters.js';
import { WalkRound } from './walk-round.js';

const LIMITER_SCALE: Decibels = 12;

function Limiter(): VNode {
  const reduction = Math.abs(Number(usePoint('system/limiter') ?? 0));
  return (
    <span class={reduction >= 0.05 ? 'limiter active' : 'limiter'}>
      <span class="caption">Limiter</span>
      <span
        class="bar"
        role="meter"
        aria-label="Limiter gain reduction"
        aria-valuemax={LIMITER_SCALE}
        aria-valuenow={Number(reduction.toFixed(1))}
        style={{ '--share': clamp(reduction / LIMITER_SCALE, 0, 1) }}
      />
      <span class="figure">{formatNumber(-reduction, 1)} dB</span>
    </span>
  );
}

function Clips(): VNode | null {
  const [clipped, setClipped] = useState('');
  useEffect(
    () =>
      state.frame.subscribe(() => {
        const frame = state.frame.value;
        const outputs = Array.from({ length: frame.outputs }, (_, index) => index + 1);
        setClipped(outputs.filter((output) => frame.clipped(output - 1)).join(', '));
      }),
    [],
  );
  if (clipped === '') return null;
  const clear = (): void =>
    clipped.split(', ').forEach((output) => setPoint(`output/${output}/clip`, false));
  return (
    <button class="danger clips" aria-label={`Clear clip on ${clipped}`} onClick={clear}>
      Clip {clipped}
    </button>
  );
}

export function Mix(): VNode {
  const outputs = state.show.value?.outputs.length ?? 0;
  const test = Number(usePoint('system/test/output') ?? 0);
  const tools = (
    <>
      <Clips />
      <Limiter />
    </>
  );
  return (
    <Panel title="Mix" tools={tools}>
      <Meters outputs={outputs} test={test} />
      <footer>
        <Fader path="system/level" range={MASTER_LEVEL} caption="Master" />
        <WalkRound outputs={outputs} test={test} />
      </footer>
    </Panel>
  );
}
