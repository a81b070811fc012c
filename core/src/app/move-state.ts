import type { ProjectContext } from '../control/project-context.js';
import { ProjectPoints, type Roster } from '../control/project-points.js';
import { sourceSpecs } from '../graph/chain-spec.js';
import { isAlike } from '../graph/compare.js';
import type { SourceInfo } from '../sdk/index.js';
import { eachInSlices, giveWay } from '../sdk/slices.js';
import { insertInfos, sourceInfos, stageInfos, type Build, type MadeChain } from './build.js';
import { carriedStates, carryOf, pathMover, type Carry } from './carry.js';
import { Offers, weighOffers, type Offer } from './configured.js';

/** A change of build that has been worked out, and has changed nothing yet. Call one of these. */
export interface Move {
  /** The store finds points through the project, so `install` is called before any is written. */
  commit(install: (build: Build) => void): void;
  cancel(): void;
}

/** The same names in the same places, and files of the same lengths. */
export function haveSameSources(a: MadeChain, b: MadeChain): boolean {
  const [specsA, specsB] = [a, b].map(({ spec, report }) =>
    sourceSpecs(spec, report.sources.length),
  );
  return (
    specsA.length === specsB.length &&
    a.report.sources.every(
      ({ name }, s) => name === b.report.sources[s].name && specsA[s]?.frames === specsB[s]?.frames,
    )
  );
}

/** The last build's own array if it says the same, so that plugins can tell at a glance. */
async function sourcesOf({ report }: MadeChain, build?: Build): Promise<readonly SourceInfo[]> {
  const [sources, before = []] = [sourceInfos(report), build?.info.sources];
  let same = sources.length === before.length;
  await eachInSlices(sources, (source, s) => (same &&= isAlike(source, before[s])));
  return same ? before : sources;
}

/** Whether a path is that of a point which the new build leaves exactly as it is. */
function staysIn({ context, mixes }: ProjectPoints, roster: Roster): (path: string) => boolean {
  const ofSources = `${context.spec.base}/source/`;
  const sameMixes = isAlike([...mixes.keys()], [...roster.mixes.keys()]);
  return (path) =>
    path.startsWith(ofSources) &&
    roster.kept.has(parseInt(path.slice(ofSources.length)) - 1) &&
    !path.includes('/param/') &&
    !path.includes('/insert/') &&
    (sameMixes || !path.includes('/send/'));
}

/**
 * Works out how a project's state moves, from its last build or an earlier run, to the points of a
 * new build. This is done in slices, and the commit takes time only for what has changed.
 */
export async function prepareMove(
  made: MadeChain,
  context: ProjectContext,
  from: Build | Carry | undefined,
): Promise<Move> {
  const { store, spec, report } = context;
  const [build, saved] = from && 'points' in from ? [from, undefined] : [undefined, from];
  const points = build?.points ?? new ProjectPoints(context);
  const roster = await points.rosterFor(spec, report);
  const sources = await sourcesOf(made, build);

  const before = build?.configured ?? {
    strips: saved?.configured ?? {},
    patches: saved?.configured ?? {},
  };
  const writes: (() => void)[] = [];
  const weigh = async (
    groups: Iterable<Offer[]>,
    earlier: Readonly<Record<string, string>>,
  ): Promise<Record<string, string>> => {
    const configured = {};
    await eachInSlices(groups, (group) => writes.push(...weighOffers(group, earlier, configured)));
    return configured;
  };
  const offers = new Offers(context);
  const isSwap =
    build?.config === made.config &&
    [roster.sources, points.sources].every(({ size }) => size === roster.kept.size);
  const configured = {
    strips: isSwap
      ? before.strips
      : await weigh(offers.ofStrips(roster, made.config), before.strips),
    patches: await weigh(offers.ofPatches(roster, made.config), before.patches),
  };

  await giveWay();
  const [stays, ofProject] = [staysIn(points, roster), `${spec.base}/`];
  const moved = build && pathMover(carryOf(build, []), roster);
  /** By path, where its state goes. */
  const moves = new Map<string, string | undefined>();
  /** A plugin may declare a point of the whole show by what the projects hold. */
  const stale = new Set<string>();
  const cancel = await store.survey((path) => {
    if (!path.startsWith('/')) stale.add(path);
    else if (path.startsWith(ofProject) && !stays(path) && !moves.has(path))
      moves.set(path, moved?.(path));
  });

  const commit: Move['commit'] = (install) => {
    cancel();
    points.follow(context, roster);
    const [stages, inserts] = [stageInfos(report), insertInfos(points)];
    const info = { sources, stages, inserts, mixes: [...points.mixes.keys()] };
    install({ ...made, points, info, configured, faulted: false });
    store.move(moves, stale);
    if (saved) store.restore(carriedStates(saved, roster));
    for (const write of writes) write();
  };
  return { commit, cancel };
}
