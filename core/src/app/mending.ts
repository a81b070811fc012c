import fs from 'node:fs';
import type { ShowClock } from '../control/clock.js';
import { nextEdge } from '../engine/time.js';
import { Log } from '../io/log.js';
import { inject, injectable } from '../kernel/container.js';
import { UserError, type ProblemReport } from '../sdk/index.js';
import { problemsOf } from '../sdk/problems.js';
import type { SourceConfig } from '../show/model.js';
import { labelFor } from '../show/show-files.js';
import { brokenIn, isAnyMended, problemsIn } from './broken-sources.js';
import type { MadeChain } from './build.js';
import { EndsEngineError } from './crash-guard.js';
import { ProblemBoard } from './problem-board.js';
import { Project, type Reading, type Saved } from './project.js';
import { AS_CONFIGURED, type Recipe } from './recipe.js';
import { restartOf } from './recovery.js';
import { CLOCK, CurrentShow } from './tokens.js';

const MOST_NAMED = 3;

function named(sources: readonly SourceConfig[]): string {
  if (sources.length > MOST_NAMED) return `${sources.length} of its sources`;
  const names = sources.map(({ name }) => `"${name}"`).join(', ');
  return `its source${sources.length > 1 ? 's' : ''} ${names}`;
}

/** A file that is being saved is empty at first, and nobody may be there to ask for it again. */
function expectWhole({ config, spec }: MadeChain): true {
  const empty = config.files.find((file) => !fs.statSync(file, { throwIfNoEntry: false })?.size);
  if (empty === undefined) return true;
  const origin = { file: labelFor(spec.scope.show, empty) };
  throw new UserError('the file is empty', 'If that is meant, ask for a reload.', origin);
}

/** Says what is broken in one project, and takes it up once it is mended. */
@injectable()
export class Mending {
  /** Throws if the project may not load now. */
  expectRoom: () => void = () => undefined;
  private broken: readonly SourceConfig[] = [];

  constructor(
    @inject(Project) private readonly project: Project,
    @inject(CurrentShow) private readonly show: CurrentShow,
    @inject(ProblemBoard) private readonly board: ProblemBoard,
    @inject(CLOCK) private readonly clock: ShowClock,
    @inject(Log) private readonly log: Log,
  ) {
    project.onBuilt = () => {
      board.clear(restartOf(project));
      this.reviewSources();
    };
  }

  // The public methods are the work of the project's tasks.

  /** Loads it. In a tolerant show, one that is broken keeps its saved state and waits. */
  async start(saved: Saved | undefined): Promise<void> {
    const { project, clock } = this;
    try {
      await this.load(saved);
    } catch (error) {
      if (!this.show.tolerant) throw error;
      const nothing = { sourceNames: [], patches: {}, lines: {}, configured: {}, states: [] };
      const carry = { epoch: nextEdge(clock.now), ...nothing };
      project.waiting = saved ?? { recipe: AS_CONFIGURED, carry };
      project.recipe = project.waiting.recipe;
      this.board.report(project.entry.base, this.reportOf(error));
    }
  }

  /** Reads its files again, or for the first time if it waits. What it throws also stands. */
  async reread(recipe: Recipe, reading: Reading = {}): Promise<void> {
    const { project, board } = this;
    try {
      if (project.build) await project.read(recipe, reading);
      else if (project.waiting) await this.load(project.waiting);
      board.clear(project.entry.base);
    } catch (error) {
      if (this.show.tolerant) board.post(project.entry.base, this.reportOf(error));
      throw error;
    }
  }

  private async load(saved: Saved | undefined, wanted?: Reading['wanted']): Promise<void> {
    const { project, log } = this;
    const { base } = project.entry;
    const read = (recipe: Recipe): Promise<void> =>
      project.read(recipe, { saved: saved?.carry, wanted });
    if (project.waiting) this.expectRoom();
    try {
      await read(saved?.recipe ?? AS_CONFIGURED);
    } catch (error) {
      const { messages = {}, ...rest } = saved?.recipe ?? {};
      const changes = [...Object.values(rest), ...Object.values(messages).flat()];
      if (!changes.some(Boolean) || error instanceof EndsEngineError) throw error;
      await read(AS_CONFIGURED);
      log.refused(error);
      log.warn(`${base} resumes as its own config has it`);
    }
    if (this.show.mode === 'run') log.info(`loaded ${base}`);
  }

  private reportOf(error: unknown): ProblemReport {
    const { project } = this;
    const { base } = project.entry;
    return {
      problems: problemsOf(error),
      project: base,
      effect: project.build ? `${base} plays on as it was` : `${base} is not playing`,
      retry: error instanceof EndsEngineError ? undefined : () => this.inTurn(() => this.retry()),
    };
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    return this.project.queue.add('build', work);
  }

  private async retry(): Promise<void> {
    const { project, board, log } = this;
    const { base } = project.entry;
    try {
      if (project.build) {
        await project.read(project.recipe, { shelve: true, wanted: expectWhole });
        log.info(`reloaded ${base}`);
      } else if (project.waiting) await this.load(project.waiting, expectWhole);
      board.clear(base);
    } catch (error) {
      board.report(base, this.reportOf(error));
    }
  }

  private reviewSources(read = this.project.requireBuild().spec.sources): void {
    const { base } = this.project.entry;
    const broken = brokenIn(read);
    const whole = new Set(read.flatMap(({ name, broken }) => (broken ? [] : name)));
    const mended = this.broken.filter(({ name }) => whole.has(name));
    if (mended.length > 0) this.log.info(`${base} has ${named(mended)} again`);
    this.broken = broken;
    this.board.report(`the sources of ${base}`, {
      problems: problemsIn(broken),
      project: base,
      effect: `${base} plays without ${named(broken)}`,
      retry: () => this.inTurn(() => this.retrySources()),
    });
  }

  /** Nobody asked for a reload, so other edits are taken only along with a source that is mended. */
  private async retrySources(): Promise<void> {
    const { project } = this;
    const playing = project.build?.spec.sources;
    if (!playing) return;
    const wanted = (made: MadeChain): boolean => {
      const read = made.spec.sources;
      if (isAnyMended(playing, read)) return expectWhole(made);
      // They may be broken in another way by now.
      if (brokenIn(read).length === brokenIn(playing).length) this.reviewSources(read);
      return false;
    };
    try {
      await project.read(project.recipe, { shelve: true, wanted });
    } catch (error) {
      this.board.report(project.entry.base, this.reportOf(error));
    }
  }
}
