import type { Origin, Problem } from '../sdk/index.js';
import { ProblemsError } from '../sdk/problems.js';
import type { ProjectConfig, SourceConfig } from '../show/model.js';
import { bareStandIn } from '../show/stand-ins.js';

type Sources = readonly SourceConfig[];

export const brokenIn = (sources: Sources): SourceConfig[] =>
  sources.filter(({ broken }) => broken);

export const problemsIn = (sources: Sources): Problem[] =>
  sources.flatMap(({ broken }) => broken?.problems ?? []);

const lineOf = (origin?: Origin): string => `${origin?.file}:${origin?.line}`;

/** Of every `origin` in it, however deep. */
function linesIn(value: unknown): string[] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, part]) =>
    key === 'origin' ? lineOf(part as Origin) : linesIn(part),
  );
}

/**
 * The config with a stand-in for each source on whose lines a build failed. Undefined if any problem
 * lies elsewhere, on a line that sources share, or in one that is whole among those `heard`.
 */
export function withStandIns(
  config: ProjectConfig,
  problems: readonly Problem[],
  heard: Sources | undefined,
): ProjectConfig | undefined {
  const mayBreak = (name: string): boolean =>
    !heard || heard.some((source) => source.name === name && source.broken);
  const owners = new Map<string, SourceConfig | undefined>();
  for (const source of config.sources)
    for (const line of new Set(linesIn(source)))
      owners.set(line, owners.has(line) ? undefined : source);
  for (const line of linesIn([config.mixes, config.parameters])) owners.delete(line);
  const blamed = new Map<SourceConfig, Problem[]>();
  for (const problem of problems) {
    const source = owners.get(lineOf(problem.origin));
    if (!source || source.broken?.bare || !mayBreak(source.name)) return undefined;
    blamed.set(source, [...(blamed.get(source) ?? problemsIn([source])), problem]);
  }
  const sources = config.sources.map((source) => {
    const own = blamed.get(source);
    return own ? bareStandIn(source, own) : source;
  });
  return blamed.size > 0 ? { ...config, sources } : undefined;
}

/** A slip in a file must not silence a source that plays, so this throws what is wrong with those. */
export function refuseNewlyBroken(playing: Sources, read: Sources): void {
  const known = new Set(brokenIn(playing).map(({ name }) => name));
  const problems = problemsIn(read.filter(({ name }) => !known.has(name)));
  if (problems.length > 0) throw new ProblemsError(problems);
}

/** Whether a source that was broken is now whole, or has been taken out with nothing else. */
export function isAnyMended(playing: Sources, read: Sources): boolean {
  const now = new Map(read.map((source) => [source.name, source]));
  const gone = playing.filter(({ name }) => !now.has(name));
  const onlyRemoved =
    playing.length - gone.length === read.length && gone.every((one) => one.broken);
  return brokenIn(playing).some(({ name }) =>
    now.has(name) ? !now.get(name)?.broken : onlyRemoved,
  );
}
