import { toPolar, type Polar, type SourceInfo } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Fader } from '../controls/fader.js';
import { Icon } from '../controls/icon.js';
import { NumberField } from '../controls/number-field.js';
import { LEVEL, type Range } from '../controls/taper.js';
import { Toggle } from '../controls/toggle.js';
import { setPoint, usePoint } from '../link/points.js';
import { send } from '../link/socket.js';
import { state } from '../link/state.js';
import { sourceColour } from '../palette.js';

interface Props {
  readonly base: string;
  readonly source: SourceInfo;
}

const SPREAD: Range = { min: 0, max: 1, default: 0 };
/** Milliseconds. Figures that change more often cannot be read. */
const READOUT = 100;

const FIELDS = [
  { key: 'azimuth', label: 'Azimuth', digits: 1, unit: '°' },
  { key: 'elevation', label: 'Elevation', digits: 1, unit: '°' },
  { key: 'distance', label: 'Distance', digits: 2, unit: undefined },
] as const;

const TRANSPORT = [
  { word: 'play', label: 'Play', state: 'playing' },
  { word: 'pause', label: 'Pause', state: 'paused' },
  { word: 'stop', label: 'Stop', state: 'stopped' },
] as const;

/** The position comes from the frames, which follow modulators and trajectories too. */
function Place({ base, source }: Props): VNode {
  const [place, setPlace] = useState<Polar>();
  useEffect(() => {
    const read = (): void => {
      const frame = state.frame.value;
      const known = frame.project === base && source.number <= frame.sources;
      setPlace(known ? toPolar(frame.position(source.number - 1)) : undefined);
    };
    read();
    const timer = setInterval(read, READOUT);
    return () => clearInterval(timer);
  }, [base, source.number]);
  return (
    <div class="place">
      {FIELDS.map(({ key, label, digits, unit }) => (
        <div key={key}>
          <span class="caption">{label}</span>
          <NumberField
            label={label}
            value={place?.[key]}
            digits={digits}
            unit={unit}
            onCommit={(value) => setPoint(`${base}/source/${source.number}/${key}`, value)}
          />
        </div>
      ))}
    </div>
  );
}

export function Inspector({ base, source }: Props): VNode {
  const path = `${base}/source/${source.number}`;
  const playback = usePoint(`${path}/state`);
  const named = source.name !== String(source.number);
  return (
    <div class="inspector" role="group" aria-label="Selected source">
      <div class="identity">
        <span class="dot" style={{ background: sourceColour(source.number) }} />
        <strong class="name">{named ? source.name : `Source ${source.number}`}</strong>
        <span class="joined">
          {TRANSPORT.map(({ word, label, state }) => (
            <button
              key={word}
              aria-label={`${label} source`}
              title={label}
              aria-pressed={playback === state}
              onClick={() => send(`${path}/${word}`)}
            >
              <Icon name={word} />
            </button>
          ))}
        </span>
        <Toggle path={`${path}/mute`} label="Mute source" class="mute">
          Mute
        </Toggle>
      </div>
      <Fader path={`${path}/gain`} range={LEVEL} caption="Gain" label="Source gain" />
      {source.panned && <Place base={base} source={source} />}
      {source.panned && <Fader path={`${path}/spread`} range={SPREAD} caption="Spread" />}
    </div>
  );
}
