import { DragGesture, type FullGestureState } from '@use-gesture/vanilla';
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

export type Drag = FullGestureState<'drag'>;

/** Follows a mouse, a pen or a finger from the element, which needs `touch-action: none`. */
export function useDrag<E extends Element>(onDrag: (drag: Drag) => void): RefObject<E | null> {
  const ref = useRef<E>(null);
  const latest = useRef(onDrag);
  latest.current = onDrag;
  useLayoutEffect(() => {
    if (!ref.current) return undefined;
    const gesture = new DragGesture(ref.current, (drag) => latest.current(drag), {
      pointer: { keys: false },
    });
    return () => gesture.destroy();
  }, []);
  return ref;
}

/** False for a drag that the browser took over, or that never moved. */
export const wasDropped = ({ last, event, distance }: Drag): boolean =>
  last && event.type !== 'pointercancel' && distance[0] + distance[1] > 0;
