import type { Vector } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Spot } from '../../space/projection.js';
import type { Timed } from './points.js';

/** Between a source's units and the plan's pixels. */
export interface Mapping {
  readonly spot: (place: Vector) => Spot;
  readonly place: (spot: Spot) => Vector;
}

export function Line(props: {
  readonly class: string;
  readonly line: readonly Vector[];
  readonly map: Mapping;
}): VNode {
  const spots = props.line.map(props.map.spot);
  return (
    <svg aria-hidden="true">
      <polyline
        class={props.class}
        points={spots.map(({ left, top }) => `${left.toFixed(1)},${top.toFixed(1)}`).join(' ')}
      />
    </svg>
  );
}

/** Seconds. The pointer says nothing while it rests, so a longer gap was a pause. */
const PAUSE = 0.1;

interface Props {
  readonly map: Mapping;
  readonly onMove?: (place: Vector) => void;
  /** Times count from the press. */
  readonly onStroke: (stroke: readonly Timed[]) => void;
}

/** Covers the plan, and takes one stroke after another. */
export function Pad({ map, onMove, onStroke }: Props): VNode {
  const held = useRef<{ pointer: number; start: number; samples: Timed[] }>(undefined);
  const [trace, setTrace] = useState<readonly Vector[]>([]);
  const sample = ({ pointerId, offsetX, offsetY, timeStamp }: PointerEvent): void => {
    if (held.current?.pointer !== pointerId) return;
    const { start, samples } = held.current;
    const time = (timeStamp - start) / 1000;
    const last = samples.at(-1);
    if (last && time - last.time > PAUSE) samples.push({ ...last, time: time - PAUSE / 2 });
    const place = map.place({ left: offsetX, top: offsetY });
    samples.push({ ...place, time });
    onMove?.(place);
    setTrace([...samples]);
  };
  return (
    <>
      <Line class="path-trace" line={trace} map={map} />
      <div
        class="path-pad"
        onPointerDown={(event) => {
          if (event.button !== 0 || held.current) return;
          event.currentTarget.setPointerCapture(event.pointerId);
          held.current = { pointer: event.pointerId, start: event.timeStamp, samples: [] };
          sample(event);
        }}
        onPointerMove={sample}
        onPointerUp={sample}
        onLostPointerCapture={({ pointerId }) => {
          if (held.current?.pointer !== pointerId) return;
          onStroke(held.current.samples);
          held.current = undefined;
          setTrace([]);
        }}
      />
    </>
  );
}
