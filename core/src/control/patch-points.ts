import { Group, StripLane } from '../engine/commands.js';
import { METER_LENGTH } from '../engine/meters.js';
import type { PatchReport } from '../graph/chain-spec.js';
import { metersOf } from '../graph/patch-meters.js';
import { boolean, didYouMean, float, UserError, type Modulator } from '../sdk/index.js';
import { toNumber } from '../sdk/parameter-values.js';
import type { Point } from './point.js';
import { bankIn, routesIn, type ProjectContext } from './project-context.js';
import { lanePoint } from './strip-points.js';

// The points that follow from a patch's declaration.

const laneOf = ({ parameters }: PatchReport, id: string): number =>
  Object.keys(parameters).indexOf(id);

export function parameterPoint(
  project: ProjectContext,
  patch: PatchReport,
  id: string,
): Point | undefined {
  if (!Object.hasOwn(patch.parameters, id)) return undefined;
  const declaration = patch.parameters[id];
  if (declaration.rebuild)
    return { declaration, write: (value) => project.rebuildWith(patch.id, id, value) };
  const routes = routesIn(project, (chain) => {
    const found = chain.patch(patch);
    const lane = found ? laneOf(found.report, id) : -1;
    return found && lane >= 0 ? { group: Group.patches + found.index, bank: 0, lane } : undefined;
  });
  return { declaration, routes };
}

function meterPoint(project: ProjectContext, patch: PatchReport, name: string): Point | undefined {
  const { patches } = project.report;
  const meters = metersOf(patches);
  const at = meters.findIndex((one) => patches[one.patch] === patch && one.output.name === name);
  if (at < 0) return undefined;
  const { min, max, unit } = meters[at].output;
  const read = (): number => project.telemetry()?.patchMeters[at * METER_LENGTH] ?? min;
  return { declaration: { ...float({ min, max, default: min, unit }), read } };
}

/** A parameter or a meter. */
export function patchPoint(
  project: ProjectContext,
  patch: PatchReport,
  leaf: string,
): Point | undefined {
  return parameterPoint(project, patch, leaf) ?? meterPoint(project, patch, leaf);
}

export function insertPoint(
  project: ProjectContext,
  patch: PatchReport,
  leaf: string,
): Point | undefined {
  if (leaf !== 'bypass') return patchPoint(project, patch, leaf);
  return lanePoint(
    bankIn(project, Group.bypasses, (chain) => chain.patch(patch)?.index),
    StripLane.mute,
    boolean(),
  );
}

/** A source's own value for a parameter of the panner. Until it is set, it is the panner's. */
export function sourceParameterPoint(
  project: ProjectContext,
  source: string,
  id: string,
  path: string,
): Point | undefined {
  const { store, report, spec } = project;
  const panner = report.patches.find((patch) => patch.id === 'panner');
  if (!panner || !Object.hasOwn(panner.parameters, id) || !panner.parameters[id].perSource)
    return undefined;
  const declaration = panner.parameters[id];
  const common = (): ReturnType<typeof store.get> => store.get(`${spec.base}/panner/param/${id}`);
  return {
    declaration,
    unset: NaN,
    derive: () => (store.stateOf(path) ? undefined : common()),
    prepare: () => store.stateOf(path) ?? store.seed(path, toNumber(declaration, common(), id)),
    routes: routesIn(project, (chain) => {
      const [found, bank] = [chain.patch(panner), chain.places.get(source)];
      const lane = found ? laneOf(found.report, id) : -1;
      return bank !== undefined && lane >= 0
        ? { group: Group.sourceParameters, bank, lane }
        : undefined;
    }),
  };
}

/** Throws for a follower of an output that the patches do not have. */
export function checkFollower(patches: readonly PatchReport[], value: unknown): void {
  const modulator = value as Modulator | undefined;
  if (modulator?.kind !== 'follow') return;
  const names =
    patches.find(({ id }) => id === modulator.stage)?.modulationOutputs.map(({ name }) => name) ??
    [];
  if (names.includes(modulator.output)) return;
  throw new UserError(
    `the ${modulator.stage} has no modulation output "${modulator.output}"`,
    names.length > 0
      ? `${didYouMean(modulator.output, names)}It has: ${names.join(', ')}.`
      : 'It has none.',
  );
}
