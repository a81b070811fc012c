import type { Parameters } from 'periphon/sdk';
import type { VNode } from 'preact';
import { LEVEL } from '../../controls/taper.js';
import { Why } from '../../fields/attempt.js';
import { Gauge } from './gauge.js';
import { Knob, useKnobs, type Changed } from './knobs.js';

export const FADER = { ...LEVEL, type: 'float' } as const;
export const SWITCH = { type: 'boolean', default: false } as const;

interface Props {
  /** Of the strip's points. */
  readonly path: string;
  readonly parameters: Parameters;
  readonly save: (values: Changed) => Promise<unknown>;
}

/** A strip's fader and switches, and its meter. */
export function Level({ path, parameters, save }: Props): VNode {
  const knobs = useKnobs(path, parameters, save);
  return (
    <>
      <div class="strip-knobs" onFocusOut={knobs.flush}>
        {Object.keys(parameters).map((id) => (
          <Knob key={id} knobs={knobs} id={id} owner="Strip" />
        ))}
        <Gauge
          path={`${path}/meter`}
          caption="Peak"
          label="Strip peak"
          min={-60}
          max={0}
          unit="dB"
        />
      </div>
      <Why attempt={knobs.attempt} />
    </>
  );
}
