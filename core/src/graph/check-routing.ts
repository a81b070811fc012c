import { didYouMean, type Origin } from '../sdk/index.js';
import type { Problems } from '../sdk/problems.js';
import type { MixConfig, ProjectConfig, SourceConfig } from '../show/model.js';
import { insertsOf, mixId, sourceId } from './slots.js';

interface Edge {
  readonly to: string;
  readonly origin: Origin;
}

const spoken = (id: string): string => id.replace('/', ' ');

/** The first loop that a walk along the edges meets, as the edges that make it. */
function findLoop(edges: ReadonlyMap<string, readonly Edge[]>): Edge[] | undefined {
  const cleared = new Set<string>();
  const walk = (route: readonly Edge[]): Edge[] | undefined => {
    const { to: here } = route[route.length - 1];
    const first = route.findIndex(({ to }) => to === here);
    if (first < route.length - 1) return route.slice(first);
    if (cleared.has(here)) return undefined;
    for (const edge of edges.get(here) ?? []) {
      const loop = walk([...route, edge]);
      if (loop) return loop;
    }
    cleared.add(here);
    return undefined;
  };
  for (const [to, [{ origin }]] of edges) {
    const loop = walk([{ to, origin }]);
    if (loop) return loop;
  }
  return undefined;
}

/**
 * Records each name that leads nowhere, and a route by which sound would come back to itself. With
 * `only`, no other source's routes are looked at.
 */
export function checkRouting(
  routing: Pick<ProjectConfig, 'rig' | 'mixes'> & { readonly sources: readonly SourceConfig[] },
  problems: Problems,
  only?: SourceConfig,
): void {
  const { sources, mixes } = routing;
  const names = { source: sources.map(({ name }) => name), mix: mixes.map(({ name }) => name) };
  const exists = (kind: 'source' | 'mix', name: string, origin: Origin): boolean => {
    if (names[kind].includes(name)) return true;
    const listed =
      kind === 'mix' ? 'List it under "mixes:".' : 'Give the name of a source, or "mix <name>".';
    problems.error(`there is no ${kind} "${name}"`, didYouMean(name, names[kind]) + listed, origin);
    return false;
  };
  const edges = new Map<string, Edge[]>();
  const connect = (from: string, to: string, origin: Origin): void =>
    void edges.set(from, [...(edges.get(from) ?? []), { to, origin }]);
  const follow = (id: string, { to, origin }: MixConfig): void => {
    for (const where of to)
      if (where.bus === 'mix' && exists('mix', where.name, origin))
        connect(id, mixId(where.name), origin);
  };
  for (const mix of mixes) follow(mixId(mix.name), mix);
  for (const source of only ? [only] : sources) {
    follow(sourceId(source.name), source);
    for (const { mix, origin } of source.sends) exists('mix', mix, origin);
  }
  for (const { owner, sidechain } of insertsOf(only ? { ...routing, sources: [only] } : routing)) {
    if (!sidechain || !exists(sidechain.kind, sidechain.name, sidechain.origin)) continue;
    const key = `${sidechain.kind}/${sidechain.name}`;
    // Any source can be sent to any mix as the show plays.
    if (sidechain.kind === 'mix' && owner.startsWith('source/'))
      connect(owner, key, sidechain.origin);
    connect(key, owner, sidechain.origin);
  }
  const loop = findLoop(edges);
  if (!loop) return;
  problems.error(
    `the routing makes a loop: ${loop.map(({ to }) => spoken(to)).join(' -> ')}`,
    "Change a `to` or a `sidechain` on the way. Every source can feed every mix, so a source's side-chain must be another source.",
    loop[loop.length - 1].origin,
  );
}
