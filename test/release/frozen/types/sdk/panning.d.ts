import { type Atom } from './atoms.js';
import type { Polar } from './coordinates.js';
import type { Layout } from './layout.js';
import type { Source } from './panner.js';
import type { PatchContext } from './patch.js';
/** Refuses words beyond the first `most`. `usage` shows the right form. */
export declare function expectAtMost(atoms: readonly Atom[], most: number, usage: string): void;
/**
 * The speakers of a patch that takes an `[outputs]` argument: the project's layout, which the
 * argument must then fit, or else an even ring of as many as the argument or the config says.
 */
export declare function speakersFor(context: Pick<PatchContext, 'layout' | 'hasLayout' | 'outputs'>, outputs: Atom | undefined): Layout;
/** A position to reuse, so that a `home` can follow a parameter without allocating. */
export declare class Home implements Polar {
    azimuth: number;
    elevation: number;
    distance: number;
}
/**
 * The source's spread, rising to 1 as it nears the listener. A panner that goes by direction uses
 * it so that a source can cross the centre, where its direction flips, without a jump.
 */
export declare function spreadOf({ spread, distance }: Source): number;
/** `spreadOf` for a long `gains`, where V8 might not inline it and would then box its result. */
export declare class Extent {
    spread: number;
    /** 0 for most of the room, rising to 1 where the source reaches the listener. */
    centreness: number;
    /** Returns whether the source is more than a point. */
    measure({ spread, distance }: Source): boolean;
}
