import { clamp, type Decibels } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { freshContext, useSize, type Size } from '../controls/surface.js';
import { formatNumber } from '../format.js';
import type { Frame } from '../link/frame.js';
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
const MARGIN = { left: 32, right: 12, top: 16, bottom: 18 };
const WIDEST = 150;

interface Bridge {
  /** Pixels from one meter to the next. */
  readonly pitch: number;
  readonly width: number;
  leftOf(output: number): number;
  topOf(level: Decibels): number;
}

function bridgeFor({ width, height }: Size, outputs: number): Bridge {
  const pitch = Math.min(WIDEST, (width - MARGIN.left - MARGIN.right) / outputs);
  const bar = Math.max(1, Math.min(Math.floor(pitch * 0.7), 24));
  const span = height - MARGIN.top - MARGIN.bottom;
  return {
    pitch,
    width: bar,
    leftOf: (output) => Math.round(MARGIN.left + (output + 0.5) * pitch - bar / 2),
    topOf: (level) => Math.round(MARGIN.top + span * clamp(level / FLOOR, 0, 1)),
  };
}

function paintScale(
  pen: CanvasRenderingContext2D,
  size: Size,
  outputs: number,
  test: number,
): void {
  const { pitch, width, leftOf, topOf } = bridgeFor(size, outputs);
  pen.font = font(10);
  const tight = topOf(MARKS[1]) - topOf(MARKS[0]) < 12;
  for (const mark of MARKS.filter((_, index) => !tight || index % 2 === 0)) {
    pen.fillStyle = COLOURS.grid;
    pen.fillRect(MARGIN.left, topOf(mark), size.width - MARGIN.left - MARGIN.right, 1);
    pen.fillStyle = COLOURS.dim;
    pen.fillText(formatNumber(mark, 0), MARGIN.left / 2, topOf(mark));
  }
  const room = String(outputs).length * 7 + 8;
  const every = 2 ** Math.max(0, Math.ceil(Math.log2(room / pitch)));
  for (let output = 0; output < outputs; output++) {
    const tested = output + 1 === test;
    pen.fillStyle = tested ? `${COLOURS.blue}60` : COLOURS.grid;
    pen.fillRect(leftOf(output), topOf(0), width, topOf(FLOOR) - topOf(0));
    pen.fillRect(leftOf(output), 6, width, 5);
    if ((output + 1) % every !== 0) continue;
    pen.fillStyle = tested ? COLOURS.blue : COLOURS.dim;
    pen.fillText(String(output + 1), leftOf(output) + width / 2, size.height - 8);
  }
}

function paintBars(
  pen: CanvasRenderingContext2D,
  size: Size,
  frame: Frame,
  holds: PeakHold[],
): void {
  const { width, leftOf, topOf } = bridgeFor(size, holds.length);
  holds.forEach(({ level, peak }, output) => {
    const left = leftOf(output);
    for (const { from, to, colour } of ZONES.filter((zone) => level > zone.from)) {
      const top = topOf(Math.min(level, to));
      pen.fillStyle = colour;
      pen.fillRect(left, top, width, topOf(from) - top);
    }
    pen.fillStyle = COLOURS.bright;
    if (peak > FLOOR) pen.fillRect(left, topOf(peak), width, 1.5);
    pen.fillStyle = COLOURS.red;
    if (frame.clipped(output)) pen.fillRect(left, 4, width, 8);
  });
}

/** `test` is the output that has the test noise, from 1. */
export function Meters({
  outputs,
  test,
}: {
  readonly outputs: number;
  readonly test: number;
}): VNode {
  const [box, size] = useSize<HTMLDivElement>();
  const scale = useRef<HTMLCanvasElement>(null);
  const bars = useRef<HTMLCanvasElement>(null);

  useLayoutEffect(() => {
    const pen = freshContext(scale.current, size);
    if (pen) paintScale(pen, size, outputs, test);
  }, [size, outputs, test]);

  useLayoutEffect(() => {
    const holds = Array.from({ length: outputs }, () => new PeakHold());
    return state.frame.subscribe(() => {
      const [frame, time] = [state.frame.value, performance.now()];
      holds.forEach((hold, output) => hold.feed(frame.level(output), time));
      const pen = document.hidden ? undefined : freshContext(bars.current, size);
      if (pen) paintBars(pen, size, frame, holds);
    });
  }, [size, outputs]);

  return (
    <div class="meters" ref={box} role="img" aria-label={`Peak meters of ${outputs} outputs`}>
      <canvas ref={scale} />
      <canvas ref={bars} />
    </div>
  );
}
