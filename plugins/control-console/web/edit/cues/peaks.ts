import { useEffect, useState } from 'preact/hooks';
import { freshContext, type Size } from '../../controls/surface.js';
import { call } from '../../link/calls.js';
import { state } from '../../link/state.js';
import { COLOURS } from '../../palette.js';
import type { CallResult } from '../../protocol.js';
import type { StepAddress } from './audition.js';

/** In seconds of the file. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export type Peaks = CallResult<'waveform'> & Span;

const COLUMNS = 4096;
/** Seconds. A longer stretch would take a while to read again, and is drawn from the whole file's. */
const LONGEST_DETAIL = 300;
/** Milliseconds for which the view must stand still. */
const SETTLING = 150;

/** The whole file's peaks, or why there are none. */
export function useOverview(address: StepAddress): Peaks | string | undefined {
  const [overview, setOverview] = useState<Peaks | string>();
  const open = state.link.value === 'open';
  useEffect(() => {
    if (!open) return;
    call('waveform', { ...address, columns: COLUMNS }).then(
      (whole) => setOverview({ ...whole, from: 0, to: whole.duration }),
      ({ message }: Error) => setOverview(message),
    );
  }, [open]);
  return overview;
}

/** The finest peaks at hand for what is in view. */
export function useDetail(address: StepAddress, overview: Peaks, { from, to }: Span): Peaks {
  const [detail, setDetail] = useState<Peaks>();
  useEffect(() => {
    if (to - from > Math.min(overview.duration / 4, LONGEST_DETAIL)) return undefined;
    const timer = setTimeout(() => {
      call('waveform', { ...address, from, to, columns: COLUMNS / 2 }).then(
        (part) => setDetail({ ...part, from, to }),
        () => setDetail(undefined),
      );
    }, SETTLING);
    return () => clearTimeout(timer);
  }, [from, to]);
  return detail && detail.from <= from && detail.to >= to ? detail : overview;
}

/** `top` is the peak that fills the height. */
export function paintPeaks(
  canvas: HTMLCanvasElement | null,
  size: Size,
  { peaks, from, to }: Peaks,
  view: Span,
  top: number,
): void {
  const pen = freshContext(canvas, size);
  if (!pen) return;
  const columnAt = (x: number): number =>
    ((view.from + (x / size.width) * (view.to - view.from) - from) / (to - from)) * peaks.length;
  pen.fillStyle = COLOURS.blue;
  for (let x = 0; x < size.width; x++) {
    const peak = Math.max(0, ...peaks.slice(Math.floor(columnAt(x)), Math.ceil(columnAt(x + 1))));
    const height = Math.max(1, (peak / top) * size.height * 0.7);
    pen.fillRect(x, (size.height - height) / 2, 1, height);
  }
}
