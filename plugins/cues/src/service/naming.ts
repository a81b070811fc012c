import { didYouMean, UserError } from 'periphon/sdk';
import type { Atom, ProjectInfo, Projects } from 'periphon/sdk';

/** The level, below a source's path, that its trajectory adds to the fader's. */
export const TRAJECTORY_LEVEL = 'offset/5';

/** The level, below a source's path, on which cues fade it in and out. */
export const ENVELOPE = 'envelope';

/** Another way of naming the store's points, such as a desk's. */
export interface PointNaming {
  /** Undefined for text that is not of this naming. Throws if it is, and is misspelled. */
  parse(text: string): Address | undefined;
  /** Undefined for a path that it has no name for. `home` is the project of the cue file. */
  pointAt(path: string, home: string): NamedPoint | undefined;
}

/** Text that names one point or several. They need not exist yet. */
export interface Address {
  /** In its usual spelling. */
  readonly text: string;
  /** The bases of the projects that it names. It is checked only while they are loaded. */
  readonly projects: readonly string[];
  /** It names a patch's parameter, which comes and goes with a swap. */
  readonly swappable: boolean;
  /** Throws unless all exist. With no `home`, the project is the control project. */
  find(home?: string): NamedPoint[];
}

export interface NamedPoint {
  /** An address of this point alone. */
  readonly name: string;
  /** The store's points behind it. Each takes a value: a position may have two. */
  readonly paths: readonly string[];
  /** Left out, numbers are written as the store holds them. */
  readonly unit?: Unit;
}

/** How a point's numbers are written. */
export interface Unit {
  /** `what` names the point in the error for a value that makes no sense. */
  toStore(value: Atom, what: string): number;
  fromStore(value: number): Atom;
  /** What a controller's travel covers by default, in this unit. */
  readonly travel?: readonly [number, number];
  /** A controller's values are rounded. */
  readonly whole?: boolean;
}

/** Whether its points exist. */
export const isLoaded = ({ state }: ProjectInfo): boolean =>
  state === 'loaded' || state === 'restarting';

/** A project of the show, loaded or not. With no base, the control project. */
export function findProject(projects: Projects, base: string | undefined): ProjectInfo {
  const project = base === undefined ? projects.control : projects.get(base);
  if (project) return project;
  if (base === undefined) throw new UserError('no project is loaded');
  const bases = projects.list().map((candidate) => candidate.base);
  throw new UserError(
    `there is no project ${base}`,
    `${didYouMean(base, bases)}This show has ${bases.join(', ')}.`,
  );
}

export function findLoadedProject(projects: Projects, base: string | undefined): ProjectInfo {
  const project = findProject(projects, base);
  if (isLoaded(project)) return project;
  throw new UserError(`${project.base} is not loaded`);
}
