import { expectNumber, formatAtoms, type Atom } from '../atoms.js';
import type { Polar } from './coordinates.js';
import { UserError } from '../errors.js';
import { ringLayout } from './layout-presets.js';
import type { Layout } from './layout.js';
import { LIMITS } from '../limits.js';
import type { Source } from '../panner.js';
import type { PatchContext } from '../patch.js';

/** Refuses words beyond the first `most`. `usage` shows the right form. */
export function expectAtMost(atoms: readonly Atom[], most: number, usage: string): void {
  if (atoms.length <= most) return;
  throw new UserError(
    `"${formatAtoms(atoms.slice(most))}" at the end is not expected`,
    `Write: ${usage}`,
  );
}

/**
 * The speakers of a patch that takes an `[outputs]` argument: the project's layout, which the
 * argument must then fit, or else an even ring of as many as the argument or the config says.
 */
export function speakersFor(
  context: Pick<PatchContext, 'layout' | 'hasLayout' | 'outputs'>,
  outputs: Atom | undefined,
): Layout {
  const rule = { min: 1, max: LIMITS.channels, integer: true };
  const count = outputs === undefined ? undefined : expectNumber(outputs, 'the output count', rule);
  if (!context.hasLayout) {
    const size = count ?? context.outputs;
    if (size !== undefined) return ringLayout(size);
    throw new UserError(
      'the patch does not know how many speakers there are',
      'Add a line such as "layout = ring 8" to the Panner section, or give the number of outputs.',
    );
  }
  const { layout } = context;
  const { length } = layout.speakers;
  if (count === undefined || count === length || count === layout.channels) return layout;
  throw new UserError(
    `the patch asks for ${count} outputs, but the layout has ${length} speakers`,
    `Leave the number out, or write ${length}.`,
  );
}

/** A position to reuse, so that a `home` can follow a parameter without allocating. */
export class Home implements Polar {
  azimuth = 0;
  elevation = 0;
  distance = 1;
}

/** As a part of the speaker ring's radius. */
const CENTRE_RADIUS = 0.1;

/**
 * The source's spread, rising to 1 as it nears the listener. A panner that goes by direction uses
 * it so that a source can cross the centre, where its direction flips, without a jump.
 */
export function spreadOf({ spread, distance }: Source): number {
  return spread + (1 - spread) * Math.max(0, 1 - distance / CENTRE_RADIUS);
}

/** `spreadOf` for a long `gains`, where V8 might not inline it and would then box its result. */
export class Extent {
  spread = NaN;
  /** 0 for most of the room, rising to 1 where the source reaches the listener. */
  centreness = NaN;

  /** Returns whether the source is more than a point. */
  measure({ spread, distance }: Source): boolean {
    this.centreness = distance < CENTRE_RADIUS ? 1 - distance / CENTRE_RADIUS : 0;
    this.spread = spread + (1 - spread) * this.centreness;
    return this.spread > 0;
  }
}
