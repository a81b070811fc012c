import type { PathConfig } from '../show/model.js';
import { Problems } from '../sdk/problems.js';
import { createShowFiles } from '../show/show-files.js';
import type { ChainReport, ChainSpec, StageReport } from './chain-spec.js';
import { Script } from '../engine/script.js';
import { isUserError, toProblem, UserError } from '../sdk/index.js';
import type {
  Atom,
  Layout,
  Logger,
  Origin,
  Problem,
  ShowFiles,
  SourceInfo,
  StageName,
} from '../sdk/index.js';
import { checkCount, resolveChannels, widthOf } from './channels.js';
import {
  createHostContainer,
  createProjectContainer,
  registerPlugin,
  resolveFactory,
  type Container,
} from '../kernel/container.js';
import { importFile, originOfThrow } from '../kernel/import-file.js';
import { importPlugin } from '../kernel/import-plugin.js';
import {
  instancesOf,
  instantiate,
  type InstanceRequest,
  type Instantiated,
} from './instantiate.js';
import { describePatch } from '../kernel/registry.js';

export interface BuiltChain {
  readonly spec: ChainSpec;
  readonly report: ChainReport;
  readonly stages: Readonly<Partial<Record<StageName, Instantiated>>>;
  readonly script?: Script;
}

export interface BuildServices {
  /** For what plugins log after the build, and their notes during it. */
  readonly log: Logger;
  /** Carries a script's message to the host. */
  send(address: string, args: readonly Atom[]): void;
  /** Told which code is about to run, in case it never returns. */
  starting?(part: StageName | 'script'): void;
}

export function disposeChain({ stages }: Pick<BuiltChain, 'stages'>): void {
  for (const stage of Object.values(stages))
    for (const instance of instancesOf(stage)) instance.dispose?.();
}

class ChainBuilder {
  readonly problems = new Problems();
  readonly stages: Partial<Record<StageName, Instantiated>> = {};
  readonly reports: StageReport[] = [];
  private readonly host: Container;
  private readonly project: Container;
  private readonly files: ShowFiles;
  /** Once it is set, messages may come from the network, and warnings go straight to the log. */
  finished = false;

  constructor(
    private readonly spec: ChainSpec,
    private readonly services: BuildServices,
  ) {
    this.files = createShowFiles(spec.scope);
    this.host = createHostContainer(spec.format.sampleRate);
    this.project = createProjectContainer(this.host, {
      log: services.log,
      files: this.files,
      layout: spec.layout,
    });
  }

  async script(
    names: string[],
    channels: Record<'input' | 'out' | 'aux' | 'panner', number>,
  ): Promise<Script | undefined> {
    const { script: file, format } = this.spec;
    if (!file) return undefined;
    const origin = { file: this.files.label(file) };
    const { send } = this.services;
    const script = new Script({
      sampleRate: format.sampleRate,
      log: this.logFor(origin),
      files: this.files,
      channels,
      names,
      send,
    });
    this.services.starting?.('script');
    try {
      await script.setUp((await importFile(file, 0)).default);
    } catch (error) {
      const line = originOfThrow(error, file);
      this.problems.errors.push(toProblem(error, { ...line, ...origin }));
    }
    return script;
  }

  async stage(
    name: StageName,
    request: Pick<InstanceRequest, 'inputs' | 'outputs' | 'sources'>,
    layout?: Layout,
  ): Promise<Instantiated | undefined> {
    const stage = this.spec.stages[name];
    if (!stage) return undefined;
    const { patch, plugin } = stage;
    const confined = createShowFiles({ ...this.spec.scope, confined: true });
    const filesFor = (file: string): ShowFiles =>
      (stage.confined || this.finished) && !stage.trusted.includes(file) ? confined : this.files;
    const files: ShowFiles = {
      label: this.files.label,
      resolve: (file) => filesFor(file).resolve(file),
      readText: (file) => filesFor(file).readText(file),
      readYaml: (file) => filesFor(file).readYaml(file),
    };
    this.services.starting?.(name);
    try {
      registerPlugin(this.host, await importPlugin(plugin));
      const services = {
        files,
        log: this.logFor(patch.origin),
        ...(layout && { layout, hasLayout: true }),
      };
      const role = name === 'panner' ? 'panner' : 'transform';
      const built = await instantiate(this.project, { ...request, patch, role, services });
      this.stages[name] = built;
      this.reports.push(this.describe(name, built, request.inputs));
      return built;
    } catch (error) {
      if (isUserError(error)) return this.problems.catch(error, patch.origin);
      const thrownAt = originOfThrow(error, plugin.location);
      const where = thrownAt
        ? `It threw at ${this.files.label(thrownAt.file)}:${thrownAt.line}.`
        : undefined;
      this.problems.error(
        `${patch.name} (${plugin.name}) failed to start: ${toProblem(error).message}`,
        where,
        patch.origin,
      );
      return undefined;
    }
  }

  /** Builds a path's transform, if it has one, and says where the path's channels end up. */
  async finishPath(
    name: StageName,
    config: PathConfig,
    arriving: Pick<Instantiated, 'outputs' | 'layout'>,
  ): Promise<{ channels: number[]; layout?: Layout }> {
    const { transform } = config;
    let last = arriving;
    if (transform) {
      const outputs = transform.numOutputs?.value ?? config.outputChannels?.value.length;
      const built = await this.stage(name, { inputs: widthOf(arriving), outputs }, arriving.layout);
      if (!built) return { channels: [] };
      checkCount(transform.patch.name, built, transform.numOutputs, this.problems);
      // A transform that keeps the channel count is taken to keep the speakers.
      last =
        !built.layout && built.outputs === widthOf(arriving) && built.outputs > 2
          ? arriving
          : built;
    }
    return {
      channels: resolveChannels(config, last, this.spec.format.outputs, this.problems),
      layout: last.layout,
    };
  }

  private logFor(origin: Origin): Logger {
    const { log } = this.services;
    const located = (problem: string | Problem): Problem =>
      typeof problem === 'string'
        ? { message: problem, origin }
        : { ...problem, origin: problem.origin ?? origin };
    const once = (list: Problem[], problem: Problem): void => {
      // A signal panner's instances all say the same.
      if (!list.some(({ message }) => message === problem.message)) list.push(problem);
    };
    return {
      info: (message) => log.info(message),
      warn: (problem) =>
        this.finished ? log.warn(located(problem)) : once(this.problems.warnings, located(problem)),
      error: (problem) =>
        this.finished ? log.error(located(problem)) : once(this.problems.errors, located(problem)),
    };
  }

  private describe(stage: StageName, built: Instantiated, inputs: number): StageReport {
    const spec = this.spec.stages[stage];
    const factory = spec && resolveFactory(this.project, spec.patch.name);
    if (!factory) throw new UserError(`the ${stage} has no patch`);
    const { ids, numbers, declared } = built.parameters;
    const [instance] = instancesOf(built);
    return {
      ...describePatch(spec.patch.name, factory, spec.plugin),
      stage,
      args: spec.patch.args,
      parameters: declared,
      inputs,
      outputs: widthOf(built),
      layout: built.layout,
      drawing: instance.drawing,
      values: Object.fromEntries(ids.map((id, i) => [id, built.modulators[id] ?? numbers[i]])),
      modulationOutputs: ('modulationOutputs' in instance && instance.modulationOutputs) || [],
    };
  }
}

/**
 * Runs a project's script, instantiates its patches and checks the channel counts along every
 * path. Throws one error that holds everything wrong. It runs in the thread that will render.
 */
export async function buildChain(spec: ChainSpec, services: BuildServices): Promise<BuiltChain> {
  const { rig, format } = spec;
  const builder = new ChainBuilder(spec, services);
  const { problems, stages } = builder;
  const countOf = (path?: PathConfig): number =>
    path?.numOutputs?.value ?? path?.outputChannels?.value.length ?? 0;
  const [outs, auxOutputs] = [countOf(rig.project), countOf(rig.aux)];

  const names = spec.sources.map(({ name }) => name);
  const script = await builder.script(names, {
    input: format.inputs,
    out: outs,
    aux: auxOutputs,
    panner: rig.panner ? 1 : 0,
  });
  const sources = names.map((name, s): SourceInfo => {
    const source = spec.sources.at(s);
    const panned = source?.to.some(({ bus }) => bus === 'panner') ?? true;
    const loop = source?.sound.kind === 'file' && source.sound.loop;
    return { number: s + 1, name, kind: source?.sound.kind ?? 'script', panned, loop };
  });

  let pannerPath: { channels: number[]; layout?: Layout } = { channels: [] };
  if (rig.panner) {
    const outputs =
      rig.panner.numOutputs?.value ??
      (rig.panner.transform ? undefined : rig.panner.outputChannels?.value.length);
    const panner = await builder.stage('panner', {
      inputs: 1,
      outputs,
      sources: sources.filter(({ panned }) => panned).length,
    });
    if (panner) {
      checkCount(
        spec.stages.panner?.patch.name ?? 'the panner',
        panner,
        rig.panner.numOutputs,
        problems,
      );
      pannerPath = await builder.finishPath('panner/transform', rig.panner, panner);
    }
    if (rig.panner.crossover && pannerPath.layout?.subwoofers.length === 0) {
      problems.warn(
        'the crossover does nothing, because the layout has no subwoofer',
        'Give a speaker `role: subwoofer`.',
        rig.panner.crossover.origin,
      );
    }
  }
  const auxPath =
    rig.aux && auxOutputs > 0
      ? await builder.finishPath('aux/transform', rig.aux, { outputs: auxOutputs })
      : undefined;
  const outChannels =
    outs > 0 ? resolveChannels(rig.project, { outputs: outs }, format.outputs, problems) : [];

  builder.finished = true;
  if (problems.errors.length > 0) disposeChain({ stages });
  problems.throwIfAny();
  const home = stages.panner && instancesOf(stages.panner)[0].home;
  const report: ChainReport = {
    stages: builder.reports,
    sources,
    outChannels,
    pannerChannels: pannerPath.channels,
    auxChannels: auxPath?.channels ?? [],
    auxOutputs,
    layout: pannerPath.layout,
    home: home && { azimuth: home.azimuth, elevation: home.elevation, distance: home.distance },
    scriptAddresses: script && [...script.handlers.keys()],
    warnings: problems.warnings,
  };
  return { spec, report, stages, script };
}
