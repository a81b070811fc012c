import type { Signal } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { freshContext, useSize } from '../controls/surface.js';
import { state } from '../link/state.js';
import { Hands } from './hands.js';
import { paintRoom } from './paint-room.js';
import { paintSound } from './paint-sound.js';
import { ABOVE, Projection, type Plane } from './projection.js';
import type { Scene } from './scene.js';

interface Props {
  readonly plane: Plane;
  readonly scene: Scene;
  /** Changes whenever the moving layer needs painting. */
  readonly pulse: Signal<number>;
  readonly onSelect: (source: number) => void;
  readonly children?: ComponentChildren;
}

export function View({ plane, scene, pulse, onSelect, children }: Props): VNode {
  const [box, size] = useSize<HTMLDivElement>();
  const room = useRef<HTMLCanvasElement>(null);
  const sound = useRef<HTMLCanvasElement>(null);
  const hands = useMemo(() => new Hands(), [scene.base]);
  const nodes = plane === ABOVE ? (scene.drawing?.nodes ?? []) : [];
  const fixtures = [...scene.speakers, ...nodes.map(({ x, y }) => ({ x, y, z: 0 }))];
  const projection = new Projection(plane, size, fixtures, scene.zoom);

  useLayoutEffect(() => {
    const roomPen = freshContext(room.current, size);
    if (roomPen) paintRoom(roomPen, projection, scene);
    const paint = (): void => {
      const pen = freshContext(sound.current, size);
      if (pen) paintSound(pen, projection, scene, state.frame.value);
    };
    return pulse.subscribe(paint);
  }, [scene, size]);

  const stage = { scene, projection, select: onSelect };
  const above = plane === ABOVE;
  return (
    <div class={`view ${above ? 'above' : 'side'}`} ref={box}>
      <canvas ref={room} aria-hidden="true" />
      <canvas
        ref={sound}
        tabIndex={0}
        role="application"
        aria-label={above ? 'The room from above' : 'The room from the side'}
        aria-describedby="space-keys"
        onPointerDown={(event) => hands.press(stage, event)}
        onPointerMove={(event) => (event.currentTarget.style.cursor = hands.move(stage, event))}
        onLostPointerCapture={(event) => hands.lift(stage, event)}
        onKeyDown={(event) => hands.key(stage, event)}
      />
      <span class="legend">{above ? 'Above · front ↑' : 'Side · front →'}</span>
      {children}
    </div>
  );
}
