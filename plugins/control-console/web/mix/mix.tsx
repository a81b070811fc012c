import { clamp, type Decibels } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Fader } from '../controls/fader.js';
import { Panel } from '../controls/panel.js';
import { Tabs } from '../controls/tabs.js';
import { MASTER_LEVEL } from '../controls/taper.js';
import { formatNumber } from '../format.js';
import type { Side } from '../link/frame.js';
import { setPoint, usePoint } from '../link/points.js';
import { state } from '../link/state.js';
import { Meters } from './meters.js';
import { speakerNames } from './speaker-names.js';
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

function Clips({ side }: { readonly side: Side }): VNode | null {
  const [clipped, setClipped] = useState('');
  useEffect(
    () =>
      state.frame.subscribe(() => {
        const frame = state.frame.value;
        const numbers = Array.from({ length: frame.channels[side] }, (_, index) => index + 1);
        setClipped(numbers.filter((number) => frame.clipped(number - 1, side)).join(', '));
      }),
    [side],
  );
  if (clipped === '') return null;
  const numbers = clipped.split(', ');
  const clear = (): void => numbers.forEach((number) => setPoint(`${side}/${number}/clip`, false));
  return (
    <button class="danger clips" aria-label={`Clear clip on ${clipped}`} onClick={clear}>
      Clip {numbers.length > 1 ? `×${numbers.length}` : clipped}
    </button>
  );
}

export function Mix(): VNode {
  const outputs = state.show.value?.outputs.length ?? 0;
  const inputs = state.show.value?.inputs ?? [];
  const test = Number(usePoint('system/test/output') ?? 0);
  const [page, choose] = useState<'Outputs' | 'Inputs'>('Outputs');
  const side = page === 'Inputs' && inputs.length > 0 ? 'input' : 'output';
  const names =
    side === 'input' ? inputs.map(() => '') : speakerNames(state.projects.value, outputs);
  const tools = (
    <>
      {inputs.length > 0 && (
        <Tabs label="Meters" names={['Outputs', 'Inputs']} current={page} onChoose={choose} />
      )}
      <Clips side={side} />
      <Limiter />
    </>
  );
  return (
    <Panel title="Mix" tools={tools}>
      <Meters side={side} names={names} test={side === 'output' ? test : 0} />
      <footer>
        <Fader path="system/level" range={MASTER_LEVEL} caption="Master" />
        <WalkRound outputs={outputs} test={test} />
      </footer>
    </Panel>
  );
}
