import type { SourceInfo } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { Icon } from '../../controls/icon.js';
import { setPoint, usePoints } from '../../link/points.js';
import { watch } from '../../link/socket.js';
import { state } from '../../link/state.js';
import { Card } from '../parts/card.js';
import type { Mapping } from './pad.js';

interface Props {
  readonly base: string;
  readonly source: SourceInfo;
}

/** Where the engine has the source. */
export function Traveller({ base, source, map }: Props & { readonly map: Mapping }): VNode | null {
  useEffect(() => watch({ project: base }), [base]);
  const frame = state.frame.value;
  if (frame.project !== base || source.number > frame.sources) return null;
  const { left, top } = map.spot(frame.position(source.number - 1));
  return <span class="grip path-source" style={{ left: `${left}px`, top: `${top}px` }} />;
}

function Play({ base, source, id }: Props & { readonly id: number }): VNode {
  const path = `${base}/source/${source.number}/trajectory`;
  const [enabled, playing] = usePoints([`${path}/enabled`, `${path}/id`]);
  const isOn = enabled === true && playing === id;
  const toggle = (): void => {
    if (!isOn) setPoint(`${path}/id`, id);
    setPoint(`${path}/enabled`, !isOn);
  };
  return (
    <button aria-pressed={isOn} onClick={toggle}>
      <Icon name={isOn ? 'stop' : 'play'} /> Try the path
    </button>
  );
}

/** A source to hear a path on, and to carry along while one is recorded. It saves nothing. */
export function Trial(props: {
  readonly base: string;
  readonly sources: readonly SourceInfo[];
  readonly source: SourceInfo | undefined;
  readonly id: number | undefined;
  readonly onChoose: (name: string) => void;
}): VNode {
  const { base, sources, source, id, onChoose } = props;
  return (
    <Card title="Listen">
      {sources.length === 0 ? (
        <p class="bench-note">Play a cue, and its sound can be sent along a path here.</p>
      ) : (
        <div class="bench-row">
          <select
            aria-label="Source to move"
            value={source?.name ?? ''}
            onChange={({ currentTarget }) => onChoose(currentTarget.value)}
          >
            <option value="">Choose a source…</option>
            {sources.map(({ name }) => (
              <option key={name}>{name}</option>
            ))}
          </select>
          {source && id !== undefined && <Play base={base} source={source} id={id} />}
        </div>
      )}
    </Card>
  );
}
