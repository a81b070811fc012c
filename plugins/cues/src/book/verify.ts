import { didYouMean, foldName, UserError } from 'periphon/sdk';
import type { ControlValue, Origin, Problem, Projects, Steps } from 'periphon/sdk';
import type { Points } from '../points/points.js';
import type { Address, Assignment, Book, Sound, Sources } from '../service/index.js';
import { findProject, isLoaded, type Mapping, type Order, type Step } from '../service/index.js';
import { hasSound, indexSounds, keepsSounds, splitNamed } from '../sounds/names.js';
import { collect, located } from './field.js';
import { findItem } from './lookup.js';
import { checkGos, checkRecalls, type OrdersOf } from './loops.js';

export interface VerifyOptions {
  readonly points: Points;
  readonly projects: Projects;
  /** Plugin parameters come and go with swaps, so they are checked only if this is set and no cue swaps. */
  readonly parameters: boolean;
  /** For an edit of the book `before`. `checkShow` is called if the running show cannot judge it. */
  readonly edit?: {
    readonly before: Book | undefined;
    readonly checkShow: () => void;
    /** Gains the sounds of the steps that it has touched, whose files are still to be tried. */
    readonly sounds: Sound[];
  };
}

/** The kinds of step of which nothing more is asked at the start than here. */
const JUDGED_HERE = new Set(
  'file set play pause stop cue subcue message osc do controls plugin'.split(' '),
);

/** The steps that have passed. An edit keeps those that it does not touch. */
const passed = new WeakSet<Step>();

function* swaps({ items }: Book): Steps<boolean> {
  for (const cues of [items.subcue, items.cue])
    for (const { steps } of cues) {
      if (steps.some(({ kind }) => kind === 'panner')) return true;
      yield;
    }
  return false;
}

class Verifier {
  readonly problems: Problem[] = [];
  private readonly points: Points;
  private readonly projects: Projects;
  private parameters = false;
  private unsure = (): void => undefined;

  constructor(
    private readonly book: Book,
    private readonly options: VerifyOptions,
  ) {
    [this.points, this.projects] = [options.points.without(book.base), options.projects];
  }

  *run(): Steps {
    const { book, problems } = this;
    const { edit } = this.options;
    const hasSwaps = yield* swaps(book);
    this.parameters = this.options.parameters && !hasSwaps;
    if (edit?.before && !hasSwaps && (yield* swaps(edit.before))) edit.checkShow();
    yield* indexSounds(book);
    const lostSound = edit?.before && !(yield* keepsSounds(edit.before, book));
    for (const { steps } of [...book.items.subcue, ...book.items.cue]) {
      for (const step of steps) {
        const [known, isOld] = [problems.length, edit && passed.has(step)];
        // Its points are as they were, and a step is read anew if a trajectory has gone.
        if (isOld && step.kind === 'set' && !lostSound) continue;
        this.unsure = isOld || !edit ? () => undefined : edit.checkShow;
        if (!isOld && step.kind === 'file') edit?.sounds.push(step.sound);
        yield this.step(step);
        if (problems.length === known) passed.add(step);
      }
      yield;
    }
    for (const { entries } of book.items.cuelist)
      for (const { cue, origin } of entries)
        yield this.at(origin, () => findItem(book, 'cue', cue));
    const written = (step: Step): Order[] => (step.kind === 'do' ? [step.order] : []);
    for (const problem of yield* checkRecalls(book, written)) problems.push(problem);
    const hadMappings = new Set(edit?.before?.mappings);
    for (const mapping of book.mappings) {
      this.unsure = !edit || hadMappings.has(mapping) ? () => undefined : edit.checkShow;
      yield this.mapping(mapping);
    }
  }

  private at(origin: Origin, action: () => unknown): void {
    collect(this.problems, () => located(origin, action));
  }

  /** False for a project that is not loaded. One that the show lacks is a mistake to report. */
  private present(base = this.book.base): boolean {
    const project = this.projects.get(base);
    if (project && !isLoaded(project)) this.unsure();
    return !project || isLoaded(project);
  }

  /** Whether the points that the address needs should exist at this moment. */
  private checkable({ projects, swappable }: Address): boolean {
    if (swappable) this.unsure();
    const needed = [this.book.base, ...projects];
    return needed.every((base) => this.present(base)) && (this.parameters || !swappable);
  }

  /** A broken source must not cost the show its cues, so they get the benefit of the doubt. */
  private isBroken(base: string, pick: Sources['picks'][number]): boolean {
    const isPicked = (name: string, number: number): boolean =>
      typeof pick === 'string'
        ? foldName(pick) === foldName(name) || pick === `${number}`
        : Math.min(...pick) <= number && number <= Math.max(...pick);
    const sources = this.projects.get(base)?.sources ?? [];
    return sources.some(({ broken, name, number }) => broken && isPicked(name, number));
  }

  /** A sound's points exist only while it plays, so there is nothing to check them against. */
  private lacksPoints(address: string): boolean {
    const [base, name] = splitNamed(address, this.book.base) ?? [];
    if (base === undefined || name === undefined) return false;
    return hasSound(this.book, base, name) || this.isBroken(base, name);
  }

  /** Without the book's own sounds, and what is broken. */
  private declared({ picks, project }: Sources): Sources {
    const base = project ?? this.book.base;
    const isSound = (pick: unknown): boolean =>
      typeof pick === 'string' && hasSound(this.book, base, pick);
    return { project, picks: picks.filter((pick) => !isSound(pick) && !this.isBroken(base, pick)) };
  }

  private send(base: string, leaf: string): void {
    const [project, mix] = [this.projects.get(base), /^send\/(.*)/.exec(leaf)?.[1]];
    if (mix === undefined || !project || !isLoaded(project) || project.mixes.includes(mix)) return;
    throw new UserError(
      `there is no mix "${mix}"`,
      `${didYouMean(mix, project.mixes)}${base} has ${project.mixes.join(', ') || 'none'}.`,
    );
  }

  private address(text: string): void {
    if (this.lacksPoints(text)) return;
    const address = this.points.parse(text);
    if (this.checkable(address)) address.find(this.book.base);
  }

  private values(address: Address, values: readonly ControlValue[]): void {
    if (!this.checkable(address)) return;
    for (const { path, value } of this.points.prepareStrictly(address, values, this.book.base)) {
      this.source(path);
      const own = path.startsWith(`${this.book.base}/`) && path.endsWith('/trajectory/id');
      if (own && Number(value) >= 0) findItem(this.book, 'trajectory', Number(value));
    }
  }

  /** One that has joined as the show plays will not be there at the next start. */
  private source(path: string): void {
    const [, base, number] = (this.options.edit && /^(.*)\/source\/(\d+)/.exec(path)) ?? [];
    if (base && this.projects.get(base)?.sources[Number(number) - 1]?.joined) this.unsure();
  }

  private assignments(assignments: readonly Assignment[]): void {
    for (const assignment of assignments) {
      const { values, origin } = assignment;
      const known = this.problems.length;
      this.at(origin, () => {
        const { address, sources } = assignment;
        if (sources) this.send(sources.project ?? this.book.base, address);
        else if (this.lacksPoints(address)) return;
        const declared = { ...assignment, sources: sources && this.declared(sources) };
        this.values(this.points.addressOf(declared), values);
      });
      // Those of a step that names its sources would all say the same.
      if (assignment.sources && this.problems.length > known) return;
    }
  }

  private step(step: Step): void {
    if (!JUDGED_HERE.has(step.kind)) this.unsure();
    if (step.kind === 'set') this.assignments(step.assignments);
    if (step.kind === 'controls') step.mappings.forEach((mapping) => this.mapping(mapping));
    this.at(step.origin, () => {
      if ('sources' in step && this.present(step.sources.project)) {
        const sources = this.points.sources(this.declared(step.sources), this.book.base);
        sources.forEach((path) => this.source(path));
      }
      if (step.kind === 'file') findProject(this.projects, step.sound.project);
      if (step.kind === 'do') this.order(step.order);
      if (step.kind === 'panner' && step.project) findProject(this.projects, step.project);
      if ('reference' in step) findItem(this.book, step.kind, step.reference);
    });
  }

  private order(order: Order): void {
    if (order.verb === 'recall') findItem(this.book, order.kind, order.item);
    if (order.verb === 'select') findItem(this.book, 'cuelist', order.list);
    if (order.verb === 'track' && order.cue !== undefined) findItem(this.book, 'cue', order.cue);
    if (order.verb === 'standby' || order.verb === 'stopcue') findItem(this.book, 'cue', order.cue);
    if (order.verb === 'set' && !this.lacksPoints(order.address))
      this.values(this.points.parse(order.address), order.values);
    if (order.verb === 'copyset') this.address(order.from);
    if (order.verb === 'copyset' || order.verb === 'get') this.address(order.address);
  }

  private mapping(mapping: Mapping): void {
    this.at(mapping.origin, () => {
      if ('point' in mapping) return this.address(mapping.point);
      for (const order of [mapping.press, mapping.release]) if (order) this.order(order);
    });
  }
}

/**
 * The loops that messages, Gos and follows make, in a book that `verifyBook` has passed. The
 * players break such a loop as it runs, so it need not keep a show from starting.
 */
export function* findLoops(book: Book, ordersOf: OrdersOf): Steps<Problem[]> {
  return [...(yield* checkRecalls(book, ordersOf)), ...(yield* checkGos(book, ordersOf))];
}

/** Dangling references, recall loops, and points that the show does not have. */
export function* verifyBook(book: Book, options: VerifyOptions): Steps<Problem[]> {
  const verifier = new Verifier(book, options);
  yield* verifier.run();
  return verifier.problems;
}
