import type { Atom } from '../atoms.js';
import type { Frames } from '../units.js';
import type { ShowInfo } from './host.js';
import type { LogEntry } from './logger.js';
import type { DroppedMessage, Message } from './messages.js';
import type { MidiArrival } from './midi.js';
import type { StageName } from '../modulators.js';
import type { ProjectInfo, StageInfo } from './projects.js';
import type { Fault, StatusLine } from './status.js';

/** Listeners run in the order they were added. One that throws is logged, and the rest still run. */
export interface Hook<Event, Result = void> {
  tap(listener: (event: Event) => Result): void;
}

export interface PatchRequest {
  readonly project: string;
  readonly stage: StageName;
  readonly name: string;
  readonly args: readonly Atom[];
}

export interface PannerEvent {
  readonly project: ProjectInfo;
  readonly panner: StageInfo;
}

/** All run in the host process. None runs inside the block loop. */
export interface Hooks {
  /** The show's config has been read: at start-up, and on each reload. */
  readonly configLoaded: Hook<ShowInfo>;
  /** The first projects have loaded. Open ports here; the host is ready once all have finished. */
  readonly hostStart: Hook<ShowInfo, void | Promise<void>>;
  readonly hostStop: Hook<ShowInfo, void | Promise<void>>;
  /** Before a `patch =` line is looked up. Return another request to redirect it. */
  readonly resolvePatch: Hook<PatchRequest, PatchRequest | undefined>;
  /** Its control points exist, and its first block is still to come. */
  readonly projectLoad: Hook<ProjectInfo>;
  readonly projectUnload: Hook<ProjectInfo>;
  /** After a swap, a reload or a fault, and when a source has joined or left. */
  readonly projectChanged: Hook<ProjectInfo>;
  /** The state is about to be saved for `--resume`. Write to your points what it must hold. */
  readonly stateSaving: Hook<undefined>;
  /** `check` is about to print a project. Add your own lines, each with its label in 8 columns. */
  readonly projectSummary: Hook<{ readonly project: ProjectInfo; readonly lines: string[] }>;
  /** A render with no set length has come to its end. Raise `until` if sound is still to come. */
  readonly renderEnding: Hook<{ until: Frames }>;
  /** The status is being read. Add your own lines. */
  readonly statusLines: Hook<StatusLine[]>;
  readonly pannerCreated: Hook<PannerEvent>;
  readonly pannerSwapped: Hook<PannerEvent & { readonly previous: StageInfo }>;
  /** A message from outside, before it is routed. Return true to take it. */
  readonly message: Hook<Message, boolean | undefined>;
  readonly messageDropped: Hook<DroppedMessage>;
  /** From the sound device's MIDI input, or from a port. */
  readonly midi: Hook<MidiArrival>;
  readonly fault: Hook<Fault>;
  readonly log: Hook<LogEntry>;
}
