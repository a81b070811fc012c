import { signal, type Signal } from '@preact/signals';
import type { FadeStatus, PlayerStatus } from 'periphon-cues/service';
import type {
  ControlValue,
  DocumentEntry,
  Documents,
  HostStatus,
  LogEntry,
  Vector,
} from 'periphon/sdk';
import type { FileView, MonitorRow, PannerView, PlayingView, ProjectView } from '../protocol.js';
import type { Role, ScoresView, ShowView } from '../protocol.js';
import { Frame } from './frame.js';

/** What the host has told the page. */
export const state = {
  link: signal<'connecting' | 'open' | 'lost'>('connecting'),
  role: signal<Role>('edit'),
  locked: signal(false),
  show: signal<ShowView | undefined>(undefined),
  projects: signal<readonly ProjectView[]>([]),
  panners: signal<readonly PannerView[]>([]),
  scores: signal<ScoresView>({ files: [] }),
  status: signal<HostStatus | undefined>(undefined),
  players: signal<readonly PlayerStatus[]>([]),
  playing: signal<readonly PlayingView[]>([]),
  fades: signal<readonly FadeStatus[]>([]),
  /** The lines of trajectories, by their sources' paths. */
  outlines: signal<ReadonlyMap<string, readonly Vector[]>>(new Map()),
  log: signal<readonly LogEntry[]>([]),
  monitor: signal<readonly MonitorRow[]>([]),
  /** An object, so that the same refusal shows again. */
  refusal: signal<{ readonly text: string } | undefined>(undefined),
  frame: signal(new Frame(Float32Array.of(0, 0), undefined)),
  entries: signal<readonly DocumentEntry[]>([]),
  history: signal<Documents['next']>({}),
  /** The show's files that have been on show, by name. */
  files: new Map<string, Signal<FileView | undefined>>(),
  /** The control points on show. Undefined until it is known, or when there is no such point. */
  points: new Map<string, Signal<ControlValue | undefined>>(),
};
