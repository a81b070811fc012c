import type { VNode } from 'preact';
import { Icon } from '../controls/icon.js';
import { NumberField } from '../controls/number-field.js';
import { setPoint, usePoint } from '../link/points.js';
import { request } from '../link/socket.js';
import { state } from '../link/state.js';

const OUTPUT = 'system/test/output';
const LEVEL = 'system/test/level';

interface Props {
  readonly outputs: number;
  /** The output that has the noise; 0 for none. */
  readonly test: number;
}

export function WalkRound({ outputs, test }: Props): VNode {
  const level = usePoint(LEVEL);
  const speaker = state.projects.value
    .flatMap(({ speakers }) => speakers)
    .find(({ output, name }) => output === test && name !== String(test));
  const step = (by: number): void => setPoint(OUTPUT, ((test - 1 + by + outputs) % outputs) + 1);
  return (
    <div class="walk" role="group" aria-label="Speaker walk-round">
      <output class="name">
        {test > 0 && `Output ${test}${speaker ? ` · ${speaker.name}` : ''}`}
      </output>
      {test > 0 && (
        <span class="joined">
          <button aria-label="Previous output" onClick={() => step(-1)}>
            <Icon name="left" />
          </button>
          <button aria-label="Next output" onClick={() => step(1)}>
            <Icon name="right" />
          </button>
        </span>
      )}
      <button
        aria-pressed={test > 0}
        title="Noise from each output in turn"
        onClick={() => (test > 0 ? setPoint(OUTPUT, 0) : request({ type: 'walk' }))}
      >
        Walk round
      </button>
      <span class="caption">Noise</span>
      <NumberField
        label="Walk-round level"
        value={typeof level === 'number' ? level : undefined}
        digits={0}
        unit="dB"
        onCommit={(value) => setPoint(LEVEL, value)}
      />
    </div>
  );
}
