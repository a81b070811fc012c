import { importFile, originOfThrow } from '../kernel/import-file.js';
import { LIMITS, toProblem, type Atom } from '../sdk/index.js';
import {
  describeSeat,
  describeSource,
  SCRIPT,
  sourceSpecs,
  type ChainReport,
  type ChainSpec,
} from './chain-spec.js';
import { channelsInto, compile, type Graph } from './compile.js';
import { instancesOf } from './instantiate.js';
import { PatchBuilder, type BuildServices, type BuiltPatch } from './patch-builder.js';
import { Script } from './script.js';

export interface BuiltChain {
  readonly spec: ChainSpec;
  readonly report: ChainReport;
  readonly graph: Graph;
  readonly patches: readonly BuiltPatch[];
  readonly script?: Script;
}

export interface ChainServices extends BuildServices {
  /** Carries a script's message to the host. */
  send(address: string, args: readonly Atom[]): void;
}

export function disposeChain({ patches }: Pick<BuiltChain, 'patches'>): void {
  for (const { built } of patches) for (const instance of instancesOf(built)) instance.dispose?.();
}

/** The script adds its own sources to `names`. */
async function runScript(
  spec: ChainSpec,
  file: string,
  names: string[],
  builder: PatchBuilder,
  services: ChainServices,
): Promise<Script> {
  const { rig, format } = spec;
  const files = builder.files();
  const origin = { file: files.label(file) };
  const script = new Script({
    sampleRate: format.sampleRate,
    log: builder.logFor(origin),
    files,
    channels: {
      input: format.inputs,
      out: channelsInto(rig.project),
      aux: channelsInto(rig.aux),
      panner: rig.panner ? 1 : 0,
    },
    names,
    send: services.send,
  });
  services.starting?.(SCRIPT);
  try {
    await script.setUp((await importFile(file, 0)).default);
  } catch (error) {
    builder.problems.errors.push(toProblem(error, { ...originOfThrow(error, file), ...origin }));
  }
  return script;
}

/**
 * Runs a project's script, instantiates its patches and checks the channel counts along every
 * path. Throws one error that holds everything wrong. It runs in the thread that will render.
 */
export async function buildChain(spec: ChainSpec, services: ChainServices): Promise<BuiltChain> {
  const builder = new PatchBuilder(spec, services);
  const { problems, patches } = builder;
  const names = spec.sources.map(({ name }) => name);
  const script = spec.script
    ? await runScript(spec, spec.script, names, builder, services)
    : undefined;
  const sources = [
    ...names.map((name, s) => describeSource(s, name, spec.sources.at(s))),
    ...spec.seats.map((seat, s) => describeSeat(names.length + s, seat)),
  ];
  if (sources.findLastIndex(({ vacant }) => !vacant) >= LIMITS.sources)
    problems.error(`a project has at most ${LIMITS.sources} sources`);
  const { graph, paths } = await compile(spec, builder, sourceSpecs(spec, sources.length));
  builder.finished = true;
  if (problems.errors.length > 0) disposeChain({ patches });
  problems.throwIfAny();
  const panner = patches.find(({ id }) => id === 'panner');
  const home = panner && instancesOf(panner.built)[0].home;
  const report: ChainReport = {
    ...paths,
    patches: patches.map((patch) => patch.report),
    order: graph.nodes.flatMap(({ id, kind }) => (kind === 'patch' ? id : [])),
    sources,
    auxOutputs: channelsInto(spec.rig.aux),
    latency: graph.latency,
    home: home && { azimuth: home.azimuth, elevation: home.elevation, distance: home.distance },
    scriptAddresses: script && [...script.handlers.keys()],
    files: [...builder.filesRead],
    warnings: problems.warnings,
  };
  return { spec, report, graph, patches, script };
}
