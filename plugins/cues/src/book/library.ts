import { didYouMean, inSlices, UserError } from 'periphon/sdk';
import type { DocumentKeeper, DocumentOutcome, DocumentReading } from 'periphon/sdk';
import type { Host, Problem, ProjectInfo, DocumentValue } from 'periphon/sdk';
import type { Events } from '../events.js';
import type { OrderMessages } from '../orders/messages.js';
import type { Points } from '../points/points.js';
import { isLoaded, type Book } from '../service/index.js';
import { arePlayable } from '../sounds/try-sounds.js';
import { Kinds } from './kinds.js';
import { CUE_FILE } from './lookup.js';
import { readBook } from './read-book.js';
import { stepsOf } from './schedule.js';
import { findLoops, verifyBook, type VerifyOptions } from './verify.js';

const subjectOf = (base: string): string => `the cues of ${base}`;

/** The cue files of the loaded projects. The host finds and parses them, and says when they change. */
export class Library implements DocumentKeeper<Book> {
  readonly name = CUE_FILE;
  readonly kinds = new Kinds();
  /** Told when the players get another book. */
  onChange: (book: Book | undefined, previous: Book | undefined) => void = () => undefined;
  /** Told when the file of a project that has just loaded has been looked at. */
  onFirstRead: (base: string) => void = () => undefined;
  private readonly books = new Map<string, Book>();
  private readonly files = new Map<string, string>();
  private readonly seen: Book[] = [];
  private starting = true;
  private inUse: Book | undefined;

  constructor(
    private readonly host: Pick<Host, 'projects' | 'documents' | 'log' | 'problems' | 'mode'>,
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

  /** Whether the project, or its cue file, is still on its way. */
  awaits(project: ProjectInfo): boolean {
    return project.state === 'loading' || (isLoaded(project) && !this.files.has(project.base));
  }

  /** Where the project's cue file is, or would be. */
  fileOf(base: string): string {
    const file = this.files.get(base);
    if (file !== undefined) return file;
    throw new UserError(`${base} is still loading`, 'Try again in a moment.');
  }

  /** In `check` and in an edit, no loop of any kind passes. */
  async read(
    top: DocumentValue,
    { project: { base }, doubts, checkShow }: DocumentReading,
  ): Promise<{ content?: Book; problems: Problem[] }> {
    const { log, mode } = this.host;
    const problems: Problem[] = [];
    if (!checkShow) doubts.forEach(log.warn);
    const book = await inSlices(readBook(top, base, problems, this.kinds));
    if (!book) return { problems };
    const edit = checkShow && { checkShow, before: this.books.get(base), sounds: [] };
    for (const problem of await this.verify(book, edit)) problems.push(problem);
    // Only a whole check can tell whether a sound's fault is new. It takes far longer than a header.
    if (edit && !(await arePlayable(edit.sounds, edit.before, this.host.projects)))
      edit.checkShow();
    const loops = findLoops(book, (step) => this.orders.ofStep(step));
    for (const loop of problems.length > 0 ? [] : await inSlices(loops)) {
      if (checkShow || mode === 'check') problems.push(loop);
      else log.warn(loop);
    }
    problems.sort((a, b) => (a.origin?.line ?? 0) - (b.origin?.line ?? 0));
    return { content: book, problems };
  }

  /** If there are problems, the old cues stay, and the problems stand until the file is mended. */
  adopt(book: Book | undefined, { project, file, problems }: DocumentOutcome): void {
    const { base } = project;
    const isFirst = !this.files.has(base);
    this.host.problems.report(subjectOf(base), {
      problems,
      project: base,
      effect: this.books.has(base) ? `${base} keeps the cues that it had` : `${base} has no cues`,
      retry: () => this.host.documents.read(file),
    });
    if (!isLoaded(project)) return;
    this.files.set(base, file);
    if (problems.length === 0) this.put(base, book);
    else this.choose();
    if (isFirst) this.onFirstRead(base);
  }

  forget(base: string): void {
    this.files.delete(base);
    this.put(base);
  }

  /** Checks what had to wait for the other projects. */
  async start(): Promise<void> {
    const loaded = this.host.projects.list().length > 1 ? [...this.books.values()] : [];
    for (const { base } of loaded) await this.verifyAgain(base);
    const problems: Problem[] = [];
    this.starting = false;
    this.choose();
    const swaps = this.seen
      .splice(0)
      .flatMap((book) => [...stepsOf(book)])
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

  private put(base: string, book?: Book): void {
    const changed = book !== this.books.get(base);
    if (book) this.books.set(base, book);
    else this.books.delete(base);
    if (book && this.starting) this.seen.push(book);
    this.choose(changed ? base : undefined);
  }

  private async verifyAgain(base: string): Promise<void> {
    const book = this.books.get(base);
    this.host.problems.report(`what the cues of ${base} name`, {
      problems: book ? await this.verify(book) : [],
      project: base,
      effect: `some cues of ${base} will fail`,
      retry: async () => {
        await this.host.documents.read(this.fileOf(base));
        await this.verifyAgain(base);
      },
    });
  }

  private verify(book: Book, edit?: VerifyOptions['edit']): Promise<Problem[]> {
    const { points, host, starting: parameters } = this;
    return inSlices(verifyBook(book, { points, projects: host.projects, parameters, edit }));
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
    // The players keep their places while the file of a project that is still loaded is away.
    const stays = this.starting || (!this.inUse && this.files.has(previous?.base ?? ''));
    if (this.inUse !== previous) this.onChange(this.inUse, stays ? undefined : previous);
    const turnedTo = this.inUse === previous ? undefined : this.inUse?.base;
    for (const base of new Set([changed, turnedTo])) {
      if (base !== undefined) this.events.emit({ type: 'book', base });
    }
  }
}
