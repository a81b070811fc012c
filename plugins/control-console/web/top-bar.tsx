import type { HostStatus } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { Toggle } from './controls/toggle.js';
import { EditButton } from './edit/history.js';
import { formatPercent } from './format.js';
import { deviceName } from './health/status.js';
import { usePoint, usePoints } from './link/points.js';
import { state } from './link/state.js';
import { Lock } from './lock.js';

/** The share of real time from which the load is shown as a warning. */
const HEAVY = 0.75;

function Vitals({ status }: { readonly status: HostStatus }): VNode {
  const { device, load, latency, underruns, faults } = status;
  const late = underruns.device + underruns.projects + underruns.disk;
  const vitals = [
    { term: 'Load', figure: formatPercent(load), tone: load > HEAVY ? 'warn' : '' },
    { term: 'Latency', figure: `${Math.round(latency)} ms`, tone: '' },
    { term: 'Underruns', figure: late, tone: late > 0 ? 'warn' : '' },
    { term: 'Faults', figure: faults.length, tone: faults.length > 0 ? 'bad' : '' },
  ];
  const tone = device.state !== 'running' ? 'bad' : device.name === 'none' ? 'warn' : 'good';
  return (
    <>
      <span class={`device ${tone}`}>
        <span class="dot" />
        <span class="name">
          {device.state === 'waiting' && 'Waiting for '}
          {device.state === 'starting' && 'Starting '}
          {deviceName(status)}
        </span>
      </span>
      {vitals.map(({ term, figure, tone }) => (
        <span key={term} class={`vital ${term.toLowerCase()} ${tone}`}>
          <span class="caption">{term}</span> <span class="figure">{figure}</span>
        </span>
      ))}
    </>
  );
}

const LOCK_TONES: Record<string, string> = {
  locked: 'good',
  generating: 'good',
  freewheel: 'warn',
};

function Timecode(): VNode | null {
  const paths = ['source', 'time', 'state', 'fps'].map((name) => `timecode/${name}`);
  const [source, time, lock, fps] = usePoints(paths).map((value) => String(value ?? ''));
  if (!source) return null;
  return (
    <span
      class={`timecode ${LOCK_TONES[lock] ?? ''}`}
      role="timer"
      aria-label="Time code"
      title={source}
    >
      <span class="figure">{time}</span>
      <span class="caption">
        {lock} <span class="fps">{fps && `${fps} fps`}</span>
      </span>
    </span>
  );
}

export function TopBar(): VNode {
  const name = state.show.value?.name;
  const status = state.status.value;
  const { recording, playing } = state.scores.value;
  const broken = status?.problems.length ?? 0;
  const muted = usePoint('system/mute') === true;
  useEffect(() => void (document.title = name ? `${name} · Periphon` : 'Periphon'), [name]);
  return (
    <header class={muted ? 'top-bar muted' : 'top-bar'}>
      <img src="icon.svg" alt="" width={24} height={24} />
      <h1 class="name">
        <span class="brand">Periphon</span> {name}
      </h1>
      <div class="readings">
        {broken > 0 && (
          <span class="badge bad" role="status">
            {broken} {broken === 1 ? 'problem' : 'problems'}
          </span>
        )}
        {status?.recording && <span class="badge bad">Rec audio</span>}
        {recording && <span class="badge bad">Rec score</span>}
        {playing && <span class="badge">Replay</span>}
        <Timecode />
        {status && <Vitals status={status} />}
      </div>
      <EditButton />
      <Lock />
      <Toggle path="system/mute" label="Panic mute" class="mute panic">
        {muted ? 'All muted' : 'Panic mute'}
      </Toggle>
    </header>
  );
}
