import { clamp, type Decibels } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { freshContext, useSize, type Size } from '../controls/surface.js';
import { formatNumber } from '../format.js';
import type { Frame, Side } from '../link/frame.js';
import { state } from '../link/state.js';
import { COLOURS, font } from '../palette.js';
import { PeakHold } from './peak-hold.js';

const MARKS = [0, -12, -24, -36, -48];
const FLOOR = -60;
const ZONES = [
  { from: FLOOR, to: -12, colour: COLOURS.green },
  { from: -12, to: -3, colour: COLOURS.amber },
  { from: -3, to: 0, colour: COLOURS.red },
];
/** Pixels around the bars, for the scale, the clip lamps and the numbers. */
const MARGIN = { left: 36, right: 12, top: 16, bottom: 18 };
const WIDEST = 150;
/** Pixels across a name that is written upward. */
const NAME = 12;

interface Bridge {
  /** Pixels from one meter to the next. */
  readonly pitch: number;
  readonly width: number;
  leftOf(channel: number): number;
  topOf(level: Decibels): number;
}

function bridgeFor({ width, height }: Size, channels: number): Bridge {
  const pitch = Math.min(WIDEST, (width - MARGIN.left - MARGIN.right) / channels);
  const bar = Math.max(
    1,
    Math.min(Math.floor(pitch * 0.7), pitch > NAME + 4 ? Math.floor(pitch - NAME) : 24, 24),
  );
  const span = height - MARGIN.top - MARGIN.bottom;
  return {
    pitch,
    width: bar,
    leftOf: (channel) => Math.round(MARGIN.left + (channel + 0.5) * pitch - bar / 2),
    topOf: (level) => Math.round(MARGIN.top + span * clamp(level / FLOOR, 0, 1)),
  };
}

function paintScale(
  pen: CanvasRenderingContext2D,
  size: Size,
  channels: number,
  test: number,
): void {
  const { pitch, width, leftOf, topOf } = bridgeFor(size, channels);
  pen.font = font(10);
  const tight = topOf(MARKS[1]) - topOf(MARKS[0]) < 12;
  for (const mark of MARKS.filter((_, index) => !tight || index % 2 === 0)) {
    pen.fillStyle = COLOURS.grid;
    pen.fillRect(MARGIN.left, topOf(mark), size.width - MARGIN.left - MARGIN.right, 1);
    pen.fillStyle = COLOURS.dim;
    pen.fillText(formatNumber(mark, 0), MARGIN.left / 2, topOf(mark));
  }
  const room = String(channels).length * 7 + 8;
  const every = 2 ** Math.max(0, Math.ceil(Math.log2(room / pitch)));
  for (let channel = 0; channel < channels; channel++) {
    const tested = channel + 1 === test;
    pen.fillStyle = tested ? `${COLOURS.blue}60` : COLOURS.grid;
    pen.fillRect(leftOf(channel), topOf(0), width, topOf(FLOOR) - topOf(0));
    pen.fillRect(leftOf(channel), 6, width, 5);
    if ((channel + 1) % every !== 0) continue;
    pen.fillStyle = tested ? COLOURS.blue : COLOURS.dim;
    pen.fillText(String(channel + 1), leftOf(channel) + width / 2, size.height - 8);
  }
}

/** Each runs up the side of its bar. Where there is no room, the numbers stand alone. */
function paintNames(pen: CanvasRenderingContext2D, size: Size, names: readonly string[]): void {
  const { pitch, leftOf, topOf } = bridgeFor(size, names.length);
  if (pitch <= NAME + 4) return;
  pen.fillStyle = COLOURS.bright;
  names.forEach((name, channel) => {
    pen.save();
    pen.translate(leftOf(channel) - NAME / 2 - 1, topOf(FLOOR));
    pen.rotate(-Math.PI / 2);
    pen.textAlign = 'left';
    pen.fillText(name, 0, 0, topOf(FLOOR) - 2);
    pen.restore();
  });
}

function paintBars(
  pen: CanvasRenderingContext2D,
  size: Size,
  frame: Frame,
  side: Side,
  holds: PeakHold[],
): void {
  const { width, leftOf, topOf } = bridgeFor(size, holds.length);
  holds.forEach(({ level, peak }, channel) => {
    const left = leftOf(channel);
    for (const { from, to, colour } of ZONES.filter((zone) => level > zone.from)) {
      const top = topOf(Math.min(level, to));
      pen.fillStyle = colour;
      pen.fillRect(left, top, width, topOf(from) - top);
    }
    pen.fillStyle = COLOURS.bright;
    if (peak > FLOOR) pen.fillRect(left, topOf(peak), width, 1.5);
    pen.fillStyle = COLOURS.red;
    if (frame.clipped(channel, side)) pen.fillRect(left, 4, width, 8);
  });
}

interface Props {
  readonly side: Side;
  /** One for each channel. It may be empty. */
  readonly names: readonly string[];
  /** The channel that has the test noise, from 1. */
  readonly test: number;
}

export function Meters({ side, names, test }: Props): VNode {
  const channels = names.length;
  const legend = names.flatMap((name, index) => (name ? `${index + 1} ${name}` : [])).join(', ');
  const [box, size] = useSize<HTMLDivElement>();
  const scale = useRef<HTMLCanvasElement>(null);
  const bars = useRef<HTMLCanvasElement>(null);

  useLayoutEffect(() => {
    const pen = freshContext(scale.current, size);
    if (!pen) return;
    paintScale(pen, size, channels, test);
    paintNames(pen, size, names);
  }, [size, channels, test, legend]);

  useLayoutEffect(() => {
    const holds = Array.from({ length: channels }, () => new PeakHold());
    return state.frame.subscribe(() => {
      const [frame, time] = [state.frame.value, performance.now()];
      holds.forEach((hold, channel) => hold.feed(frame.level(channel, side), time));
      const pen = document.hidden ? undefined : freshContext(bars.current, size);
      if (pen) paintBars(pen, size, frame, side, holds);
    });
  }, [size, channels, side]);

  return (
    <div
      class="meters"
      ref={box}
      role="img"
      aria-label={`Peak meters of ${channels} ${side}s`}
      title={legend}
    >
      <canvas ref={scale} />
      <canvas ref={bars} />
    </div>
  );
}
