import type { ModulationOutput } from '../sdk/index.js';
import type { PatchReport } from './chain-spec.js';

export interface PatchMeter {
  /** The patch's index in its chain, and the output's among its modulation outputs. */
  readonly patch: number;
  readonly index: number;
  readonly output: ModulationOutput;
}

/** The modulation outputs that are meters, in the order that a chain publishes them. */
export function metersOf(patches: readonly PatchReport[]): PatchMeter[] {
  return patches.flatMap(({ modulationOutputs }, patch) =>
    modulationOutputs.flatMap((output, index) => (output.meter ? { patch, index, output } : [])),
  );
}
