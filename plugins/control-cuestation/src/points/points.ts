import { findLoadedProject } from 'periphon-cues/service';
import { didYouMean, foldName, UserError } from 'periphon/sdk';
import type { ControlValue, Host, OscArgument, PointDeclaration, ProjectInfo } from 'periphon/sdk';
import { formatAddress, type AddressSet, type Selector } from './address.js';
import { fill, inProject, KINDS, stageOf, type PointKind } from './kinds.js';
import { throughVras } from './reverbs.js';
import { fromStore, toWire } from './values.js';

/** The most points that one address may expand to: a matrix of 128 by 128. */
export const MAX_POINTS = 16384;

/** One control point. It need not exist. */
export interface Point {
  readonly kind: PointKind;
  /** The base address after `Project`, if it was named. */
  readonly project?: string;
  /** From 1. */
  readonly indices: readonly number[];
  /** What the first index is called, if it is a source or a parameter. */
  readonly name?: string;
  /** The store's points behind it: two for a position, and otherwise one. */
  readonly paths: readonly string[];
}

const span = (selector: Selector): number =>
  typeof selector === 'string' ? 1 : Math.abs(selector[1] - selector[0]) + 1;

const sizeOf = ({ slots }: AddressSet): number =>
  slots.reduce((size, slot) => size * slot.reduce((sum, selector) => sum + span(selector), 0), 1);

/** The names that a kind's first index may go by. */
function namesFor(kind: PointKind, project: ProjectInfo | undefined): readonly string[] {
  if (kind.template.startsWith('Bus')) return project?.sources.map(({ name }) => name) ?? [];
  const stage = project?.stages.find((candidate) => candidate.stage === stageOf(kind));
  return Object.keys(stage?.parameters ?? {});
}

function indicesOf(selector: Selector, names: readonly string[], set: AddressSet): number[] {
  if (typeof selector !== 'string') {
    const [first, last] = selector;
    return Array.from({ length: span(selector) }, (_, i) => first + i * Math.sign(last - first));
  }
  const index = names.includes(selector)
    ? names.indexOf(selector)
    : names.findIndex((name) => foldName(name) === foldName(selector));
  if (index >= 0) return [index + 1];
  const known = names.length > 0 ? `one of ${names.slice(0, 24).join(', ')}, or ` : '';
  throw new UserError(
    `there is no "${selector}" for "${set.kind.template}"`,
    `${didYouMean(selector, names)}In place of the #, give ${known}a number.`,
  );
}

const PATTERNS = KINDS.filter((kind) => kind.format !== 'position').map((kind) => ({
  kind,
  pattern: new RegExp(
    `^${kind.path.replace('~', '(?<base>/.*)').replaceAll('#', stageOf(kind) ? '([^/]+)' : '(\\d+)')}$`,
  ),
}));

/** The point in the address language. */
export function formatPoint({ kind, project, indices, name }: Point): string {
  const named = (place: number): boolean => place === 0 && !/^\d*$/.test(name ?? '');
  const slots = indices.map((index, i): Selector[] => [named(i) ? `${name}` : [index, index]]);
  return formatAddress([{ kind, project, slots }]);
}

/** CueStation's control points, over the host's store. */
export class Points {
  constructor(private readonly host: Pick<Host, 'controls' | 'projects'>) {}

  /** The points in order, the last index fastest. `home` stands in for the control project. */
  expand(sets: readonly AddressSet[], home?: string): Point[] {
    const size = sets.reduce((sum, set) => sum + sizeOf(set), 0);
    if (!(size <= MAX_POINTS)) {
      throw new UserError(
        `the address names ${size} control points, and the limit is ${MAX_POINTS}`,
        'Use a smaller range, or several messages.',
      );
    }
    return sets.flatMap((set) => this.expandSet(set, home));
  }

  /** Like `expand`, but every point must exist. */
  find(sets: readonly AddressSet[], home?: string): Point[] {
    const points = this.expand(sets, home);
    points.forEach((point) => this.declarationOf(point));
    return points;
  }

  exists(point: Point): boolean {
    return this.host.controls.describe(point.paths[0]) !== undefined;
  }

  declarationOf(point: Point): PointDeclaration {
    const declaration = this.host.controls.describe(point.paths[0]);
    if (declaration) return declaration;
    throw new UserError(
      `this show has no "${formatPoint(point)}"`,
      point.kind.hint ?? '`periphon check` lists its inputs, outputs and sources.',
    );
  }

  /** The point that a path of the store belongs to, if it has an address. */
  at(path: string, home: string): Point | undefined {
    for (const { kind, pattern } of PATTERNS) {
      const match = pattern.exec(path);
      if (!match) continue;
      const base = match.groups?.base;
      // `/P/mix/hall/mute` fits the pattern of a project's mute.
      if (base && !this.host.projects.get(base)) continue;
      const slots = match
        .slice(base ? 2 : 1)
        .map((word): Selector[] => [/^\d+$/.test(word) ? [Number(word), Number(word)] : word]);
      return this.expandSet({ kind, project: base === home ? undefined : base, slots }, home)[0];
    }
    return undefined;
  }

  /** A value for each of the point's paths. */
  read({ kind, paths }: Point): ControlValue[] {
    return paths.map((path) => fromStore(kind, this.host.controls.get(path)));
  }

  readWire(point: Point): OscArgument {
    const stored = point.paths.map((path) => this.host.controls.get(path));
    return toWire(point.kind, this.declarationOf(point), stored);
  }

  private expandSet(set: AddressSet, home: string | undefined): Point[] {
    const { kind } = set;
    const project = inProject(kind)
      ? findLoadedProject(this.host.projects, set.project ?? home)
      : undefined;
    const names = namesFor(kind, project);
    const byName = stageOf(kind) !== undefined;
    let rows: number[][] = [[]];
    set.slots.forEach((slot, place) => {
      const indices = slot.flatMap((selector) => indicesOf(selector, place ? [] : names, set));
      rows = rows.flatMap((row) => indices.map((index) => [...row, index]));
    });
    return rows.map((indices) => {
      const name = names.at(indices[0] - 1);
      const filled = fill(kind.path, byName && name ? [name] : indices);
      const path = project ? project.base + throughVras(project, filled).slice(1) : filled;
      const paths = kind.format === 'position' ? [`${path}/x`, `${path}/y`] : [path];
      return { kind, project: set.project, indices, name, paths };
    });
  }
}
