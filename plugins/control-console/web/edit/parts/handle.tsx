import type { ComponentChildren, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { Phase } from '../../controls/fader.js';
import type { Spot } from '../../space/projection.js';

/** Pixels. A smaller movement only selects. */
const SLACK = 3;
const ARROWS: Readonly<Record<string, readonly [number, number] | undefined>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

interface Props {
  readonly label: string;
  readonly class: string;
  readonly at: Spot;
  readonly selected: boolean;
  readonly onSelect: () => void;
  readonly onDrag: (to: Spot, phase: Phase) => void;
  /** In steps to the right and upward: one for an arrow, five with Shift, and a tenth with Alt. */
  readonly onStep: (right: number, up: number) => void;
  readonly onRemove?: () => void;
  readonly children?: ComponentChildren;
}

/** Something on a drawing that can be dragged, or moved by the arrow keys. */
export function Handle(props: Props): VNode {
  const { at, selected, onSelect, onDrag, onStep, onRemove } = props;
  const drag = useRef<{ x: number; y: number; from: Spot; to?: Spot }>(undefined);
  return (
    <button
      class={`grip ${props.class}`}
      aria-label={props.label}
      aria-current={selected}
      aria-keyshortcuts={`ArrowLeft ArrowRight ArrowUp ArrowDown${onRemove ? ' Delete' : ''}`}
      style={{ left: `${at.left}px`, top: `${at.top}px` }}
      onFocus={onSelect}
      onPointerDown={(event) => {
        event.stopPropagation();
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        drag.current = { x: event.clientX, y: event.clientY, from: at };
        onSelect();
      }}
      onPointerMove={({ clientX, clientY }) => {
        const held = drag.current;
        if (!held) return;
        const [right, down] = [clientX - held.x, clientY - held.y];
        if (!held.to && Math.hypot(right, down) < SLACK) return;
        held.to = { left: held.from.left + right, top: held.from.top + down };
        onDrag(held.to, 'moving');
      }}
      onLostPointerCapture={() => {
        if (drag.current?.to) onDrag(drag.current.to, 'done');
        drag.current = undefined;
      }}
      onKeyDown={(event) => {
        const arrow = ARROWS[event.key];
        const size = event.altKey ? 0.1 : event.shiftKey ? 5 : 1;
        if (arrow) onStep(arrow[0] * size, arrow[1] * size);
        else if (onRemove && ['Delete', 'Backspace'].includes(event.key)) onRemove();
        else return;
        event.preventDefault();
        event.stopPropagation();
      }}
    >
      {props.children}
    </button>
  );
}
