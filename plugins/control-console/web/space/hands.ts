import type { Vector } from 'periphon/sdk';
import type { Projection, Spot } from './projection.js';
import { moveSource, pileAt, type Scene } from './scene.js';

/** Pixels from a source within which it can be picked up. */
const REACH = { fine: 16, touch: 30 };
/** Pixels. A smaller movement only selects, since placing a source ends its modulators. */
const SLACK = 4;
const KEY_STEP = { fine: 0.01, normal: 0.05, coarse: 0.25 };

const ARROWS: Readonly<Record<string, readonly [number, number] | undefined>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

interface Drag {
  readonly source: number;
  readonly position: Vector;
  /** Where the pointer came down, and where the source was drawn then. */
  readonly pointer: Spot;
  readonly spot: Spot;
  /** It was selected before this press. */
  readonly again: boolean;
  moving: boolean;
}

export interface Stage {
  readonly scene: Scene;
  readonly projection: Projection;
  readonly select: (source: number) => void;
}

const spotOf = ({ offsetX, offsetY }: PointerEvent): Spot => ({ left: offsetX, top: offsetY });
const between = (a: Spot, b: Spot): number => Math.hypot(a.left - b.left, a.top - b.top);

/** Moves the sources in one view. Each finger can hold its own. */
export class Hands {
  private readonly drags = new Map<number, Drag>();

  press({ scene, projection, select }: Stage, event: PointerEvent): void {
    const drag = event.button === 0 ? this.pick(scene, projection, event) : undefined;
    if (!drag) return;
    (event.target as Element).setPointerCapture(event.pointerId);
    this.drags.set(event.pointerId, drag);
    select(drag.source);
  }

  /** Returns the cursor to show. */
  move({ scene, projection }: Stage, event: PointerEvent): string {
    const drag = this.drags.get(event.pointerId);
    if (!drag) return this.pick(scene, projection, event) ? 'grab' : '';
    const pointer = spotOf(event);
    drag.moving ||= between(pointer, drag.pointer) > SLACK;
    if (drag.moving) {
      const spot = projection.inView({
        left: drag.spot.left + pointer.left - drag.pointer.left,
        top: drag.spot.top + pointer.top - drag.pointer.top,
      });
      moveSource(scene, drag.source, projection.moved(drag.position, spot), true);
    }
    return 'grabbing';
  }

  /** A click on the selected source passes to the next that lies under it. */
  lift({ scene, projection, select }: Stage, { pointerId }: PointerEvent): void {
    const drag = this.drags.get(pointerId);
    if (!drag) return;
    scene.motion.release(drag.source - 1);
    this.drags.delete(pointerId);
    if (drag.moving || !drag.again) return;
    const pile = pileAt(scene, projection, drag.spot);
    if (pile.length > 1) select(pile[(pile.indexOf(drag.source) + 1) % pile.length]);
  }

  key({ scene, projection, select }: Stage, event: KeyboardEvent): void {
    const { sources, selected, motion } = scene;
    if (selected === undefined || event.metaKey) return;
    const turn = { '[': -1, ']': 1, PageUp: -1, PageDown: 1 }[event.key];
    const arrow = ARROWS[event.key];
    const position = motion.movers[selected - 1]?.position;
    const place = sources.findIndex(({ number }) => number === selected);
    if (turn && sources.length > 0) {
      select(sources[(place + turn + sources.length) % sources.length].number);
    } else if (arrow && position && place >= 0) {
      const step = KEY_STEP[event.altKey ? 'fine' : event.shiftKey ? 'coarse' : 'normal'];
      const { across, up } = projection.plane;
      const to = {
        ...position,
        [across]: position[across] + arrow[0] * step,
        [up]: position[up] + arrow[1] * step,
      };
      moveSource(scene, selected, to, false);
    } else {
      return;
    }
    event.preventDefault();
  }

  private pick(scene: Scene, projection: Projection, event: PointerEvent): Drag | undefined {
    const pointer = spotOf(event);
    const held = [...this.drags.values()].map(({ source }) => source);
    let nearest = REACH[event.pointerType === 'touch' ? 'touch' : 'fine'];
    let found: Drag | undefined;
    for (const { number } of scene.sources) {
      const position = scene.motion.movers[number - 1]?.position;
      if (!position || held.includes(number)) continue;
      const spot = projection.inView(projection.spot(position));
      // The selected source is drawn on top, so it wins among several in one place.
      const distance = between(spot, pointer) - (number === scene.selected ? SLACK : 0);
      if (distance > nearest) continue;
      nearest = distance;
      found = {
        source: number,
        position,
        pointer,
        spot,
        again: number === scene.selected,
        moving: false,
      };
    }
    return found;
  }
}
