import type { ProjectInfo } from 'periphon/sdk';

/** The path that a point now has. Undefined if its source has gone. */
export type Renumbering = (path: string) => string | undefined;

/** How a rebuild moved a project's sources, which the host follows by name. Undefined if not at all. */
export function renumbering(before: ProjectInfo, after: ProjectInfo): Renumbering | undefined {
  const numbers = new Map(after.sources.map(({ name, number }) => [name, number]));
  if (before.sources.every(({ name, number }) => numbers.get(name) === number)) return undefined;
  const prefix = `${after.base}/source/`;
  return (path) => {
    if (!path.startsWith(prefix)) return path;
    const [old, ...rest] = path.slice(prefix.length).split('/');
    const number = numbers.get(before.sources[Number(old) - 1]?.name);
    return number === undefined ? undefined : prefix + [number, ...rest].join('/');
  };
}

/** Moves the keys of a set or a map of paths, and keeps their order. */
export function rekey<T>(paths: Set<string> | Map<string, T>, renumber: Renumbering): void {
  const entries = [...paths.entries()];
  paths.clear();
  for (const [old, value] of entries) {
    const path = renumber(old);
    if (path === undefined) continue;
    if (paths instanceof Set) paths.add(path);
    else paths.set(path, value as T);
  }
}
