import { buildChain, disposeChain } from '../graph/build-chain.js';
import type { ChainReport, ChainSpec } from '../graph/chain-spec.js';
import { readWholeSound } from '../io/sound/whole.js';
import type { Logger } from '../sdk/index.js';
import type { Engine, EngineEvent } from './protocol.js';

const ignore = (): undefined => undefined;

/** Builds chains in this thread, to see what they are, and plays nothing. */
export function createCheckEngine(log: Logger): Engine {
  return {
    onEvent: ignore as (event: EngineEvent) => void,
    async build(_chain: number, spec: ChainSpec): Promise<ChainReport> {
      const built = await buildChain(spec, { log, send: ignore, readSound: readWholeSound });
      disposeChain(built);
      return built.report;
    },
    prepareFile: async () => 0,
    discard: ignore,
    start: ignore,
    send: ignore,
    telemetry: ignore,
  };
}
