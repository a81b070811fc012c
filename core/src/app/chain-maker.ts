import type { ChainReport } from '../graph/chain-spec.js';
import { isSameGraph } from '../graph/compare.js';
import { Log } from '../io/log.js';
import { inject, injectable } from '../kernel/container.js';
import type { Engine } from '../runtime/protocol.js';
import { formatProblem, UserError } from '../sdk/index.js';
import type { Problems } from '../sdk/problems.js';
import { giveWay } from '../sdk/slices.js';
import type { ProjectConfig } from '../show/model.js';
import type { MadeChain } from './build.js';
import { checkValues } from './check-values.js';
import { Planner } from './plan.js';
import type { Recipe } from './recipe.js';
import { codeStamp, fileStamp } from './stamps.js';
import { CurrentShow, ENGINE } from './tokens.js';

const WARNINGS_KEPT = 1000;
let chainsMade = 0;

/** Gets one project its chains. It gives each warning once, however often the project is built. */
@injectable()
export class ChainMaker {
  private warned = new Set<string>();

  constructor(
    @inject(CurrentShow) private readonly show: CurrentShow,
    @inject(Planner) private readonly planner: Planner,
    @inject(ENGINE) private readonly engine: Engine,
    @inject(Log) private readonly log: Log,
  ) {}

  /** For a project that is unloaded, whose warnings are news again when it comes back. */
  forget(): void {
    this.warned.clear();
  }

  /** Throws all that is wrong. `playing` is kept, with no build, if it would come out the same. */
  async make(
    config: ProjectConfig,
    recipe: Recipe,
    problems: Problems,
    playing?: MadeChain,
  ): Promise<MadeChain> {
    const { engine, show } = this;
    const { spec, complete } = await this.planner.plan(config, recipe, problems);
    await giveWay();
    const code = await codeStamp(spec);
    const serves =
      playing?.stamps.code === code &&
      (await isSameGraph(playing.spec, spec)) &&
      playing.stamps.files === (await fileStamp(spec, playing.report.files));
    const chain = serves ? playing.chain : ++chainsMade;
    let report: ChainReport | undefined;
    // `check` goes on, to report everything at once.
    if (problems.errors.length === 0 || (complete && show.mode === 'check')) {
      try {
        report = serves ? playing.report : await engine.build(chain, spec);
        if (!serves) problems.addWarnings(report.warnings);
        await checkValues(config, spec, report, recipe.panner !== undefined, problems);
      } catch (error) {
        problems.catch(error);
      }
    }
    this.warn(problems);
    if (problems.errors.length > 0 && !serves) engine.discard(chain);
    problems.throwIfAny();
    if (!report) throw new UserError(`the project ${spec.base} cannot be built`);
    return {
      chain,
      config,
      spec,
      report,
      stamps: { code, files: await fileStamp(spec, report.files) },
    };
  }

  private warn({ warnings }: Problems): void {
    for (const warning of warnings) {
      const text = formatProblem(warning);
      if (!this.warned.delete(text)) this.log.warn(warning);
      this.warned.add(text);
    }
    if (this.warned.size > WARNINGS_KEPT + warnings.length)
      this.warned = new Set([...this.warned].slice(-WARNINGS_KEPT - warnings.length));
  }
}
