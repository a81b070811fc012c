import {
  elementScroll,
  observeElementOffset,
  observeElementRect,
  Virtualizer,
} from '@tanstack/virtual-core';
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

interface Rows {
  /** For the element that scrolls. */
  readonly box: RefObject<HTMLDivElement | null>;
  readonly indices: readonly number[];
}

/** Only the rows in view are in the page. `kept` stays too, since it has the focus or is being dragged. */
export function useRows(count: number, height: number, kept = -1): Rows {
  const box = useRef<HTMLDivElement>(null);
  const [, render] = useState({});
  const options = {
    count,
    overscan: 6,
    getScrollElement: () => box.current,
    estimateSize: () => height,
    scrollToFn: elementScroll,
    observeElementRect,
    observeElementOffset,
    onChange: () => render({}),
  };
  const [rows] = useState(() => new Virtualizer<HTMLDivElement, Element>(options));
  rows.setOptions(options);
  useLayoutEffect(() => rows._didMount(), []);
  useLayoutEffect(() => rows._willUpdate());
  const inView = rows.getVirtualItems().map(({ index }) => index);
  return {
    box,
    indices: [...new Set([...inView, kept])]
      .filter((index) => index >= 0 && index < count)
      .sort((a, b) => a - b),
  };
}
