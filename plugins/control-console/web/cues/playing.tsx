import type { FadeStatus } from 'periphon-cues/service';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useRows } from '../controls/rows.js';
import { formatClock } from '../format.js';
import { mayOperate } from '../link/access.js';
import { setPoint } from '../link/points.js';
import { state } from '../link/state.js';
import type { PlayingView } from '../protocol.js';

/** In pixels. */
const ROW = 46;
/** Seconds, for the keys of a seek bar. */
const SKIPS: Readonly<Record<string, number | undefined>> = {
  ArrowLeft: -1,
  ArrowRight: 1,
  PageDown: -10,
  PageUp: 10,
};

interface TimesProps {
  readonly name: string;
  readonly elapsed: number;
  readonly remaining: number;
  readonly paused: boolean;
}

function Times({ name, elapsed, remaining, paused }: TimesProps): VNode {
  return (
    <p class="times">
      <span class="name" title={name}>
        {name}
      </span>
      {paused && <span class="badge warn">Paused</span>}
      <span class="figure" title="Elapsed">
        {formatClock(elapsed)}
      </span>
      <span class="figure left" title="Remaining">
        {remaining === Infinity ? 'loops' : `−${formatClock(Math.ceil(remaining))}`}
      </span>
    </p>
  );
}

function Sound({ sound }: { readonly sound: PlayingView }): VNode {
  const { path, name, start, end, playhead } = sound;
  // The sound moves when the knob is let go, so that a drag does not stutter through the house.
  const [dragged, setDragged] = useState<number>();
  const at = dragged ?? playhead;
  const seek = (to: number): void => {
    setPoint(`${path}/playhead`, Math.min(Math.max(to, start), end));
    setDragged(undefined);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const skip = SKIPS[event.key];
    if (skip === undefined) return;
    event.preventDefault();
    seek(playhead + skip);
  };
  return (
    <>
      <Times {...sound} elapsed={at - start} />
      <input
        type="range"
        aria-label={`Seek ${name}`}
        aria-valuetext={formatClock(at - start)}
        min={start}
        max={end}
        step="any"
        value={at}
        disabled={!mayOperate.value}
        style={{ '--share': (at - start) / (end - start) }}
        onInput={({ currentTarget }) => setDragged(currentTarget.valueAsNumber)}
        onChange={({ currentTarget }) => seek(currentTarget.valueAsNumber)}
        onPointerCancel={() => setDragged(undefined)}
        onBlur={() => setDragged(undefined)}
        onKeyDown={onKeyDown}
      />
    </>
  );
}

function Fade({ label, progress, duration, paused }: FadeStatus): VNode {
  return (
    <>
      <Times
        name={label}
        elapsed={progress * duration}
        remaining={(1 - progress) * duration}
        paused={paused}
      />
      <div
        class="fade"
        role="progressbar"
        aria-label={label}
        aria-valuenow={Math.round(progress * 100)}
        style={{ '--share': progress }}
      />
    </>
  );
}

/** Each file and fade that is under way. */
export function Playing(): VNode {
  const items = [...state.playing.value, ...state.fades.value];
  const { box, indices } = useRows(items.length, ROW);
  return (
    <div class="underway" ref={box} style={{ '--rows': `${items.length * ROW}px` }}>
      <ul aria-label="Playing">
        {indices.map((index) => {
          const item = items[index];
          return (
            <li
              key={'path' in item ? item.path : index}
              style={{ top: `${index * ROW}px`, height: `${ROW}px` }}
            >
              {'path' in item ? <Sound sound={item} /> : <Fade {...item} />}
            </li>
          );
        })}
      </ul>
    </div>
  );
}
