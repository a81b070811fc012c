import type { ControlValue, Origin, Problem, Projects } from 'periphon/sdk';
import type { Points } from '../points/points.js';
import { findSources } from '../points/sources.js';
import type { Address, Assignment, Book, CueList } from '../service/index.js';
import { findProject, isLoaded, type Mapping, type Order, type Step } from '../service/index.js';
import { collect, located } from './field.js';
import { findItem } from './lookup.js';
import { checkGos, checkRecalls, type OrdersOf } from './loops.js';

export const stepsOf = ({ items }: Book): Step[] =>
  [...items.subcue, ...items.cue].flatMap((cue) => cue.steps);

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
    for (const list of this.book.items.cuelist) this.list(list);
    const written = (step: Step): Order[] => (step.kind === 'do' ? [step.order] : []);
    this.problems.push(...checkRecalls(this.book, written));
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

  private list({ entries }: CueList): void {
    for (const entry of entries) this.at(entry.origin, () => findItem(this.book, 'cue', entry.cue));
  }
}

/**
 * The loops that messages, Gos and follows make, in a book that `verifyBook` has passed. The
 * players break such a loop as it runs, so it need not keep a show from starting.
 */
export function findLoops(book: Book, ordersOf: OrdersOf): Problem[] {
  return [...checkRecalls(book, ordersOf), ...checkGos(book, ordersOf)];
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
