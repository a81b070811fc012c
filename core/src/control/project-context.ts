import type { ChainTelemetry } from '../engine/telemetry.js';
import type { ChainReport, ChainSpec } from '../graph/chain-spec.js';
import type { ControlValue, Frames } from '../sdk/index.js';
import type { ChainIndex } from './chain-index.js';
import type { ShowClock } from './clock.js';
import type { CommandSender } from './command-sender.js';
import type { Route, Routes } from './point.js';
import type { ControlStore } from './store.js';
import type { Bank } from './strip-points.js';

/** What the control points of one build of a project need to know of it. */
export interface ProjectContext {
  readonly store: ControlStore;
  readonly sender: CommandSender;
  readonly clock: ShowClock;
  readonly spec: ChainSpec;
  readonly report: ChainReport;
  /** The frame on which the project was loaded. */
  readonly epoch: Frames;
  /** Every chain of the project that may still be heard, oldest first. */
  chains(): readonly ChainIndex[];
  telemetry(): ChainTelemetry | undefined;
  /** For a parameter that only a new build can change. `patch` is a node's id. */
  rebuildWith(patch: string, id: string, value: ControlValue): void;
}

/**
 * Finds a lane in every chain that has it. It does so afresh each time: routes that were kept would
 * all be made again at a swap, and collections would take milliseconds to move them.
 */
export function routesIn(
  project: ProjectContext,
  locate: (chain: ChainIndex) => Omit<Route, 'target'> | undefined,
): Routes {
  return () => {
    const routes: Route[] = [];
    for (const index of project.chains()) {
      const found = locate(index);
      if (found)
        routes.push({
          target: index.chain,
          group: found.group,
          bank: found.bank,
          lane: found.lane,
        });
    }
    return routes;
  };
}

export function bankIn(
  project: ProjectContext,
  group: number,
  bankOf: (chain: ChainIndex) => number | undefined,
): Bank {
  return (lane) =>
    routesIn(project, (chain) => {
      const bank = bankOf(chain);
      return bank === undefined ? undefined : { group, bank, lane };
    });
}
