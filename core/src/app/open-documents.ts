import { Log } from '../io/log.js';
import { inject, injectable } from '../kernel/container.js';
import { formatProblem, freshSlice, inSlices } from '../sdk/index.js';
import type { DocumentKeeper, Problem, ProjectInfo, ShowDocument } from '../sdk/index.js';
import { problemsOf } from '../sdk/problems.js';
import { NO_FILE, UNREADABLE_FILE } from '../show/document-file.js';
import type { Content, NamedFile } from '../show/document-file.js';
import { TreeRebuilder, type Branch } from '../show/flat-tree.js';
import { labelFor } from '../show/show-files.js';
import { yamlValueOf } from '../show/yaml-value.js';
import { DocumentThread } from './document-thread.js';
import { CurrentShow } from './tokens.js';

/** Of the files that no plugin keeps. Those read longest ago are forgotten. */
const MOST_OPEN = 64;

/** One revision of a file, on this thread. */
export interface Version extends NamedFile, Omit<Content, 'tree'> {
  readonly top?: Branch;
  /** The last tree that the file had. The next takes over what is the same. */
  readonly known?: Branch;
  readonly rebuilder?: TreeRebuilder;
}

/** A plugin's file in one project. */
export interface Claim {
  readonly keeper: DocumentKeeper<unknown>;
  readonly base: string;
  project: () => ProjectInfo;
  file: string;
  /** The revision that the keeper has taken up, if it found no fault. */
  revision?: string;
  problems: readonly Problem[];
  warned: ReadonlySet<string>;
}

/** What a keeper made of a version. */
export interface Verdict {
  readonly claim: Claim;
  readonly content?: unknown;
  readonly problems: readonly Problem[];
}

/** The files that have been read, and the plugins that keep them. */
@injectable()
export class OpenDocuments {
  readonly keepers: DocumentKeeper<unknown>[] = [];
  claims: readonly Claim[] = [];
  readonly listeners = new Set<(document: ShowDocument) => void>();
  private readonly versions = new Map<string, Version>();
  private line: Promise<unknown> = Promise.resolve();

  constructor(
    @inject(CurrentShow) private readonly show: CurrentShow,
    @inject(DocumentThread) private readonly thread: DocumentThread,
    @inject(Log) private readonly log: Log,
  ) {}

  /** Runs `work` when all that was asked for before it has ended. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.line.then(work);
    this.line = done.catch(() => undefined);
    return done;
  }

  /** Finds the files that plugins keep in a project, and hands over those that have changed. */
  async follow(project: () => ProjectInfo): Promise<void> {
    const { base, folder, name } = project();
    for (const keeper of this.keepers) {
      await this.inTurn(async () => {
        const found = await this.thread.run(
          'find',
          this.show.config.folder,
          folder,
          keeper.name,
          name,
        );
        let claim = this.claims.find((one) => one.keeper === keeper && one.base === base);
        if (!claim) {
          claim = { keeper, base, project, file: found.value, problems: [], warned: new Set() };
          this.claims = [...this.claims, claim];
        }
        if (claim.file !== found.value) [claim.file, claim.revision] = [found.value, undefined];
        for (const warning of found.warnings)
          if (!claim.warned.has(formatProblem(warning))) this.log.warn(warning);
        claim.warned = new Set(found.warnings.map((warning) => formatProblem(warning)));
        if (found.errors.length > 0) this.hand({ claim, problems: found.errors }, NO_FILE);
        else await this.look(this.named(claim.file));
      });
    }
  }

  /** For a show that now plays. A thread that is new to a long file takes several times as long over it. */
  moveAside(): void {
    this.thread.moveAside();
    for (const { file, label, revision, top } of this.versions.values())
      if (top) this.thread.run('rehearse', { file, label }, revision).catch(() => undefined);
  }

  /** For a project that is unloaded. */
  release(base: string): void {
    this.claims = this.claims.filter((claim) => claim.base !== base);
  }

  /** Looks for changes in the files that no plugin keeps. */
  async refresh(): Promise<void> {
    for (const version of [...this.versions.values()])
      if (this.claimsOn(version).length === 0) await this.inTurn(() => this.look(version));
  }

  named(file: string): NamedFile {
    return { file, label: labelFor(this.show.config.folder, file) };
  }

  claimsOn({ file }: NamedFile): Claim[] {
    return this.claims.filter((claim) => claim.file === file);
  }

  describe(version: Version): ShowDocument {
    const { label, revision, top } = version;
    const claims = this.claimsOn(version);
    const problems = claims.length > 0 ? claims.flatMap((one) => one.problems) : version.problems;
    return { file: label, revision, top: top && yamlValueOf(top.node), problems };
  }

  // Call those below through `inTurn`.

  /** The file as it is on disk. Its keepers get it if it is new to them. */
  async look({ file, label }: NamedFile): Promise<Version> {
    const before = this.versions.get(file);
    const known = before?.revision === UNREADABLE_FILE ? undefined : before?.revision;
    const content = await this.thread.run('read', { file, label }, known);
    const version = content ? await this.receive({ file, label }, content) : (before as Version);
    if (version.rebuilder) await inSlices(version.rebuilder.renumber());
    const verdicts: Verdict[] = [];
    for (const claim of this.claimsOn(version))
      if (claim.revision !== version.revision) verdicts.push(await this.judge(claim, version));
    return this.accept(version, verdicts);
  }

  async receive({ file, label }: NamedFile, { tree, ...content }: Content): Promise<Version> {
    const { known } = this.versions.get(file) ?? {};
    const rebuilder = tree && new TreeRebuilder(tree);
    const top = rebuilder && (await inSlices(rebuilder.build(known)));
    const { revision, problems } = content;
    return { file, label, revision, problems, top, known: top ?? known, rebuilder };
  }

  /** `checkShow` is for an edit. */
  async judge(claim: Claim, version: Version, checkShow?: () => void): Promise<Verdict> {
    const { top, label: file, problems } = version;
    if (!top) return { claim, problems };
    try {
      const reading = { project: claim.project(), file, doubts: problems, checkShow };
      return { claim, ...(await claim.keeper.read(yamlValueOf(top.node), reading)) };
    } catch (error) {
      return { claim, problems: problemsOf(error, { file }) };
    }
  }

  /** The version is the one on disk. */
  async accept({ rebuilder, ...version }: Version, verdicts: readonly Verdict[]): Promise<Version> {
    const { versions } = this;
    const before = versions.get(version.file);
    if (rebuilder) await inSlices(rebuilder.renumber()).then(freshSlice);
    versions.delete(version.file);
    versions.set(version.file, version);
    const spare = [...versions.values()].filter((one) => this.claimsOn(one).length === 0);
    for (const { file } of spare.slice(0, -MOST_OPEN)) versions.delete(file);
    for (const verdict of verdicts) this.hand(verdict, version.revision);
    for (const listener of before && before.revision !== version.revision ? this.listeners : [])
      this.safely(() => listener(this.describe(version)));
    return version;
  }

  private hand({ claim, content, problems }: Verdict, revision: string): void {
    if (!this.claims.includes(claim)) return;
    [claim.revision, claim.problems] = [problems.length > 0 ? undefined : revision, problems];
    const { label: file } = this.named(claim.file);
    const sound = problems.length > 0 ? undefined : content;
    this.safely(() => claim.keeper.adopt(sound, { project: claim.project(), file, problems }));
  }

  private safely(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.log.caught(error);
    }
  }
}
