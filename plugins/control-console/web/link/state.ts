import type { FadeStatus, PlayerStatus } from 'periphon-cues/service';
import type { ControlValue, HostStatus, LogEntry, Vector } from 'periphon/sdk';
import type { MonitorRow, PannerView, ProjectView } from '../protocol.js';
import type { ScoresView, ShowView } from '../protocol.js';
import { Cell } from './cell.js';
import { Frame } from './frame.js';

/** What the host has told the page. */
export const state = {
  link: new Cell<'connecting' | 'open' | 'lost'>('connecting'),
  show: new Cell<ShowView | undefined>(undefined),
  projects: new Cell<readonly ProjectView[]>([]),
  panners: new Cell<readonly PannerView[]>([]),
  scores: new Cell<ScoresView>({ files: [] }),
  status: new Cell<HostStatus | undefined>(undefined),
  players: new Cell<readonly PlayerStatus[]>([]),
  fades: new Cell<readonly FadeStatus[]>([]),
  /** The lines of trajectories, by their sources' paths. */
  outlines: new Cell<ReadonlyMap<string, readonly Vector[]>>(new Map()),
  log: new Cell<readonly LogEntry[]>([]),
  monitor: new Cell<readonly MonitorRow[]>([]),
  /** An object, so that the same refusal shows again. */
  refusal: new Cell<{ readonly text: string } | undefined>(undefined),
  frame: new Cell(new Frame(Float32Array.of(0), undefined)),
  /** The control points on show. Undefined until it is known, or when there is no such point. */
  points: new Map<string, Cell<ControlValue | undefined>>(),
};
