import { checkFollower } from '../control/patch-points.js';
import { placeInserts } from '../control/project-inserts.js';
import type { ChainReport, ChainSpec, PatchReport } from '../graph/chain-spec.js';
import { ownPannersOf, stagesOf } from '../graph/slots.js';
import { didYouMean, type Origin, type Parameter } from '../sdk/index.js';
import { findParameter, toNumber } from '../sdk/parameter-values.js';
import type { Problems } from '../sdk/problems.js';
import { eachInSlices, giveWay } from '../sdk/slices.js';
import type { ParameterConfig, ProjectConfig, SourceConfig } from '../show/model.js';

// Checks what project.yaml says against the patches as they turned out.

function declarationOf({ parameters }: PatchReport, word: string): Parameter | undefined {
  const id = findParameter(parameters, word);
  return id === undefined ? undefined : parameters[id];
}

function checkModulated(
  parameter: Parameter,
  { id, origin }: ParameterConfig,
  problems: Problems,
): void {
  if (parameter.type !== 'float' || parameter.rebuild)
    problems.error(`${id} cannot be modulated`, 'Give it a constant value.', origin);
}

/** `swapped`: the panner is not the config's, so what the files say of that one does not count. */
export function checkSourceValues(
  source: SourceConfig,
  { patches }: ChainReport,
  swapped: boolean,
  problems: Problems,
): void {
  const { values, coord, width, sends, parameters, origin } = source;
  const panner = patches.find(({ id }) => id === 'panner');
  for (const value of [
    ...Object.values(values),
    coord,
    width,
    ...sends.flatMap(({ level, distance }) => [level, distance]),
    ...parameters.map((one) => one.value),
  ])
    if (typeof value === 'object') problems.attempt(origin, () => checkFollower(patches, value));
  for (const given of swapped || source.panner ? [] : parameters) {
    const { id, value } = given;
    const parameter = panner && declarationOf(panner, id);
    if (!parameter?.perSource) {
      // No error, since changing the `patch` line alone must work.
      const ids = Object.entries(panner?.parameters ?? {}).flatMap(([one, { perSource }]) =>
        perSource ? one : [],
      );
      const fix = `${didYouMean(id, ids)}It has: ${ids.join(', ') || 'none'}.`;
      problems.warn(
        `${panner?.name ?? 'the project'} has no parameter "${id}" for each source`,
        fix,
        given.origin,
      );
    } else if (typeof value === 'object') checkModulated(parameter, given, problems);
    else problems.attempt(given.origin, () => toNumber(parameter, value, id));
  }
}

export async function checkValues(
  config: ProjectConfig,
  spec: ChainSpec,
  report: ChainReport,
  swapped: boolean,
  problems: Problems,
): Promise<void> {
  const { patches } = report;
  const follow = (value: unknown, origin?: Origin): unknown =>
    problems.attempt(origin, () => checkFollower(patches, value));
  await eachInSlices(
    [...spec.sources, ...spec.seats],
    (source) => source && checkSourceValues(source, report, swapped, problems),
  );
  await giveWay();
  for (const { values, origin } of spec.mixes)
    Object.values(values).forEach((value) => follow(value, origin));
  for (const { values } of patches) Object.values(values).forEach((value) => follow(value));
  const slots = [...stagesOf(config), ...ownPannersOf([...spec.sources, ...spec.seats])];
  const stages = slots.map((slot) => ({
    slot,
    patch: patches.find(({ id }) => id === slot.id),
  }));
  for (const { slot, patch } of [...stages, ...placeInserts(spec, report)]) {
    if (!patch || (swapped && slot.id === 'panner')) continue;
    // Constants went to the patch as messages, and were checked there.
    for (const given of slot.parameters.filter(({ value }) => typeof value === 'object')) {
      const [parameter, ids] = [declarationOf(patch, given.id), Object.keys(patch.parameters)];
      const fix = `${didYouMean(given.id, ids)}It has: ${ids.join(', ') || 'none'}.`;
      if (parameter) checkModulated(parameter, given, problems);
      else problems.error(`${patch.name} has no parameter "${given.id}"`, fix, given.origin);
      follow(given.value, given.origin);
    }
  }
}
