import type { EngineFormat } from '../graph/chain-spec.js';
import type { Milliseconds } from '../sdk/index.js';
import type { CommandReader } from './command-queue.js';
import { Field, type Motion } from './commands.js';
import type { LaneGroup } from './lanes.js';
import { Modulation } from './modulation.js';
import type { Built } from './stage.js';
import type { BlockTime } from './time.js';

/** What the input and output stages are built for. */
export interface SystemSetup {
  readonly format: EngineFormat;
  /** The hardware channel of each system input and output, from 1. */
  readonly inputMap: readonly number[];
  readonly outputMap: readonly number[];
  readonly crossfade: Milliseconds;
  readonly offline: boolean;
}

export interface MotionPayload {
  readonly type: 'motion';
  readonly motion: Motion;
}

/** Applies the lane commands that are due, and hands on any other payload. */
export function applyDue<Other extends { readonly type: string }>(
  commands: CommandReader<MotionPayload | Other>,
  groups: readonly (LaneGroup | undefined)[],
  time: BlockTime,
  other?: { apply(payload: Other, time: BlockTime): void },
): void {
  const { record } = commands;
  while (commands.next(time)) {
    const { payload } = commands;
    const lanes = groups[record[Field.group] | 0];
    if (payload === undefined) lanes?.apply(record, time);
    else if ('motion' in payload)
      lanes?.apply(record, time, new Modulation(payload.motion, time.sampleRate));
    else other?.apply(payload, time);
  }
}

/** The patches that do the host's duties, built. Strips have one for each channel. */
export interface SystemPatches {
  readonly inputStrips: readonly Built<'signal'>[];
  readonly outputStrips: readonly Built<'signal'>[];
  readonly limiter: Built<'signal'>;
  /** It turns the system outputs into two channels for headphones. */
  readonly monitor?: Built<'signal'>;
}
