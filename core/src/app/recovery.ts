import type { ShowClock } from '../control/clock.js';
import { SCRIPT } from '../graph/chain-spec.js';
import { lineOf } from '../graph/slots.js';
import { Log } from '../io/log.js';
import { inject, injectable } from '../kernel/container.js';
import type { ChainFault, Engine } from '../runtime/protocol.js';
import { formatAtoms, formatProblem, type Cancel, type Seconds } from '../sdk/index.js';
import { problemsOf } from '../sdk/problems.js';
import { pannerOf } from './build.js';
import { CrashGuard } from './crash-guard.js';
import { Faults } from './faults.js';
import { ProblemBoard } from './problem-board.js';
import { Project } from './project.js';
import { withMessages, withoutMessages, withPanner, type Recipe } from './recipe.js';
import { CLOCK, ENGINE } from './tokens.js';

const FIRST_WAIT: Seconds = 0.25;
const LONGEST_WAIT: Seconds = 30;
/** A project that has played this long since its last fault starts again from the first wait. */
const FORGIVEN_AFTER: Seconds = 60;
/** After this many restarts in a row, a patch's run-time messages are taken to be the cause. */
const TRIES_WITH_MESSAGES = 2;

/** The subject of the standing problem of a project that a fault has left silent. */
export const restartOf = ({ entry }: Project): string => `the restart of ${entry.base}`;

/** Brings one project back after a fault. */
@injectable()
export class Recovery {
  private tries = 0;
  private lastTry = 0;
  /** The patch that the last fault came from. */
  private blamed: string | undefined;
  private cancel: Cancel | undefined;

  constructor(
    @inject(Project) private readonly project: Project,
    @inject(CLOCK) private readonly clock: ShowClock,
    @inject(ENGINE) private readonly engine: Engine,
    @inject(ProblemBoard) private readonly board: ProblemBoard,
    @inject(CrashGuard) private readonly guard: CrashGuard,
    @inject(Faults) private readonly faults: Faults,
    @inject(Log) private readonly log: Log,
  ) {}

  onFault({ chain, kind, part, problem, fatal, covered, message: id }: ChainFault): void {
    const { project } = this;
    const { build } = project;
    if (build?.chain !== chain) return;
    const stage = build.report.patches.find(({ id }) => id === part);
    this.blamed = stage?.id;
    build.faulted = true;
    const culprit = stage
      ? `${stage.name} (${stage.package})`
      : part === SCRIPT
        ? 'project.js'
        : 'its thread';
    const message = `${project.entry.base}: ${culprit} ${problem.message}`;
    if (this.clock.now - this.lastTry > (FORGIVEN_AFTER + this.wait) * this.clock.sampleRate)
      this.tries = 0;
    // An older chain plays on if this one failed before it had taken over.
    project.down = fatal && !covered;
    const hung = this.forget(part, id);
    const replace = !hung && part === 'panner' && this.replacements().length > 0;
    const fix = hung
      ? `The project restarts without the message "${hung}", which it was given last.`
      : replace
        ? 'Another panner takes over.'
        : `The project restarts in ${this.wait} s.`;
    this.log.error({ ...problem, message, fix });
    this.faults.report({
      kind,
      message,
      project: project.entry.base,
      patch: stage?.name,
      package: stage?.package,
    });
    this.schedule(chain, hung || replace ? 0 : this.wait, !hung && part === 'panner');
  }

  /** Builds the project again in a new engine. */
  restore(): void {
    const { project, engine, guard } = this;
    project.chains = [];
    if (!project.build && project.queue.idle) return;
    this.cancel?.();
    this.blamed = undefined;
    // The tasks before this one may make it a chain in the new engine, or adopt one from the old.
    const work = async (): Promise<void> => {
      if (!project.build || engine.holds?.(project.build.chain)) return;
      const { chain, spec } = project.build;
      const panner = spec.patches.panner?.patch;
      [project.chains, project.down] = [[], true];
      await this.restart(chain, panner !== undefined && guard.keptOut.has(lineOf(panner)));
    };
    project.queue.add('build', work).catch(() => {
      if (project.build) this.schedule(project.build.chain, this.wait, false);
    });
  }

  private get wait(): Seconds {
    return Math.min(FIRST_WAIT * 2 ** this.tries, LONGEST_WAIT);
  }

  /** The panner before the last swap, then the configured fallback. */
  private replacements(): Recipe[] {
    const { build, recipe, beforeSwap } = this.project;
    const fallback = build?.config.rig.panner?.fallback;
    const layout = pannerOf(build)?.layout;
    const others = beforeSwap
      ? [
          {
            ...withPanner(recipe, beforeSwap.panner),
            messages: { ...recipe.messages, panner: beforeSwap.messages.panner },
          },
        ]
      : [];
    if (!fallback || recipe.panner?.fromMessage === false) return others;
    return [
      ...others,
      withPanner(recipe, { line: [fallback.name, ...fallback.args], layout, fromMessage: false }),
    ];
  }

  /** Takes a message and its repeats out of what is replayed to a patch, and gives its words. */
  private forget(patch: string | undefined, id: number | undefined): string | undefined {
    const { project } = this;
    const sent = project.recipe.messages[patch ?? '']?.find((one) => one.id === id);
    if (!sent) return undefined;
    const words = formatAtoms(sent.atoms);
    project.recipe = withoutMessages(
      project.recipe,
      (one, to) => to === patch && formatAtoms(one.atoms) === words,
    );
    return words;
  }

  /** A message that makes its patch fail would otherwise do so again at every restart. */
  private forgetSuspectMessages(): void {
    const { project, blamed } = this;
    if (!blamed || this.tries <= TRIES_WITH_MESSAGES || !project.recipe.messages[blamed]?.length)
      return;
    project.recipe = withMessages(project.recipe, blamed, []);
    this.log.warn({
      message: `${project.entry.base} keeps failing, so it restarts without what was sent to ${blamed}/msg`,
      fix: 'Send again the messages that it needs.',
    });
  }

  private schedule(chain: number, wait: Seconds, replacePanner: boolean): void {
    const { clock } = this;
    if (wait > 0) this.tries++;
    this.lastTry = clock.now;
    this.cancel?.();
    this.cancel = clock.at(clock.now + wait * clock.sampleRate, () => {
      this.project.queue
        .add('build', () => this.restart(chain, replacePanner))
        .catch(() => this.schedule(chain, this.wait, replacePanner));
    });
  }

  /** The work of a task. */
  private async restart(chain: number, replacePanner: boolean): Promise<void> {
    const { project } = this;
    const { base } = project.entry;
    if (project.build?.chain === chain) this.forgetSuspectMessages();
    for (const recipe of [...(replacePanner ? this.replacements() : []), project.recipe]) {
      // Something else has already rebuilt or unloaded it.
      if (project.build?.chain !== chain) return;
      const replaced = recipe !== project.recipe;
      try {
        await project.rebuild(recipe);
        // Never back to the faulty one.
        if (replaced) project.beforeSwap = undefined;
        const panner = pannerOf(project.build);
        return this.log.info(
          `${base} is playing again${replaced && panner ? `, through ${lineOf(panner)}` : ''}`,
        );
      } catch (error) {
        this.log.warn(`${base} could not restart: ${formatProblem(error as Error)}`);
        const effect = `${base} could not restart`;
        this.board.post(restartOf(project), { problems: problemsOf(error), project: base, effect });
      }
    }
    const patches = Object.values(project.build?.spec.patches ?? {}).flatMap((one) =>
      one ? lineOf(one.patch) : [],
    );
    if (!patches.some((line) => this.guard.keptOut.has(line)))
      this.schedule(chain, this.wait, replacePanner);
  }
}
