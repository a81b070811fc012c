import type { ProjectContext } from '../control/project-context.js';
import { ProjectPoints } from '../control/project-points.js';
import { sourceSpecs } from '../graph/chain-spec.js';
import { insertInfos, sourceInfos, stageInfos, type Build, type MadeChain } from './build.js';
import { carriedStates, carryOf, type Carry } from './carry.js';
import { applyOffers, Offers } from './configured.js';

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

/**
 * Moves a project's state, from its last build or an earlier run, to the points of a new build.
 * The store finds those points through the project, so `install` is called before any is written.
 */
export function moveState(
  made: MadeChain,
  context: ProjectContext,
  from: Build | Carry | undefined,
  install: (build: Build) => void,
): void {
  const { store, spec, report } = context;
  const [build, saved] = from && 'points' in from ? [from, undefined] : [undefined, from];
  // In a swap the sources' own points stay as they are. Going through them would hold up messages.
  const kept = build?.config === made.config && haveSameSources(build, made) ? build : undefined;
  const [ofProject, ofSources] = [`${spec.base}/`, `${spec.base}/source/`];
  const stays = (path: string): boolean =>
    kept !== undefined &&
    path.startsWith(ofSources) &&
    !path.includes('/param/') &&
    !path.includes('/insert/');
  const moves = (path: string): boolean => path.startsWith(ofProject) && !stays(path);
  const carry = build ? carryOf(build, store.entries(moves)) : saved;
  const before = build?.configured ?? {
    strips: saved?.configured ?? {},
    patches: saved?.configured ?? {},
  };

  const points = kept?.points.follow(context) ?? new ProjectPoints(context);
  const configured = { strips: before.strips, patches: {} };
  const [sources, stages, inserts] = [sourceInfos(report), stageInfos(report), insertInfos(points)];
  install({
    ...made,
    points,
    info: { sources, stages, inserts, mixes: [...points.mixes.keys()] },
    configured,
    faulted: false,
  });
  store.remove(moves, kept && stays);
  if (carry) store.restore(carriedStates(carry, points));
  const offers = new Offers(points.context);
  if (!kept) configured.strips = applyOffers(offers.ofStrips(points, made.config), before.strips);
  configured.patches = applyOffers(offers.ofPatches(points, made.config), before.patches);
}
