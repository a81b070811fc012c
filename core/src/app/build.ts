import type { ProjectPoints } from '../control/project-points.js';
import type { ChainReport, ChainSpec, PatchReport } from '../graph/chain-spec.js';
import type { InsertInfo, ProjectInfo, SourceInfo, StageInfo } from '../sdk/index.js';
import type { ProjectConfig } from '../show/model.js';
import { STAGES } from '../show/modulator.js';

/** A chain, and all that it was made from. */
export interface MadeChain {
  readonly chain: number;
  readonly config: ProjectConfig;
  readonly spec: ChainSpec;
  readonly report: ChainReport;
  /** Of the code and the files that it may have read: see `stampOf`. */
  readonly stamps: { readonly code: string; readonly files: string };
}

/** The chain that a project is playing. */
export interface Build extends MadeChain {
  readonly points: ProjectPoints;
  readonly info: Pick<ProjectInfo, 'sources' | 'stages' | 'inserts' | 'mixes'>;
  /** What the files gave: see `Offers`. */
  readonly configured: Record<'strips' | 'patches', Record<string, string>>;
  /** Its chain has had a fault, even if the project is still heard. */
  faulted: boolean;
}

export function pannerOf(build: Pick<Build, 'report'> | undefined): StageInfo | undefined {
  return build && stageInfos(build.report).find(({ stage }) => stage === 'panner');
}

export function stageInfos({ patches }: ChainReport): (PatchReport & StageInfo)[] {
  return STAGES.flatMap((stage) =>
    patches.filter(({ id }) => id === stage).map((patch) => ({ ...patch, stage })),
  );
}

export function insertInfos({ inserts }: ProjectPoints): InsertInfo[] {
  return inserts.map(({ path, slot, patch }) => ({
    ...patch,
    path,
    label: slot.name,
    meters: patch.modulationOutputs.filter(({ meter }) => meter),
  }));
}

/** Empty seats show only where they keep a later source's number. */
export function sourceInfos({ sources }: ChainReport): readonly SourceInfo[] {
  return sources.slice(0, sources.findLastIndex(({ vacant }) => !vacant) + 1);
}
