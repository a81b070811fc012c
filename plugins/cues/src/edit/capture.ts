import type { ControlValue, DocumentChange, PlainValue, Seconds } from 'periphon/sdk';
import { scheduleOf } from '../book/schedule.js';
import type { Exemptions } from '../points/exemptions.js';
import type { Points } from '../points/points.js';
import type { Assignment, Book, Cue, NamedPoint, Place } from '../service/index.js';
import { CARTESIAN, launchedBy, POLAR } from '../trajectories/trajectory.js';
import { FileSteps } from './file-steps.js';

export interface RecorderParts {
  readonly points: Points;
  readonly exemptions: Exemptions;
}

/** One address of a `set` step, with a value for each path of each of its points. */
interface Line {
  readonly assignment: Assignment;
  readonly points: readonly NamedPoint[];
  readonly values: ControlValue[][];
  /** It is written in the cue itself, and not in something that the cue includes. */
  readonly own: boolean;
  readonly wait: Seconds;
  readonly fade: Seconds;
}

const plain = (values: readonly ControlValue[]): ControlValue | readonly ControlValue[] =>
  values.length === 1 ? values[0] : values;

/** Writes the mix into one cue or subcue. What it includes is shared, and is never changed. */
export class Recorder {
  /** The paths that now have a new value in the cue. */
  readonly stored: string[] = [];
  readonly changes: DocumentChange[] = [];
  /** The line that has the last word on each path. None has where a trajectory follows. */
  private readonly last = new Map<string, Line>();
  private readonly files: FileSteps;
  private readonly added = new Map<string, { set: Record<string, PlainValue> }>();

  constructor(
    private readonly parts: RecorderParts,
    private readonly book: Book,
    cue: Cue,
    private readonly place: Place,
  ) {
    this.files = new FileSteps(parts.points, cue, place);
    for (const { time, step } of scheduleOf(book, cue)) {
      if (step.kind !== 'set') continue;
      const timing = { own: cue.steps.includes(step), wait: time, fade: step.fade };
      for (const assignment of step.assignments) this.learn(assignment, timing);
    }
  }

  /** Every path that the cue sets. */
  get paths(): string[] {
    return [...new Set([...this.files.paths, ...this.last.keys()])];
  }

  record(paths: readonly string[]): void {
    const { points, exemptions } = this.parts;
    const wanted = new Set(paths.filter((path) => exemptions.isCapturable(path)));
    for (const line of new Set(this.last.values())) this.update(line, wanted);
    for (const path of wanted) {
      if (this.last.has(path)) continue;
      const point = points.at(path, this.book.base);
      const inFile = this.files.store(path, points.read(point, true)[0]);
      if (!inFile) this.add(point, { wait: 0, fade: 0 });
      else if (inFile.length > 0) this.stored.push(path);
      this.changes.push(...(inFile ?? []));
    }
    for (const value of this.added.values())
      this.changes.push({ insert: [...this.place, 'steps'], value });
  }

  private learn(assignment: Assignment, timing: Pick<Line, 'own' | 'wait' | 'fade'>): void {
    const points = this.parts.points.addressOf(assignment).find(this.book.base);
    const writes = this.parts.points.prepare(points, assignment.values);
    let next = 0;
    const values = points.map((point) => {
      return point.paths.map(() => this.parts.points.written(point, writes[next++].value));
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
      const now = this.parts.points.read(point, true);
      if (!mine || now.every((v, i) => v === line.values[index][i])) return;
      line.values[index] = now;
      if (place) this.stored.push(...point.paths);
      else this.add(point, line);
    });
    if (!place || this.stored.length === known) return;
    const values = line.values.map(plain);
    const alike = new Set(values.map((value) => JSON.stringify(value))).size === 1;
    this.changes.push({ set: [...this.place, ...place], value: alike ? values[0] : values });
  }

  private add(point: NamedPoint, { wait, fade }: Pick<Line, 'wait' | 'fade'>): void {
    const key = `${wait} ${fade}`;
    const step = this.added.get(key) ?? { set: {}, ...(wait && { wait }), ...(fade && { fade }) };
    this.added.set(key, step);
    step.set[point.name] = plain(this.parts.points.read(point, true));
    this.stored.push(...point.paths);
  }
}
