import type { ProjectInfo } from 'periphon/sdk';

/** The path that a point now has. Undefined if its source or its insert has gone. */
export type Renumbering = (path: string) => string | undefined;

/** How a change moved a project's sources and inserts, which the host follows. Undefined if not at all. */
export function renumbering(before: ProjectInfo, after: ProjectInfo): Renumbering | undefined {
  const sameSources = before.sources === after.sources;
  const places = ({ sources, inserts }: ProjectInfo): [string, string][] => [
    // An insert comes first, since its path starts with its source's.
    ...inserts.map(({ id, path }): [string, string] => [id, `${after.base}/${path}/`]),
    ...(sameSources ? [] : sources).map(({ name, number }): [string, string] => [
      name,
      `${after.base}/source/${number}/`,
    ]),
  ];
  const now = new Map(places(after));
  const moves = places(before).filter(([id, place]) => now.get(id) !== place);
  if (moves.length === 0) return undefined;
  return (path) => {
    const [id, old] = moves.find(([, place]) => `${path}/`.startsWith(place)) ?? [];
    if (id === undefined || old === undefined) return path;
    return now
      .get(id)
      ?.slice(0, -1)
      .concat(path.slice(old.length - 1));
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
