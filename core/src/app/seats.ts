import { setTimeout as sleep } from 'node:timers/promises';
import type { ShowClock } from '../control/clock.js';
import { CommandSender } from '../control/command-sender.js';
import { ControlStore } from '../control/store.js';
import type { ChainPayload } from '../engine/commands.js';
import { blocksIn, nextEdge } from '../engine/time.js';
import { describeSeat, type SourceSpec } from '../graph/chain-spec.js';
import { sourceId } from '../graph/slots.js';
import { fitsEmptySeat } from '../graph/wide-sources.js';
import { inject, injectable } from '../kernel/container.js';
import { HostHooks } from '../kernel/hooks.js';
import type { Engine } from '../runtime/protocol.js';
import type { Frames, SourceDescription, SourceFacts, SourceInfo } from '../sdk/index.js';
import { BLOCK_FRAMES, expectNumber, LIMITS, UserError } from '../sdk/index.js';
import { foldKey } from '../show/tree.js';
import { sourceInfos, type Build } from './build.js';
import { applyOffers, Offers } from './configured.js';
import { JoiningSources } from './joining-sources.js';
import { Project } from './project.js';
import { withoutMessages, type Recipe } from './recipe.js';
import { CLOCK, ENGINE } from './tokens.js';

/** The same keys, for a file that is to wait. */
function waiting(description: SourceDescription): SourceDescription {
  const keys = Object.entries(description).filter(([key]) => foldKey(key) !== 'autoplay');
  return { ...Object.fromEntries(keys), name: description.name, autoplay: false };
}

function withSeats(
  recipe: Recipe,
  count: number,
  seat?: number,
  description: SourceDescription | null = null,
): Recipe {
  const length = Math.max(count, recipe.seats?.length ?? 0);
  return {
    ...recipe,
    seats: Array.from({ length }, (_, i) =>
      i === seat ? description : (recipe.seats?.[i] ?? null),
    ),
  };
}

/**
 * Lets sources join and leave one project as it plays. A chain is built with empty seats, so that
 * the usual source needs no build; any other takes one, which disturbs nothing either.
 */
@injectable()
export class Seats {
  /** The names that are on their way in. Messages for them wait in the project's queue. */
  readonly joining = new Set<string>();
  /** By seat, when the source that left it has faded out. */
  private readonly freeAt = new Map<number, Frames>();

  constructor(
    @inject(Project) private readonly project: Project,
    @inject(JoiningSources) private readonly sources: JoiningSources,
    @inject(CLOCK) private readonly clock: ShowClock,
    @inject(ENGINE) private readonly engine: Engine,
    @inject(CommandSender) private readonly sender: CommandSender,
    @inject(ControlStore) private readonly store: ControlStore,
    @inject(HostHooks) private readonly hooks: HostHooks,
  ) {}

  async add(description: SourceDescription): Promise<SourceInfo> {
    const { project, joining } = this;
    const { name } = description;
    let info: SourceInfo | undefined;
    joining.add(name);
    await project.queue
      .add('message', async () => void (info = await this.join(description)), {
        bytes: 2 * JSON.stringify(description).length,
      })
      .finally(() => joining.delete(name));
    return info as SourceInfo;
  }

  remove(name: string): Promise<void> {
    const { project, clock } = this;
    const asked = clock.now;
    const { points, report } = project.build ?? {};
    const found = points?.findSource(name);
    // A file stops now, and not when its turn comes, which may be behind a build or ahead of time.
    if (found?.config?.stream && report?.sources[found.index].joined) found.transport.end();
    return project.queue.add('message', () => this.leave(name, asked));
  }

  inspect(description: SourceDescription): Promise<SourceFacts> {
    return this.sources.inspect(description);
  }

  async reserve(count: number): Promise<void> {
    const { project } = this;
    expectNumber(count, 'the number of sources', { min: 0, max: LIMITS.sources, integer: true });
    await project.queue.add('build', async () => {
      const recipe = withSeats(project.recipe, count);
      if (count > project.requireBuild().spec.seats.length) await project.rebuild(recipe);
      else project.recipe = recipe;
    });
  }

  private async join(description: SourceDescription): Promise<SourceInfo> {
    const { project, clock } = this;
    const build = project.requireBuild();
    const source = await this.sources.read(description, build);
    const { seats } = build.spec;
    const free = seats.findIndex(
      (taken, i) => !taken && (this.freeAt.get(i) ?? -Infinity) <= clock.now,
    );
    const seat = free < 0 ? seats.length : free;
    const index = build.report.sources.length - seats.length + seat;
    if (index >= LIMITS.sources)
      throw new UserError(
        `a project has at most ${LIMITS.sources} sources`,
        'Remove one that has joined.',
      );
    if (free < 0 || !fitsEmptySeat(source) || project.down) {
      // Twice the room each time, so that builds stay rare.
      const room = free < 0 ? Math.min(2 * seat + 1, LIMITS.sources) : seats.length;
      const kept = source.stream ? waiting(description) : description;
      await project.rebuild(withSeats(project.recipe, room, seat, kept));
      if (source.stream) await this.startWhenWhole(source, index);
      return project.requireBuild().report.sources[index];
    }
    const whole = source.stream && (await this.engine.prepareFile(build.chain, index, { source }));
    const edge = nextEdge(clock.now);
    const payload: ChainPayload = { type: 'seat', source };
    this.sender.send([build.chain], { due: edge, bank: index }, payload);
    project.chains.find(({ chain }) => chain === build.chain)?.seat(index, source.name, source);
    const { points, configured, report } = this.update(build, seat, index, source, description);
    const [offers, controls] = [
      new Offers(points.context, edge),
      points.seat(index, source.name, source),
    ];
    // A render has already made the block that the present lies in.
    if (whole !== undefined) controls.transport.holdUntil(Math.max(whole, edge));
    Object.assign(configured.strips, applyOffers(offers.ofSource(controls), {}));
    Object.assign(configured.patches, applyOffers(offers.ofOwnParameters(controls), {}));
    this.hooks.projectChanged.call(project.info());
    return report.sources[index];
  }

  /** A file that started during the crossfade to its build would lose its attack, so it waits for that. */
  private async startWhenWhole({ name, autoplay }: SourceSpec, index: number): Promise<void> {
    const { project, clock, engine } = this;
    const whole = await engine.prepareFile(project.requireBuild().chain, index, {});
    const transport = project.requireBuild().points.sources.get(name)?.transport;
    transport?.holdUntil(Math.max(whole, nextEdge(clock.now)));
    if (autoplay) transport?.play({});
  }

  /** `asked` is later than the present for an action that the clock has run ahead of time. */
  private async leave(name: string, asked: Frames): Promise<void> {
    const { project, clock } = this;
    const build = project.requireBuild();
    const { points, spec, report } = build;
    const controls = points.findSource(name);
    if (!controls?.config || !report.sources[controls.index].joined) {
      throw new UserError(
        controls
          ? `the source "${name}" is one of the project's own`
          : `${spec.base} has no source "${name}"`,
        'Only a source that was added as the project played can be removed.',
      );
    }
    const { index, config, transport } = controls;
    const seat = index - (report.sources.length - spec.seats.length);
    const fade = (blocksIn(spec.format.smoothing, clock.sampleRate) + 1) * BLOCK_FRAMES;
    this.freeAt.set(seat, nextEdge(Math.max(clock.now, asked)) + fade);
    if (!fitsEmptySeat(config)) {
      // The new build must not take over while the file has still to be heard.
      if (asked > clock.now) await sleep((1000 * (asked - clock.now)) / clock.sampleRate);
      const recipe = withoutMessages(project.recipe, (_, patch) =>
        patch.startsWith(`${sourceId(config.name)}/`),
      );
      return project.rebuild(withSeats(recipe, spec.seats.length, seat));
    }
    transport.end();
    const offers = new Offers(points.context);
    for (const { key } of offers.ofSource(controls))
      Reflect.deleteProperty(build.configured.strips, key);
    for (const { key } of offers.ofOwnParameters(controls))
      Reflect.deleteProperty(build.configured.patches, key);
    for (const chain of project.chains) chain.vacate(config.name);
    points.sources.delete(config.name);
    this.update(build, seat, index, undefined, null);
    this.hooks.projectChanged.call(project.info());
  }

  /** Has the project know what now sits on a seat of its chain. */
  private update(
    build: Build,
    seat: number,
    index: number,
    source: SourceSpec | undefined,
    description: SourceDescription | null,
  ): Build {
    const { project } = this;
    const spec = { ...build.spec, seats: build.spec.seats.with(seat, source) };
    const report = {
      ...build.report,
      sources: build.report.sources.with(index, describeSeat(index, source)),
    };
    const prefix = `${spec.base}/source/${index + 1}/`;
    Object.assign(build.points.context, { spec, report });
    this.store.remove(
      (point) => point.startsWith(prefix),
      (point) => !point.startsWith(prefix),
    );
    project.chains = [...project.chains];
    project.recipe = withSeats(project.recipe, seat + 1, seat, description);
    return (project.build = {
      ...build,
      spec,
      report,
      info: { ...build.info, sources: sourceInfos(report) },
    });
  }
}
