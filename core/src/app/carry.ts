import type { ProjectConfig } from '../show/model.js';
import { Problems } from '../sdk/problems.js';
import type { PointState } from '../control/point.js';
import type { ProjectContext } from '../control/project-context.js';
import type { ProjectPoints } from '../control/project-points.js';
import type { ChainReport } from '../graph/chain-spec.js';
import { didYouMean, UserError, type Frames, type Modulator, type Origin } from '../sdk/index.js';
import { findParameter } from '../graph/parameter-set.js';

/** What a project takes along from one build to the next, and to the next run. Plain data. */
export interface Carry {
  readonly epoch: Frames;
  readonly sourceNames: readonly string[];
  /** By stage. */
  readonly patches: Readonly<Record<string, string>>;
  /** By stage, the config's lines. A swap or a message stands only while they do. */
  readonly lines: Readonly<Record<string, string>>;
  /** What the files said, so that a value can be told from one that they now say. */
  readonly configured: Readonly<Record<string, string>>;
  readonly states: readonly (readonly [string, PointState])[];
}

/** The states that still have a point, at their new paths. Sources are followed by name. */
export function carriedStates(
  { sourceNames, patches, states }: Carry,
  base: string,
  report: ChainReport,
): [string, PointState][] {
  const numbers = new Map(report.sources.map(({ name, number }) => [name, number]));
  return states.flatMap(([path, state]): [string, PointState][] => {
    const rest = path.slice(base.length + 1);
    const [, old, leaf] = /^source\/(\d+)\/(.*)/.exec(rest) ?? [];
    if (old) {
      const number = numbers.get(sourceNames[Number(old) - 1]);
      return number ? [[`${base}/source/${number}/${leaf}`, state]] : [];
    }
    const [stage, id] = rest.split('/param/') as [string, string?];
    const now = report.stages.find((one) => one.stage === stage);
    return id === undefined || (now?.name === patches[stage] && Object.hasOwn(now.parameters, id))
      ? [[path, state]]
      : [];
  });
}

export function checkFollower(report: ChainReport, value: unknown): void {
  const modulator = value as Modulator | undefined;
  if (modulator?.kind !== 'follow') return;
  const names =
    report.stages
      .find(({ stage }) => stage === modulator.stage)
      ?.modulationOutputs.map(({ name }) => name) ?? [];
  if (names.includes(modulator.output)) return;
  throw new UserError(
    `the ${modulator.stage} has no modulation output "${modulator.output}"`,
    names.length > 0
      ? `${didYouMean(modulator.output, names)}It has: ${names.join(', ')}.`
      : 'It has none.',
  );
}

/** Checks what project.yaml says against the patches as they turned out. */
export function checkModulators(
  config: ProjectConfig,
  report: ChainReport,
  isConfigured: (stage: string) => boolean,
): void {
  const problems = new Problems();
  const follow = (value: unknown, origin?: Origin): unknown =>
    problems.attempt(origin, () => checkFollower(report, value));
  for (const { values, coord, origin } of config.sources)
    [...Object.values(values), coord].forEach((value) => follow(value, origin));
  for (const { values } of report.stages) Object.values(values).forEach((value) => follow(value));
  for (const { stage, id, value, origin } of config.parameters) {
    const patch = report.stages.find((one) => one.stage === stage);
    if (typeof value !== 'object' || !patch || !isConfigured(stage)) continue;
    const parameter = patch.parameters[findParameter(patch.parameters, id) ?? ''] as
      (typeof patch.parameters)[string] | undefined;
    const ids = Object.keys(patch.parameters);
    if (!parameter)
      problems.error(
        `${patch.name} has no parameter "${id}"`,
        `${didYouMean(id, ids)}It has: ${ids.join(', ') || 'none'}.`,
        origin,
      );
    else if (parameter.type !== 'float' || parameter.rebuild)
      problems.error(`${id} cannot be modulated`, 'Give it a constant value.', origin);
    follow(value, origin);
  }
  problems.throwIfAny();
}

/**
 * Writes the values that the files give, except those that they gave last time too: there, whatever
 * was set since stands. Returns the new `Carry.configured`.
 */
export function applyConfigured(
  points: ProjectPoints,
  config: ProjectConfig,
  before: Carry['configured'],
): Record<string, string> {
  const { store, spec, report, epoch }: ProjectContext = points.context;
  const configured: Record<string, string> = {};
  const offer = (key: string, value: unknown, apply: (isNew: boolean) => void): void => {
    configured[key] =
      JSON.stringify(value, (_, one: unknown) => (one === -Infinity ? '-inf' : one)) ?? '';
    if (before[key] !== configured[key]) apply(before[key] === undefined);
  };
  const write = (path: string, value: number | boolean | Modulator | undefined): void => {
    if (value === undefined) store.reset(path);
    else if (typeof value === 'object') store.modulate(path, value, epoch);
    else store.set(path, value);
  };
  const offerPoint = (key: string, path: string, value: Parameters<typeof write>[1]): void =>
    offer(key, value, (isNew) => (isNew && value === undefined ? undefined : write(path, value)));

  offerPoint('volume', `${spec.base}/volume`, spec.rig.volume);
  offerPoint('mute', `${spec.base}/mute`, config.entry.mute || undefined);
  report.sources.forEach(({ name }, s) => {
    const { prefix, position, transport } = points.sources[s];
    const source = spec.sources.at(s);
    const { gain, spread, ...place } = source?.values ?? {};
    offer(`${name} sound`, [source?.sound, source?.autoplay], () => transport.begin());
    offerPoint(`${name} gain`, `${prefix}gain`, gain);
    offerPoint(`${name} spread`, `${prefix}spread`, spread);
    offerPoint(`${name} mute`, `${prefix}mute`, source?.mute || undefined);
    offer(`${name} place`, [place, source?.coord], (isNew) => {
      if (!isNew) position.forget();
      // Cartesian keys that are left out are 0, not those of the front.
      const cartesian = (place.x ?? place.y ?? place.z) !== undefined;
      const given = Object.entries(place).filter(([, value]) => value !== undefined);
      const defaults = cartesian
        ? { x: 0, y: 0, z: 0 }
        : given.length > 0
          ? { azimuth: 0, elevation: 0, distance: 1 }
          : {};
      if (given.length > 0) position.begin(cartesian);
      for (const [axis, value] of Object.entries({ ...defaults, ...Object.fromEntries(given) }))
        write(prefix + axis, value);
      if (source?.coord) position.setCoord(source.coord);
    });
  });
  for (const { stage, name, parameters, values } of report.stages) {
    for (const [id, parameter] of Object.entries(parameters)) {
      const path = `${spec.base}/${stage}/param/${id}`;
      const modulated = config.parameters.find(
        (one) =>
          one.stage === stage &&
          typeof one.value === 'object' &&
          findParameter(parameters, one.id) === id,
      );
      const value =
        parameter.type === 'float' && !parameter.rebuild && typeof modulated?.value === 'object'
          ? modulated.value
          : values[id];
      offer(`${stage}/${name}/${id}`, value, () =>
        typeof value === 'number' ? store.put(path, { value }) : write(path, value),
      );
    }
  }
  return configured;
}
