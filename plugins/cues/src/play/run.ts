import type { Seconds } from 'periphon/sdk';
import type { Write } from '../points/points.js';
import type { CueKind, Step } from '../service/index.js';

/** One recall of a cue, which owns the waits, fades, sounds and trajectories that it starts. */
export interface Run {
  /** Tells it from other recalls of the same cue. */
  readonly serial: number;
  readonly player: number;
  readonly kind: CueKind;
  readonly id: number;
}

export type RunTest = (run: Run) => boolean;

/** What a wait leads to, as plain data from which `--resume` makes it again. */
export type Memo =
  /** The step at `index` of its cue's schedule. The rest tells whether that is still the same. */
  | {
      readonly type: 'step';
      readonly index: number;
      readonly time: Seconds;
      readonly does: Step['kind'];
    }
  | { readonly type: 'follow'; readonly sound: boolean }
  | {
      readonly type: 'values';
      readonly writes: readonly Write[];
      readonly fade: Seconds;
      readonly label: string;
    };
