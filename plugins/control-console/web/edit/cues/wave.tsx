import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { useDrag, wasDropped } from '../../controls/drag.js';
import { Icon } from '../../controls/icon.js';
import { useSize } from '../../controls/surface.js';
import { Action, useAttempt, Why } from '../../fields/attempt.js';
import type { Spot } from '../../fields/slot.js';
import { isOn, numberOf } from '../../fields/values.js';
import { usePoint } from '../../link/points.js';
import type { Audition, StepAddress } from './audition.js';
import { paintPeaks, useDetail, useOverview, type Peaks, type Span } from './peaks.js';
import { settingOf } from './settings.js';

type Mark = 'start' | 'end' | 'loop_start' | 'loop_end';

/** Seconds. */
const LEAST_GAP = 0.01;
const CLOSEST = 0.25;
const NUDGES: Readonly<Record<string, number | undefined>> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  Home: -1e9,
  End: 1e9,
};

export const loops = (step: Spot): boolean =>
  isOn(step.at('loop').value) || Number(step.at('loop').value) > 1;

const clamp = (value: number, least: number, most: number): number =>
  Math.min(Math.max(value, least), most);
const shareOf = (time: number, { from, to }: Span): number => (time - from) / (to - from);
const percent = (share: number): string => `${clamp(share, 0, 1) * 100}%`;

function clockOf(time: number): string {
  const hundredths = Math.round(time * 100);
  return `${Math.floor(hundredths / 6000)}:${((hundredths % 6000) / 100).toFixed(2).padStart(5, '0')}`;
}

interface HandleProps {
  readonly mark: Mark;
  readonly time: number;
  readonly range: Span;
  readonly view: Span;
  readonly width: number;
  /** With no time, the drag is off. */
  readonly onMove: (time: number | undefined, done: boolean) => void;
}

function Handle({ mark, time, range, view, width, onMove }: HandleProps): VNode {
  const grabbed = useRef(time);
  const span = view.to - view.from;
  const within = (to: number): number => clamp(Number(to.toFixed(3)), range.from, range.to);
  const ref = useDrag<HTMLDivElement>((drag) => {
    if (drag.first) grabbed.current = time;
    const to = within(grabbed.current + (drag.movement[0] / width) * span);
    onMove(drag.last && !wasDropped(drag) ? undefined : to, drag.last);
  });
  const share = shareOf(time, view);
  return (
    <div
      ref={ref}
      class="wave-mark"
      data-mark={mark}
      data-away={share < 0 || share > 1}
      role="slider"
      tabIndex={0}
      aria-label={`${settingOf(mark).label} handle`}
      aria-valuemin={range.from}
      aria-valuemax={range.to}
      aria-valuenow={time}
      aria-valuetext={`${time.toFixed(3)} seconds`}
      style={{ left: percent(share) }}
      onKeyDown={(event) => {
        const nudge = NUDGES[event.key];
        if (nudge === undefined) return;
        event.preventDefault();
        onMove(within(time + nudge * (event.shiftKey ? 1 : event.altKey ? 0.001 : 0.05)), false);
      }}
      // A key that is held makes one edit.
      onKeyUp={({ key }) => key in NUDGES && onMove(time, true)}
    />
  );
}

function Playhead({ path, view }: { readonly path: string; readonly view: Span }): VNode | null {
  const time = usePoint(`${path}/playhead`);
  return typeof time === 'number' ? (
    <div class="playhead" style={{ left: percent(shareOf(time, view)) }} />
  ) : null;
}

interface Props {
  readonly spot: Spot;
  readonly address: StepAddress;
  readonly audition: Audition;
}

function AuditionButton({ audition }: Pick<Props, 'audition'>): VNode {
  return (
    <Action
      class={audition.path ? 'primary' : undefined}
      onPress={() => (audition.path ? audition.stop() : audition.start())}
    >
      <Icon name={audition.path ? 'stop' : 'play'} /> {audition.path ? 'Stop audition' : 'Audition'}
    </Action>
  );
}

function Drawn({ spot, address, audition, overview }: Props & { readonly overview: Peaks }): VNode {
  const { duration, channels } = overview;
  const [box, size] = useSize<HTMLDivElement>();
  const canvas = useRef<HTMLCanvasElement>(null);
  const [view, setView] = useState<Span>({ from: 0, to: duration });
  const [held, setHeld] = useState<{ readonly mark: Mark; readonly time: number }>();
  const focus = useRef<Mark>('start');
  const attempt = useAttempt();
  const peaks = useDetail(address, overview, view);
  const top = useMemo(() => Math.max(0.01, ...overview.peaks), [overview]);
  useLayoutEffect(() => paintPeaks(canvas.current, size, peaks, view, top), [size, peaks, view]);

  const given = (mark: Mark): number | undefined =>
    held?.mark === mark ? held.time : numberOf(spot.at(mark).value, 's');
  const [start, end] = [given('start') ?? 0, Math.min(given('end') ?? duration, duration)];
  const times = {
    start,
    end,
    loop_start: given('loop_start') ?? start,
    loop_end: given('loop_end') ?? end,
  };
  const usual = { start: 0, end: duration, loop_start: start, loop_end: end };
  const ranges: Record<Mark, Span> = {
    start: { from: 0, to: Math.min(given('loop_start') ?? end, times.loop_end - LEAST_GAP) },
    end: { from: Math.max(given('loop_end') ?? 0, times.loop_start + LEAST_GAP), to: duration },
    loop_start: { from: start, to: times.loop_end - LEAST_GAP },
    loop_end: { from: times.loop_start + LEAST_GAP, to: end },
  };
  const marks: Mark[] = loops(spot) ? ['start', 'loop_start', 'loop_end', 'end'] : ['start', 'end'];

  const move = async (mark: Mark, time: number | undefined, done: boolean): Promise<void> => {
    const now = time === undefined ? undefined : { mark, time };
    focus.current = mark;
    setHeld(now);
    if (!now || !done) return;
    const value = now.time === usual[mark] ? undefined : Number(now.time.toFixed(3));
    await attempt.run(() => spot.at(mark).save(value, settingOf(mark).label));
    setHeld((latest) => (latest === now ? undefined : latest));
  };
  const span = view.to - view.from;
  const show = (middle: number, wanted: number): void => {
    const length = clamp(wanted, Math.min(CLOSEST, duration), duration);
    const from = clamp(middle - length / 2, 0, duration - length);
    setView({ from, to: from + length });
  };
  const band = (from: number, to: number): { left: string; right: string } => ({
    left: percent(shareOf(from, view)),
    right: percent(1 - shareOf(to, view)),
  });
  const whole = span >= duration;

  return (
    <div class="wave">
      <div class="wave-box" ref={box}>
        <canvas
          ref={canvas}
          role="img"
          aria-label="Waveform"
          title="Click to audition from here"
          onClick={({ offsetX }) =>
            void attempt.run(() =>
              audition.start(
                clamp(
                  view.from + (offsetX / size.width) * span,
                  start,
                  Math.max(start, end - LEAST_GAP),
                ),
              ),
            )
          }
        />
        <div class="cut" style={band(0, start)} />
        <div class="cut" style={band(end, duration)} />
        {loops(spot) && <div class="looped" style={band(times.loop_start, times.loop_end)} />}
        {audition.path && <Playhead path={audition.path} view={view} />}
        {marks.map((mark) => (
          <Handle
            key={mark}
            mark={mark}
            time={times[mark]}
            range={ranges[mark]}
            view={view}
            width={size.width}
            onMove={(time, done) => void move(mark, time, done)}
          />
        ))}
      </div>
      <div class="tool-row">
        <AuditionButton audition={audition} />
        <span class="note">
          {held
            ? `${settingOf(held.mark).label} ${clockOf(held.time)}`
            : whole
              ? `${clockOf(duration)} · ${['mono', 'stereo'].at(channels - 1) ?? `${channels} channels`}`
              : `${clockOf(view.from)} to ${clockOf(view.to)}`}
        </span>
        {!whole && (
          <input
            type="range"
            aria-label="Scroll the waveform"
            max={duration - span}
            step="any"
            value={view.from}
            style={{ '--travel': view.from / (duration - span) }}
            onInput={({ currentTarget }) => show(currentTarget.valueAsNumber + span / 2, span)}
          />
        )}
        <span class="joined end">
          <button
            aria-label="Zoom the waveform out"
            disabled={whole}
            onClick={() => show(view.from + span / 2, span * 4)}
          >
            −
          </button>
          <button
            aria-label="Zoom the waveform in"
            title="Toward the handle that was moved last"
            disabled={span < CLOSEST * 1.01}
            onClick={() => show(times[focus.current], span / 4)}
          >
            +
          </button>
        </span>
      </div>
      <Why attempt={attempt} />
    </div>
  );
}

/** A `file` step's sound, with handles for the part that plays and the part that loops. */
export function Wave(props: Props): VNode {
  const overview = useOverview(props.address);
  if (typeof overview === 'object') return <Drawn {...props} overview={overview} />;
  return (
    <div class="wave">
      <p class="wave-box empty">{overview ?? 'Reading the file…'}</p>
      <div class="tool-row">
        <AuditionButton audition={props.audition} />
      </div>
    </div>
  );
}
