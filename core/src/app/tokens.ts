import type { ShowClock } from '../control/clock.js';
import type { EngineFormat } from '../graph/chain-spec.js';
import type { Container, Token } from '../kernel/container.js';
import type { Engine } from '../runtime/protocol.js';
import type { HostMode } from '../sdk/index.js';
import type { ProjectEntry, ShowConfig } from '../show/model.js';

// A class is its own token. These stand for what has several classes, or none.

export const CLOCK: Token<ShowClock> = Symbol('clock');
export const ENGINE: Token<Engine> = Symbol('engine');
/** The host's container, which has a child for each project. */
export const SCOPE: Token<Container> = Symbol('scope');
/** In a project's container. */
export const ENTRY: Token<ProjectEntry> = Symbol('entry');

/** The show, and how it is being played. */
export class CurrentShow {
  readonly format: EngineFormat;

  constructor(
    /** Replaced on a reload. */
    public config: ShowConfig,
    /** As it was read, before a device or a flag changed it. */
    public onDisk: ShowConfig,
    readonly mode: HostMode,
    readonly headphones: boolean,
    /** It plays all that it can, and takes up the rest once that is mended. */
    readonly tolerant = false,
  ) {
    this.format = formatOf(config);
  }
}

export function formatOf({ sampleRate, smoothing, inputs, outputs }: ShowConfig): EngineFormat {
  return { sampleRate, smoothing, inputs: inputs.length, outputs: outputs.length };
}
