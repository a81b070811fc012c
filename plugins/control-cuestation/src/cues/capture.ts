import { UserError, type ControlValue, type Seconds } from 'periphon/sdk';
import type { Desk } from '../desk.js';
import { formatPoint, type Point } from '../points/points.js';
import { isIsolated } from '../points/strips.js';
import { fromStore } from '../points/values.js';
import { CARTESIAN, POLAR } from '../trajectories/trajectory.js';
import { edit, type Draft } from './editor.js';
import { findItem, scheduleOf, titleOf } from './model.js';
import type { Assignment, Cue, Reference } from './model.js';
import { launchedBy } from './performer.js';

/** One address of a `set` step, with a value for each path of each of its points. */
interface Line {
  readonly assignment: Assignment;
  readonly points: readonly Point[];
  readonly values: ControlValue[][];
  /** It is written in the cue itself, and not in something that the cue includes. */
  readonly own: boolean;
  readonly wait: Seconds;
  readonly fade: Seconds;
}

const plain = (values: readonly ControlValue[]): ControlValue | readonly ControlValue[] =>
  values.length === 1 ? values[0] : values;

/** Writes the mix into one cue or subcue. What it includes is shared, and is never changed. */
class Recorder {
  /** The paths that now have a new value in the cue. */
  readonly stored: string[] = [];
  /** The line that has the last word on each path. None has where a trajectory follows. */
  private readonly last = new Map<string, Line>();
  private readonly added = new Map<string, { set: Record<string, unknown> }>();

  constructor(
    private readonly desk: Desk,
    private readonly draft: Draft,
    private readonly cue: Cue,
  ) {
    for (const { time, step } of scheduleOf(draft.book, cue)) {
      if (step.kind !== 'set') continue;
      const timing = { own: cue.steps.includes(step), wait: time, fade: step.fade };
      for (const assignment of step.assignments) this.learn(assignment, timing);
    }
  }

  /** Every path that the cue sets. */
  get paths(): string[] {
    return [...this.last.keys()];
  }

  record(paths: readonly string[]): void {
    const { points, host } = this.desk;
    const wanted = new Set(paths.filter((path) => !isIsolated(host.controls, path)));
    for (const line of new Set(this.last.values())) this.update(line, wanted);
    for (const path of wanted) {
      const point = this.last.has(path) ? undefined : points.at(path, this.draft.book.base);
      if (point && !point.kind.transient) this.add(point, { wait: 0, fade: 0 });
    }
    for (const step of this.added.values()) {
      this.draft.list([...this.cue.place, 'steps']).add(this.draft.node(step));
    }
  }

  private learn(assignment: Assignment, timing: Pick<Line, 'own' | 'wait' | 'fade'>): void {
    const points = this.desk.points.find(assignment.sets, this.draft.book.base);
    const writes = this.desk.points.prepare(points, assignment.values);
    let next = 0;
    const values = points.map(({ kind, paths }) => {
      return paths.map(() => fromStore(kind, writes[next++].value));
    });
    const line = { assignment, points, values, ...timing };
    for (const write of writes) {
      this.last.set(write.path, line);
      const source = launchedBy(write);
      if (source)
        for (const axis of [...CARTESIAN, ...POLAR]) this.last.delete(`${source}/${axis}`);
    }
  }

  private update(line: Line, wanted: ReadonlySet<string>): void {
    const place = line.own ? line.assignment.place : undefined;
    const known = this.stored.length;
    line.points.forEach((point, index) => {
      const mine = point.paths.some((path) => wanted.has(path) && this.last.get(path) === line);
      const now = this.desk.points.read(point, true);
      if (!mine || point.kind.transient || now.every((v, i) => v === line.values[index][i])) return;
      line.values[index] = now;
      if (place) this.stored.push(...point.paths);
      else this.add(point, line);
    });
    if (!place || this.stored.length === known) return;
    const values = line.values.map(plain);
    const alike = new Set(values.map((value) => JSON.stringify(value))).size === 1;
    this.draft.replace(place, alike ? values[0] : values);
  }

  private add(point: Point, { wait, fade }: Pick<Line, 'wait' | 'fade'>): void {
    const key = `${wait} ${fade}`;
    const step = this.added.get(key) ?? { set: {}, ...(wait && { wait }), ...(fade && { fade }) };
    this.added.set(key, step);
    step.set[formatPoint(point)] = plain(this.desk.points.read(point, true));
    this.stored.push(...point.paths);
  }
}

/**
 * `update` stores the present values of the points that a cue sets. `capture` stores the points
 * that were changed by hand. Without a reference, both take player 1's active cue.
 */
export function storeMix(
  desk: Desk,
  verb: 'update' | 'capture',
  kind: 'cue' | 'subcue',
  reference: Reference = desk.transport.player(1).get('cue'),
): string {
  if (reference === -1) throw new UserError('no cue is active', `Name one: ${verb} cue 3`);
  if (verb === 'update' && desk.transport.timelines.some((line) => line.hasWaitingValues)) {
    throw new UserError(
      'some values are still waiting to be set, and an update would lose them',
      'Wait for them, or run `periphon do fades finish`.',
    );
  }
  let stored: readonly string[] = [];
  const report = edit(desk, (draft) => {
    const cue = findItem(draft.book, kind, reference);
    const recorder = new Recorder(desk, draft, cue);
    recorder.record(verb === 'update' ? recorder.paths : desk.changes.paths);
    stored = recorder.stored;
    return `stored ${stored.length} ${stored.length === 1 ? 'value' : 'values'} in ${titleOf(kind, cue)}`;
  });
  desk.changes.settle(stored);
  return report;
}
