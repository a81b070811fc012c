import { toPolar, toVector, wrapDegrees } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useDrag } from '../../controls/drag.js';
import { useAttempt, Why } from '../../fields/attempt.js';
import type { Spot } from '../../fields/slot.js';
import { numberOf } from '../../fields/values.js';
import { edit } from '../../link/files.js';
import { setPoint } from '../../link/points.js';
import type { SpeakerView } from '../../protocol.js';

/** From the middle to the edge, where 1 is the speaker ring. */
const REACH = 1.4;
/** A drop this near the ring lands on it. */
const SNAP = 0.12;
const TURNS: Readonly<Record<string, number | undefined>> = {
  ArrowLeft: 5,
  ArrowUp: 5,
  ArrowRight: -5,
  ArrowDown: -5,
};

interface Bearing {
  readonly azimuth: number;
  readonly distance: number;
}

interface Props {
  readonly spot: Spot;
  readonly speakers: readonly SpeakerView[];
  /** The sound has a place even if the step gives none. */
  readonly placed: boolean;
  /** The source that follows the drag. */
  readonly heard: string | undefined;
}

const rounded = (value: number): number => Number(value.toFixed(2));

/** A step's place, from above. It writes the coordinates that the step already uses. */
export function Pad({ spot, speakers, placed, heard }: Props): VNode {
  const [held, setHeld] = useState<Bearing>();
  const attempt = useAttempt();
  const [x, y, z, azimuth, distance] = ['x', 'y', 'z', 'azimuth', 'distance'].map((key) =>
    numberOf(spot.at(key).value),
  );
  const cartesian = (x ?? y ?? z) !== undefined;
  const saved = cartesian
    ? toPolar({ x: x ?? 0, y: y ?? 0, z: 0 })
    : { azimuth: azimuth ?? 0, distance: distance ?? 1 };
  const now = held ?? saved;

  const keysFor = (to: Bearing): [string, number][] => {
    const vector = toVector(to.azimuth, 0, to.distance);
    if (cartesian) return Object.entries({ x: rounded(vector.x), y: rounded(vector.y) });
    return Object.entries(to.distance === saved.distance ? { azimuth: to.azimuth } : { ...to });
  };
  const save = async (to: Bearing): Promise<void> => {
    setHeld(to);
    const changes = keysFor(to).map(([key, value]) => ({ set: [...spot.place, key], value }));
    await attempt.run(() => edit(spot.view.file, `placed a sound of ${spot.owner}`, changes));
    setHeld((latest) => (latest === to ? undefined : latest));
  };
  const pad = useDrag<SVGSVGElement>(({ xy, last, event }) => {
    const box = pad.current?.getBoundingClientRect();
    if (!box || event.type === 'pointercancel') return setHeld(undefined);
    const across = (at: number, from: number): number =>
      ((at - from) / box.width - 0.5) * 2 * REACH;
    const polar = toPolar({ x: across(xy[0], box.left), y: -across(xy[1], box.top), z: 0 });
    const far = Math.abs(polar.distance - 1) < SNAP ? 1 : rounded(Math.min(polar.distance, REACH));
    const to = { azimuth: Math.round(polar.azimuth), distance: far };
    if (heard) for (const [key, value] of keysFor(to)) setPoint(`${heard}/${key}`, value);
    if (last) void save(to);
    else setHeld(to);
  });

  const dot = toVector(now.azimuth, 0, Math.min(now.distance, REACH - 0.1));
  const farthest = speakers.reduce(
    (most, one) => Math.max(most, Math.hypot(one.x, one.y, one.z)),
    1e-6,
  );
  return (
    <div class="place-pad">
      <svg
        ref={pad}
        viewBox={`${-REACH} ${-REACH} ${2 * REACH} ${2 * REACH}`}
        role="slider"
        tabindex={0}
        aria-label="Direction"
        aria-valuemin={-180}
        aria-valuemax={180}
        aria-valuenow={Math.round(now.azimuth)}
        onKeyDown={(event) => {
          const turn = TURNS[event.key];
          if (turn === undefined) return;
          event.preventDefault();
          void save({
            azimuth: wrapDegrees(Math.round(now.azimuth) + turn),
            distance: now.distance,
          });
        }}
      >
        <path class="ring" d="M-1 0H1M0-1V1M0-1a1 1 0 000 2a1 1 0 000-2" />
        {speakers.map((one, index) => (
          <rect
            key={index}
            x={one.x / farthest - 0.07}
            y={-one.y / farthest - 0.07}
            width={0.14}
            height={0.14}
            rx={0.03}
          />
        ))}
        {(placed || held || cartesian || azimuth !== undefined) && (
          <circle cx={dot.x} cy={-dot.y} r={0.13} />
        )}
      </svg>
      <Why attempt={attempt} />
    </div>
  );
}
