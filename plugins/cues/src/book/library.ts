import fs from 'node:fs';
import path from 'node:path';
import { didYouMean, UserError, type Host, type Problem, type ProjectInfo } from 'periphon/sdk';
import type { Events } from '../events.js';
import type { OrderMessages } from '../orders/messages.js';
import type { Points } from '../points/points.js';
import { isLoaded, type Book } from '../service/index.js';
import { collect } from './field.js';
import { CUE_FILE } from './lookup.js';
import { readBook } from './read-book.js';
import { findLoops, stepsOf, verifyBook } from './verify.js';

/** It may end in .yml, as the project's other files may. */
export function cueFileOf(project: ProjectInfo): string {
  const file = path.join(project.folder, CUE_FILE);
  return [file, file.replace(/yaml$/, 'yml')].find((one) => fs.existsSync(one)) ?? file;
}

const subjectOf = (base: string): string => `the cues of ${base}`;

/** The cue files of the loaded projects. */
export class Library {
  /** Told when the players get another book. */
  onChange: (book: Book | undefined, previous: Book | undefined) => void = () => undefined;
  private readonly books = new Map<string, Book>();
  /** The text that each book was read from. */
  private readonly texts = new Map<string, string | undefined>();
  private readonly seen: Book[] = [];
  private starting = true;
  private inUse: Book | undefined;

  constructor(
    private readonly host: Pick<Host, 'projects' | 'log' | 'problems' | 'mode'>,
    private readonly points: Points,
    private readonly orders: OrderMessages,
    private readonly events: Events,
  ) {}

  /** The book that the players run: the control project's, or else the first there is. */
  get current(): Book | undefined {
    return this.inUse;
  }

  require(): Book {
    if (this.inUse) return this.inUse;
    throw new UserError('no loaded project has cues', `Give it a ${CUE_FILE}: see docs/cues.md.`);
  }

  get(base: string): Book | undefined {
    return this.books.get(base);
  }

  textOf(base: string): string | undefined {
    return this.texts.get(base);
  }

  /** Undefined when the project has no cue file. */
  readText(project: ProjectInfo): string | undefined {
    const file = cueFileOf(project);
    return fs.existsSync(file) ? project.files.readText(file) : undefined;
  }

  /** The book in `text`, if nothing is wrong with it. With `strict`, no loop of any kind passes. */
  parse(project: ProjectInfo, text: string, problems: Problem[], strict = true): Book | undefined {
    const { files, base } = project;
    const warn = (problem: Problem): void => this.host.log.warn(problem);
    const root = collect(problems, () =>
      files.readYaml(cueFileOf(project), { text, doubt: warn }),
    ).at(0);
    const book = root && readBook(root, base, problems);
    if (!book) return undefined;
    for (const problem of this.verify(book)) problems.push(problem);
    const loops = problems.length > 0 ? [] : findLoops(book, (step) => this.orders.ofStep(step));
    for (const loop of loops) {
      if (strict) problems.push(loop);
      else warn(loop);
    }
    problems.sort((a, b) => (a.origin?.line ?? 0) - (b.origin?.line ?? 0));
    return problems.length === 0 ? book : undefined;
  }

  /** Reads the project's cue file if it has changed. If there are problems, the old cues stay. */
  tryLoad(project: ProjectInfo): Problem[] {
    const { base } = project;
    const problems: Problem[] = [];
    for (const text of collect(problems, () => this.readText(project))) {
      if (text === this.texts.get(base)) break;
      const book =
        text === undefined
          ? undefined
          : this.parse(project, text, problems, this.host.mode === 'check');
      if (problems.length === 0) this.put(base, book, text);
    }
    this.choose();
    return problems;
  }

  /** Like `tryLoad`, and the problems stand until the file is mended. */
  load(project: ProjectInfo): void {
    const { base } = project;
    const problems = this.tryLoad(project);
    this.host.problems.report(subjectOf(base), {
      problems,
      project: base,
      effect: this.books.has(base) ? `${base} keeps the cues that it had` : `${base} has no cues`,
      retry: () => this.load(this.host.projects.require(base)),
    });
    this.choose();
  }

  /** With no book, it forgets the project's. */
  put(base: string, book?: Book, text?: string): void {
    const changed = book !== this.books.get(base);
    this.texts.set(base, text);
    if (book) this.books.set(base, book);
    else this.books.delete(base);
    if (book && this.starting) this.seen.push(book);
    this.choose(changed ? base : undefined);
  }

  /** Checks what had to wait for the other projects. */
  async start(): Promise<void> {
    const loaded = this.host.projects.list().length > 1 ? [...this.books.values()] : [];
    for (const { base } of loaded) this.verifyAgain(base);
    const problems: Problem[] = [];
    this.starting = false;
    this.choose();
    const swaps = this.seen
      .splice(0)
      .flatMap(stepsOf)
      .filter((step) => step.kind === 'panner');
    if (this.host.mode === 'check' && swaps.length > 0) {
      const names = (await this.host.projects.patches()).map(({ name }) => name);
      for (const { patch, origin } of swaps) {
        const name = String(patch.at(0) ?? '');
        const fix = `${didYouMean(name, names)}\`periphon plugin list\` shows what is installed.`;
        if (!names.includes(name))
          problems.push({ message: `no plugin provides "${name}"`, fix, origin });
      }
    }
    this.host.problems.report('the swaps of cues', { problems, effect: 'these swaps will fail' });
  }

  private verifyAgain(base: string): void {
    const book = this.books.get(base);
    this.host.problems.report(`what the cues of ${base} name`, {
      problems: book ? this.verify(book) : [],
      project: base,
      effect: `some cues of ${base} will fail`,
      retry: () => {
        this.load(this.host.projects.require(base));
        this.verifyAgain(base);
      },
    });
  }

  private verify(book: Book): Problem[] {
    return verifyBook(book, this.points, this.host.projects, this.starting);
  }

  private hasLostCues(project: ProjectInfo | undefined): boolean {
    const own = this.host.problems.list().filter((one) => one.project === project?.base);
    if (!project || !isLoaded(project)) return project !== undefined && own.length > 0;
    return own.some(({ subject }) => subject === subjectOf(project.base));
  }

  /** Gives the players their book, and then tells of that one and of the one that `changed`. */
  private choose(changed?: string): void {
    const { projects } = this.host;
    const books = [projects.control, ...projects.list()].map((p) => p && this.books.get(p.base));
    const previous = this.inUse;
    // While the control project is broken, Go must not play another's cues from its place.
    this.inUse = this.hasLostCues(projects.control) ? books[0] : books.find(Boolean);
    if (this.inUse !== previous) this.onChange(this.inUse, this.starting ? undefined : previous);
    const turnedTo = this.inUse === previous ? undefined : this.inUse?.base;
    for (const base of new Set([changed, turnedTo])) {
      if (base !== undefined) this.events.emit({ type: 'book', base });
    }
  }
}
