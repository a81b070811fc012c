import { formatAtoms, type PatchRequest, type StageName } from '../sdk/index.js';
import type {
  InsertConfig,
  MixConfig,
  ParameterConfig,
  PatchConfig,
  ProjectConfig,
  SourceConfig,
} from '../show/model.js';

/** A place where the files put a patch. Its id is that of its node, and outlasts the build. */
export interface Slot {
  readonly id: string;
  readonly patch: PatchConfig;
  readonly parameters: readonly ParameterConfig[];
  /** Set for the panner and the transforms. */
  readonly stage?: StageName;
}

export interface InsertSlot extends Slot, InsertConfig {
  /** `source/<name>`, `mix/<name>`, `panner`, `aux` or `project`. */
  readonly owner: string;
  /** From 1. */
  readonly place: number;
}

export const sourceId = (name: string): string => `source/${name}`;
export const mixId = (name: string): string => `mix/${name}`;
export const ownPannerId = (source: string): string => `${sourceId(source)}/panner`;
export const isOwnPanner = (id: string): boolean => /^source\/[^/]+\/panner$/.test(id);
/** `aux` counts from 0. */
export const auxStripId = (aux: number): string => `aux/${aux + 1}/strip`;
export const isAuxStrip = (id: string): boolean => /^aux\/\d+\/strip$/.test(id);

export function lineOf({ name, args }: Pick<PatchRequest, 'name' | 'args'>): string {
  return formatAtoms([name, ...args]);
}

/** An insert goes by its name, or else by its line, so that adding one before it changes no id. */
export function insertSlots(owner: string, inserts: readonly InsertConfig[] = []): InsertSlot[] {
  if (inserts.length === 0) return [];
  const counts = new Map<string, number>();
  return inserts.map((insert, i) => {
    const key = insert.name ?? lineOf(insert.patch);
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    return {
      ...insert,
      id: `${owner}/insert/${key}${count > 1 ? `#${count}` : ''}`,
      owner,
      place: i + 1,
    };
  });
}

type Routing = Pick<ProjectConfig, 'rig' | 'mixes'> & { readonly sources: readonly MixConfig[] };

export function insertsOf({ rig, sources, mixes }: Routing): InsertSlot[] {
  return [
    ...sources
      .filter(({ inserts }) => inserts.length > 0)
      .flatMap(({ name, inserts }) => insertSlots(sourceId(name), inserts)),
    ...mixes.flatMap(({ name, inserts }) => insertSlots(mixId(name), inserts)),
    ...(['project', 'panner', 'aux'] as const).flatMap((path) =>
      insertSlots(path, rig[path]?.inserts),
    ),
  ];
}

/** Of the sources that name a panner of their own. */
export function ownPannersOf(sources: readonly (SourceConfig | undefined)[]): Slot[] {
  return sources.flatMap((source) =>
    source?.panner
      ? { id: ownPannerId(source.name), patch: source.panner, parameters: source.parameters }
      : [],
  );
}

export function stagesOf({ rig, parameters }: Pick<ProjectConfig, 'rig' | 'parameters'>): Slot[] {
  const patches: [StageName, PatchConfig | undefined][] = [
    ['panner', rig.panner?.patch],
    ['panner/transform', rig.panner?.transform?.patch],
    ['aux/transform', rig.aux?.transform?.patch],
  ];
  return patches.flatMap(([stage, patch]) =>
    patch
      ? { id: stage, stage, patch, parameters: parameters.filter((one) => one.stage === stage) }
      : [],
  );
}
