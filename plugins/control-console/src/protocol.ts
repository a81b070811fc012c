// What the host and the page say to each other. Both ends ship together, so it is not public.
import type { FadeStatus, PlayerStatus } from 'periphon-cues/service';
import type {
  ControlValue,
  DocumentEntry,
  Documents,
  HostStatus,
  LogEntry,
  PatchInfo,
  Problem,
  ProjectInfo,
  Seconds,
  SpeakerRole,
  StageInfo,
  Vector,
} from 'periphon/sdk';
import type { Delta, Plain } from './plain.js';

/** The page keeps this many log entries, and a stalled one is owed no more. */
export const LOG_LENGTH = 300;
/** A page that sends more at once loses its socket. */
export const MAX_REQUEST_BYTES = 256 * 1024;

/** Each may do all that those before it may. */
export const ROLES = ['view', 'operate', 'edit'] as const;
export type Role = (typeof ROLES)[number];

/** The control point that is on while the show is locked. */
export const LOCK = 'console/lock';

export interface ShowView {
  readonly name: string;
  readonly version: string;
  /** The hardware channel of each system input and output. */
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  /** The settings that wait for a restart. */
  readonly pending: readonly string[];
}

export interface SpeakerView extends Vector {
  readonly name: string;
  readonly role: SpeakerRole;
  /** In its layout, if it has one. */
  readonly channel?: number;
  /** The system output that feeds it, where one does. */
  readonly output?: number;
}

export type StageView = Pick<
  StageInfo,
  'stage' | 'name' | 'args' | 'package' | 'parameters' | 'drawing'
>;

export interface ProjectView extends Pick<
  ProjectInfo,
  'base' | 'name' | 'autoload' | 'state' | 'sources'
> {
  readonly stages: readonly StageView[];
  readonly speakers: readonly SpeakerView[];
}

export type PannerView = Pick<PatchInfo, 'name' | 'usage' | 'description'>;

/** A file that plays or is paused. `path` is its source's in the store. */
export interface PlayingView {
  readonly path: string;
  readonly name: string;
  readonly paused: boolean;
  /** These three are times in the file. */
  readonly start: Seconds;
  readonly end: Seconds;
  readonly playhead: Seconds;
  /** With the laps to come, and at its rate. */
  readonly remaining: Seconds;
}

export interface ScoresView {
  readonly recording?: string;
  readonly playing?: string;
  /** Files of the show that look like scores, newest first. */
  readonly files: readonly string[];
}

/** One address in the message monitor, with its latest arguments. */
export interface MonitorRow {
  readonly address: string;
  readonly args: string;
  readonly sender: string;
  readonly count: number;
  /** Milliseconds since 1970. */
  readonly time: number;
  /** Why it was dropped. */
  readonly reason?: string;
}

/** The line of a source's trajectory. `source` is its path in the store. */
export interface Outline {
  readonly source: string;
  readonly path: readonly Vector[];
}

/** What every page sees alike. A part is replaced when it changes, never altered. */
export interface Shared {
  show?: ShowView;
  projects?: readonly ProjectView[];
  panners?: readonly PannerView[];
  scores?: ScoresView;
  status?: HostStatus;
  locked?: boolean;
  /** Those that have a list. */
  players?: readonly PlayerStatus[];
  fades?: readonly FadeStatus[];
  playing?: readonly PlayingView[];
  /** The show's own files. */
  entries?: readonly DocumentEntry[];
  history?: Documents['next'];
}

/** A file of the show. `top` is null if it is missing or cannot be parsed. */
export interface FileView {
  readonly file: string;
  readonly revision: string;
  readonly top: Plain;
  readonly problems: readonly Problem[];
}

/** Its `delta` is from the version that this page was last sent. */
export type FileUpdate = Omit<FileView, 'top'> & { readonly delta: Delta };

/** To the call with this `id`. */
export interface Answer {
  readonly id: number;
  readonly result?: unknown;
  readonly refusal?: string;
}

/** In bytes. */
export const UPLOAD_LIMITS = {
  sound: 4 * 2 ** 30,
  picture: 32 * 2 ** 20,
  layout: 4 * 2 ** 20,
} as const;
export type UploadKind = keyof typeof UPLOAD_LIMITS;

export const LAYOUT_EXTENSIONS = '.yaml .yml .json .xml .asd .ambdec .csv .tsv .txt'.split(' ');

export const formatBytes = (bytes: number): string =>
  bytes >= 2 ** 30 ? `${bytes / 2 ** 30} GB` : `${bytes / 2 ** 20} MB`;

export interface Uploaded {
  /** From the show's folder. */
  readonly file: string;
  /** `renamed`: another file had its name. `present`: the show had this very file already. */
  readonly outcome: 'added' | 'renamed' | 'present';
}

/** Only what has changed. The page answers each one with `seen`. */
export interface Update extends Shared {
  /** What this page may do. It comes with `show`. */
  role?: Role;
  /** The project whose sources the frames hold from here on. */
  framed?: string;
  /** Null for a point that does not exist. */
  points?: [path: string, value: ControlValue | null][];
  outlines?: readonly Outline[];
  log?: readonly LogEntry[];
  monitor?: readonly MonitorRow[];
  /** Why this page's last request failed. */
  refusal?: string;
  files?: readonly FileUpdate[];
  answer?: Answer;
}

/** A binary frame is float32: this header, then each output's meter, each input's, and each source. */
export const HEADER_FIELDS = { outputs: 0, inputs: 1, length: 2 } as const;
export const METER_FIELDS = { level: 0, clip: 1, length: 2 } as const;
/** A source's level is NaN where it is not metered. */
export const SOURCE_FIELDS = { x: 0, y: 1, z: 2, level: 3, length: 4 } as const;

/** JSON has no infinities, and a level may be one: they travel as the largest numbers. */
export function encode(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) =>
    item === Infinity || item === -Infinity ? Math.sign(item) * Number.MAX_VALUE : item,
  );
}

export function decode(text: string): unknown {
  return JSON.parse(text, (_, item: unknown) =>
    item === Number.MAX_VALUE || item === -Number.MAX_VALUE ? item * Infinity : item,
  );
}
