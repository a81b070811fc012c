import { didYouMean, findNamed, UserError, type ProjectInfo, type Projects } from 'periphon/sdk';
import { findLoadedProject, type Sources } from '../service/index.js';

function numbersOf({ base, sources }: ProjectInfo, pick: Sources['picks'][number]): number[] {
  if (typeof pick !== 'string') {
    const [first, last] = pick;
    if (Math.max(first, last) > sources.length) {
      const fix = `${base} has ${sources.length}.`;
      throw new UserError(`there is no source ${Math.max(first, last)}`, fix);
    }
    const step = Math.sign(last - first);
    return Array.from({ length: Math.abs(last - first) + 1 }, (_, i) => first + i * step);
  }
  const source = findNamed(sources, pick, 'source', ({ name }) => name);
  if (source) return [source.number];
  const names = sources.map(({ name }) => name);
  throw new UserError(
    `there is no source "${pick}"`,
    `${didYouMean(pick, names)}Give a number, or one of ${names.slice(0, 24).join(', ')}.`,
  );
}

/** The store's path of each source that a step names. */
export function findSources(projects: Projects, sources: Sources, home?: string): string[] {
  const project = findLoadedProject(projects, sources.project ?? home);
  const numbers = sources.picks.flatMap((pick) => numbersOf(project, pick));
  return numbers.map((number) => `${project.base}/source/${number}`);
}
