import type { PointState } from '../control/point.js';
import { splitInsertPath } from '../control/project-inserts.js';
import type { Roster } from '../control/project-points.js';
import { insertsOf, ownPannerId, ownPannersOf, stagesOf } from '../graph/slots.js';
import type { Frames } from '../sdk/index.js';
import type { ProjectConfig } from '../show/model.js';
import type { Build } from './build.js';
import type { Recipe } from './recipe.js';

/** What a project takes along from one build to the next, and to the next run. Plain data. */
export interface Carry {
  readonly epoch: Frames;
  readonly sourceNames: readonly string[];
  /** By node id, the patch's name. */
  readonly patches: Readonly<Record<string, string>>;
  /** By the path that an insert had, its node id. */
  readonly inserts?: Readonly<Record<string, string>>;
  /** By node id, the config's lines. A swap or a message stands only while they do. */
  readonly lines: Readonly<Record<string, string>>;
  /** What the files said, so that a value can be told from one that they now say. */
  readonly configured: Readonly<Record<string, string>>;
  readonly states: readonly (readonly [string, PointState])[];
  readonly shelf?: readonly Shelved[];
}

/** A part of a project's state that its files took away. Plain data. */
export interface Shelved {
  /** Only the states, values and lines that were lost. */
  readonly carry: Omit<Carry, 'shelf'>;
  /** What the patches of those lines had been told. */
  readonly recipe: Recipe;
  /** Its points stayed, and were written over. It comes back only with the values that it had. */
  readonly overwritten: boolean;
  readonly until: Frames;
}

/** By node id, what the files say of a patch, in a form that can be compared with a later reading. */
export function patchLines(config: ProjectConfig): Record<string, string> {
  return Object.fromEntries(
    [...stagesOf(config), ...ownPannersOf(config.sources), ...insertsOf(config)].map(
      ({ id, patch }) => {
        const layout = id === 'panner' && config.rig.panner?.layout?.value;
        return [
          id,
          JSON.stringify([
            patch.name,
            patch.args,
            patch.messages.map(({ value }) => value),
            layout,
          ]),
        ];
      },
    ),
  );
}

export function carryOf(
  { points, report, config }: Build,
  states: Carry['states'],
): Omit<Carry, 'configured'> {
  return {
    epoch: points.context.epoch,
    sourceNames: report.sources.map(({ name }) => name),
    patches: Object.fromEntries(report.patches.map(({ id, name }) => [id, name])),
    inserts: Object.fromEntries(points.inserts.map(({ path, slot }) => [path, slot.id])),
    lines: patchLines(config),
    states,
  };
}

/** Gives the path that a point now has, if it still has one. Sources and inserts are followed by id. */
export function pathMover(
  carry: Omit<Carry, 'configured'>,
  points: Omit<Roster, 'kept'>,
): (path: string) => string | undefined {
  const { spec, report } = points;
  const patches = new Map(report.patches.map((patch) => [patch.id, patch]));
  const inserts = new Map(points.inserts.map(({ path, slot }) => [slot.id, path]));
  const stillHas = (node: string, id: string): boolean => {
    const now = patches.get(node);
    return (
      now !== undefined && now.name === carry.patches[node] && Object.hasOwn(now.parameters, id)
    );
  };
  const moved = (path: string): string | false | undefined => {
    const insert = splitInsertPath(path);
    if (insert) {
      const { owner, which, leaf } = insert;
      const node = carry.inserts?.[`${owner}/insert/${which}`] ?? '';
      return (
        inserts.has(node) &&
        (leaf === 'bypass' || stillHas(node, leaf)) &&
        `${inserts.get(node)}/${leaf}`
      );
    }
    const [, kind, which, leaf] = /^(source|mix)\/([^/]+)\/(.*)/s.exec(path) ?? [];
    if (kind === 'mix') return points.mixes.has(which) && path;
    if (kind === 'source') {
      const source = points.sources.get(carry.sourceNames[Number(which) - 1]);
      const [, part, id] = /^(send|param)\/(.*)/s.exec(leaf) ?? [];
      const own = ownPannerId(source?.name ?? '');
      const panner = patches.has(own) || own in carry.patches ? own : 'panner';
      const stays =
        part === 'send'
          ? points.mixes.has(id.split('/')[0])
          : part !== 'param' || stillHas(panner, id);
      return source && stays && `source/${source.index + 1}/${leaf}`;
    }
    const [stage, id] = path.split('/param/') as [string, string?];
    return (id === undefined || stillHas(stage, id)) && path;
  };
  return (path) => {
    const now = moved(path.slice(spec.base.length + 1));
    return now ? `${spec.base}/${now}` : undefined;
  };
}

/** The states that still have a point, at their new paths. */
export function carriedStates(
  carry: Omit<Carry, 'configured'>,
  points: Omit<Roster, 'kept'>,
): [string, PointState][] {
  const moved = pathMover(carry, points);
  return carry.states.flatMap(([path, state]): [string, PointState][] => {
    const now = moved(path);
    return now ? [[now, state]] : [];
  });
}
