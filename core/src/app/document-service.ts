import path from 'node:path';
import type { ShowClock } from '../control/clock.js';
import { Log } from '../io/log.js';
import { inject, injectable } from '../kernel/container.js';
import { HostHooks } from '../kernel/hooks.js';
import { formatProblem, LIMITS, UserError } from '../sdk/index.js';
import type { Cancel, DocumentEntry, DocumentKeeper, Documents } from '../sdk/index.js';
import type { DocumentVersion, Problem, ShowDocument } from '../sdk/index.js';
import type { NamedFile } from '../show/document-file.js';
import type { Rewrite } from '../show/edit/save.js';
import { DocumentThread } from './document-thread.js';
import { OpenDocuments, type Verdict, type Version } from './open-documents.js';
import { ProjectTable } from './projects.js';
import { Reloader } from './reload.js';
import { CLOCK, CurrentShow } from './tokens.js';
import { UndoStack, type UndoStep } from './undo-stack.js';

const MOST_SHOWN = 20;

/** An edit, once it is known what the file holds. */
interface Plan {
  readonly summary: string;
  readonly rewrite: Rewrite;
  readonly revision?: string;
  /** Told how to take it back, once it is saved. By default that goes on the stack for `undo`. */
  readonly saved?: (back: UndoStep) => void;
}

/** Names the file when its turn has come. */
type Job = () => Promise<{ file: string; plan: (document: ShowDocument) => Plan }>;

/** A refusal that also has each problem with its line, as the host's other errors do. */
function refusal(label: string, problems: readonly Problem[]): UserError {
  const shown = problems.slice(0, MOST_SHOWN).map((problem) => formatProblem(problem));
  const message = `that would break ${label}, so nothing was changed`;
  return Object.assign(new UserError(message, shown.join('\n')), { reasons: problems });
}

/** The show's text files, as plugins see them. */
@injectable()
export class DocumentService implements Documents {
  private done = new UndoStack();
  private undone = new UndoStack();
  private readonly rules: (() => void)[] = [];
  private waiting = 0;

  constructor(
    @inject(CurrentShow) private readonly show: CurrentShow,
    @inject(OpenDocuments) private readonly open: OpenDocuments,
    @inject(DocumentThread) private readonly thread: DocumentThread,
    @inject(ProjectTable) private readonly projects: ProjectTable,
    @inject(Reloader) private readonly reloader: Reloader,
    @inject(CLOCK) private readonly clock: ShowClock,
    @inject(HostHooks) hooks: HostHooks,
    @inject(Log) private readonly log: Log,
  ) {
    hooks.configLoaded.tap('documents', () => void open.refresh().catch(log.caught));
  }

  get next(): Documents['next'] {
    return { undo: this.done.top?.summary, redo: this.undone.top?.summary };
  }

  /** After a restart, the edits from before it can still be undone. */
  takeOver(from: DocumentService): void {
    [this.done, this.undone] = [from.done, from.undone];
    from.thread.close();
  }

  keep<Content>(keeper: DocumentKeeper<Content>): void {
    if (this.open.keepers.some(({ name }) => name === keeper.name))
      throw new UserError(`another plugin keeps ${keeper.name}`, 'Give the file another name.');
    this.open.keepers.push(keeper);
  }

  guard(rule: () => void): void {
    this.rules.push(rule);
  }

  list(): DocumentEntry[] {
    return this.ownFiles().map((entry) => ({ ...entry, file: this.open.named(entry.file).label }));
  }

  read(file: string): Promise<ShowDocument> {
    const { open } = this;
    return this.inTurn(async () => open.describe(await open.look(await this.locate(file))));
  }

  edit(...[file, edit]: Parameters<Documents['edit']>): Promise<ShowDocument> {
    const plan = (document: ShowDocument): Plan => {
      const { summary, changes, revision } = typeof edit === 'function' ? edit(document) : edit;
      return { summary, revision, rewrite: { changes } };
    };
    return this.change(async () => ({ file, plan }));
  }

  undo(): Promise<ShowDocument> {
    return this.turnBack('undo', this.done, this.undone);
  }

  redo(): Promise<ShowDocument> {
    return this.turnBack('redo', this.undone, this.done);
  }

  history(): Promise<DocumentVersion[]> {
    return this.inTurn(() => this.thread.run('versions', this.show.config.folder));
  }

  restore(id: number): Promise<ShowDocument> {
    return this.change(async () => {
      const { file, bytes } = await this.thread.run('version', this.show.config.folder, id);
      return { file, plan: () => ({ summary: `restored version ${id}`, rewrite: { bytes } }) };
    });
  }

  subscribe(listener: (document: ShowDocument) => void): Cancel {
    this.open.listeners.add(listener);
    return () => void this.open.listeners.delete(listener);
  }

  /** With their full paths. */
  private ownFiles(): DocumentEntry[] {
    const ofProjects = this.projects.all.flatMap(({ entry: { base: project }, build }) => {
      if (!build) return [];
      const { folder, files } = build.config;
      return [
        { file: files[0], role: 'config', project },
        { file: files.at(1) ?? path.join(folder, 'project.yaml'), role: 'project.yaml', project },
      ];
    });
    return [
      { file: this.show.config.file, role: 'show' },
      ...ofProjects,
      ...this.open.claims.map(({ file, keeper, base }) => ({
        file,
        role: keeper.name,
        project: base,
      })),
    ];
  }

  private locate(name: string): Promise<NamedFile> {
    const own = this.ownFiles().map(({ file }) => file);
    return this.thread.run('locate', this.show.config.folder, name, own);
  }

  private async inTurn<T>(work: () => Promise<T>): Promise<T> {
    if (this.waiting >= LIMITS.waitingEdits)
      throw new UserError('too many edits are already waiting', 'Send them more slowly.');
    this.waiting++;
    return this.clock.hold(() => this.open.inTurn(work)).finally(() => this.waiting--);
  }

  private turnBack(verb: 'undo' | 'redo', from: UndoStack, to: UndoStack): Promise<ShowDocument> {
    return this.change(async () => {
      if (!from.top)
        throw new UserError(`there is nothing to ${verb}`, '`periphon history` has more.');
      const { file, summary, bytes, revision } = from.top;
      const saved = (back: UndoStep): void => {
        from.pop();
        to.push({ ...back, summary });
      };
      const plan = { summary: `${verb}: ${summary}`, rewrite: { bytes }, revision, saved };
      return { file, plan: () => plan };
    });
  }

  private async change(job: Job): Promise<ShowDocument> {
    const { open } = this;
    const { version, reloaded } = await this.inTurn(async () => {
      for (const rule of this.rules) rule();
      const { file, plan } = await job();
      const before = await open.look(await this.locate(file));
      const version = await this.apply(before, plan(open.describe(before)));
      // A reload has turns of its own, so it is not awaited in this one.
      const reloads = version !== before && open.claimsOn(version).length === 0;
      return { version, reloaded: reloads && this.reloader.request(true).catch(this.log.caught) };
    });
    await reloaded;
    return open.describe(version);
  }

  private async apply(before: Version, plan: Plan): Promise<Version> {
    const { open, thread } = this;
    const { config, mode } = this.show;
    const { summary, rewrite, revision = before.revision } = plan;
    const named = { file: before.file, label: before.label };
    const proposal = await thread.run('propose', named, revision, rewrite);
    if (proposal.revision === before.revision) return before;
    const version = await open.receive(named, proposal);
    const verdicts = await this.judge(version, proposal.after);
    // Asked again, since judging may have taken seconds.
    for (const rule of this.rules) rule();
    const saving = { ...named, show: config.folder, revision, summary, bytes: proposal.after };
    await thread.run('save', { ...saving, asDraft: mode !== 'run' });
    const back = { file: named.label, summary, bytes: proposal.before, revision: version.revision };
    if (plan.saved) plan.saved(back);
    else {
      this.done.push(back);
      this.undone.clear();
    }
    return open.accept(version, verdicts);
  }

  /** Its keepers know a file as `check` does. Any other may concern the whole show. */
  private async judge(version: Version, bytes: Uint8Array | undefined): Promise<Verdict[]> {
    const { open, thread, show } = this;
    const claims = open.claimsOn(version);
    const needs = { check: claims.length === 0 };
    const verdicts: Verdict[] = [];
    for (const claim of claims)
      verdicts.push(await open.judge(claim, version, () => (needs.check = true)));
    let problems = claims.length > 0 ? verdicts.flatMap((one) => one.problems) : version.problems;
    if (problems.length === 0 && needs.check && show.mode !== 'check')
      problems = await thread.run('check', show.config.file, version.file, bytes);
    if (problems.length > 0) throw refusal(version.label, problems);
    return verdicts;
  }
}
