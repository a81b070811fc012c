import { UserError } from 'periphon/sdk';
import type { ControlValue, Origin, Problem, Projects } from 'periphon/sdk';
import type { Points } from '../points/points.js';
import { findSources } from '../points/sources.js';
import type { Address, Assignment, Book, Cue, CueKind, CueList } from '../service/index.js';
import { findProject, isLoaded, type Mapping, type Order, type Step } from '../service/index.js';
import { located } from './field.js';
import { findItem, titleOf } from './lookup.js';
import { collect } from './read-book.js';

/** The most steps in a cue, with all that it recalls, and how deep recalls may nest. */
const MAX_STEPS = 10_000;
const MAX_DEPTH = 32;

type Target = readonly [CueKind, Cue];

export const stepsOf = ({ items }: Book): Step[] =>
  [...items.subcue, ...items.cue].flatMap((cue) => cue.steps);

function recalledBy(book: Book, step: Step): Target | undefined {
  if (step.kind === 'cue' || step.kind === 'subcue') {
    return [step.kind, findItem(book, step.kind, step.reference)];
  }
  if (step.kind !== 'do' || step.order.verb !== 'recall') return undefined;
  return [step.order.kind, findItem(book, step.order.kind, step.order.item)];
}

/** Throws at the first loop, or at recalls that nest or multiply beyond the limits. */
function checkRecalls(book: Book): void {
  const known = new Map<Cue, { size: number; depth: number }>();
  const measure = (chain: readonly Target[]): { size: number; depth: number } => {
    const [kind, cue] = chain[chain.length - 1];
    const extent = { size: cue.steps.length, depth: 1 };
    for (const step of cue.steps) {
      const target = recalledBy(book, step);
      if (!target) continue;
      const start = chain.findIndex(([, other]) => other === target[1]);
      if (start >= 0) {
        throw new UserError(
          `recall loop: ${[...chain.slice(start), target].map((link) => titleOf(...link)).join(' > ')}`,
          'Take out one of these recalls. To repeat cues, give their list "loop: true".',
          step.origin,
        );
      }
      const inner =
        known.get(target[1]) ??
        (chain.length < MAX_DEPTH ? measure([...chain, target]) : { size: 0, depth: Infinity });
      extent.size += inner.size;
      extent.depth = Math.max(extent.depth, inner.depth + 1);
    }
    if (extent.size > MAX_STEPS || extent.depth > MAX_DEPTH) {
      throw new UserError(
        `${titleOf(kind, cue)} recalls too much`,
        `A cue may come to ${MAX_STEPS} steps, nested ${MAX_DEPTH} deep.`,
        cue.origin,
      );
    }
    known.set(cue, extent);
    return extent;
  };
  for (const kind of ['cue', 'subcue'] as const) {
    for (const cue of book.items[kind]) if (!known.has(cue)) measure([[kind, cue]]);
  }
}

class Verifier {
  readonly problems: Problem[] = [];

  constructor(
    private readonly book: Book,
    private readonly points: Points,
    private readonly projects: Projects,
    private readonly parameters: boolean,
  ) {}

  run(): void {
    for (const step of stepsOf(this.book)) this.step(step);
    if (this.problems.length === 0) collect(this.problems, () => checkRecalls(this.book));
    for (const list of this.book.items.cuelist) this.list(list);
    for (const mapping of this.book.mappings) this.mapping(mapping);
  }

  private at(origin: Origin, action: () => unknown): void {
    collect(this.problems, () => located(origin, action));
  }

  /** False for a project that is not loaded. One that the show lacks is a mistake to report. */
  private present(base = this.book.base): boolean {
    const project = this.projects.get(base);
    return !project || isLoaded(project);
  }

  /** Whether the points that the address needs should exist at this moment. */
  private checkable({ projects, swappable }: Address): boolean {
    return projects.every((base) => this.present(base)) && (this.parameters || !swappable);
  }

  private address(text: string): void {
    const address = this.points.parse(text);
    if (this.checkable(address)) address.find(this.book.base);
  }

  private values(address: Address, values: readonly ControlValue[]): void {
    if (!this.checkable(address)) return;
    for (const { path, value } of this.points.prepareStrictly(address, values, this.book.base)) {
      const own = path.startsWith(`${this.book.base}/`) && path.endsWith('/trajectory/id');
      if (own && Number(value) >= 0) findItem(this.book, 'trajectory', Number(value));
    }
  }

  private assignments(assignments: readonly Assignment[]): void {
    for (const assignment of assignments) {
      const { values, origin, place } = assignment;
      const known = this.problems.length;
      this.at(origin, () => this.values(this.points.addressOf(assignment), values));
      // Those of a trajectory step all stand on one line, and would all say the same.
      if (!place && this.problems.length > known) return;
    }
  }

  private step(step: Step): void {
    if (step.kind === 'set') this.assignments(step.assignments);
    if (step.kind === 'controls') step.mappings.forEach((mapping) => this.mapping(mapping));
    this.at(step.origin, () => {
      if ('sources' in step && this.present(step.sources.project)) {
        findSources(this.projects, step.sources, this.book.base);
      }
      if (step.kind === 'do') this.order(step.order);
      if (step.kind === 'panner' && step.project) findProject(this.projects, step.project);
      if ('reference' in step) findItem(this.book, step.kind, step.reference);
    });
  }

  private order(order: Order): void {
    if (order.verb === 'recall') findItem(this.book, order.kind, order.item);
    if (order.verb === 'select') findItem(this.book, 'cuelist', order.list);
    if (order.verb === 'track' && order.cue !== undefined) findItem(this.book, 'cue', order.cue);
    if (order.verb === 'set') this.values(this.points.parse(order.address), order.values);
    if (order.verb === 'copyset') this.address(order.from);
    if (order.verb === 'copyset' || order.verb === 'get') this.address(order.address);
  }

  private mapping(mapping: Mapping): void {
    this.at(mapping.origin, () => {
      if ('point' in mapping) return this.address(mapping.point);
      for (const order of [mapping.press, mapping.release]) if (order) this.order(order);
    });
  }

  private list(list: CueList): void {
    const { entries, origin } = list;
    for (const entry of entries) this.at(entry.origin, () => findItem(this.book, 'cue', entry.cue));
    if (list.loop && entries.length > 0 && entries.every(({ follow }) => follow === 0)) {
      const message = `recall loop: ${titleOf('cuelist', list)} follows itself with no time between`;
      this.problems.push({ message, fix: 'Give one entry a longer "follow".', origin });
    }
  }
}

/**
 * Dangling references, recall loops, and points that the show does not have. Plugin parameters
 * come and go with swaps, so they are checked only if `parameters` is set and no cue swaps.
 */
export function verifyBook(
  book: Book,
  points: Points,
  projects: Projects,
  parameters: boolean,
): Problem[] {
  const swaps = stepsOf(book).some((step) => step.kind === 'panner');
  const verifier = new Verifier(book, points, projects, parameters && !swaps);
  verifier.run();
  return verifier.problems;
}
