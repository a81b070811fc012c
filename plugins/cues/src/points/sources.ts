import { didYouMean, findNamed, UserError, type ProjectInfo, type Projects } from 'periphon/sdk';
import { findLoadedProject, type Sources } from '../service/index.js';

/** The sounds of `file` steps, which come and go among a project's sources. */
export interface SoundFinder {
  /** The source of each sound of that name that is playing or paused. */
  find(base: string, name: string): string[];
  /** Whether a cue could start one. */
  knows(base: string, name: string): boolean;
  /** The name of the sound that a source is there for, if any. */
  soundOn(base: string, source: string): string | undefined;
}

/** The project and the number in a source's path. */
export function splitSource(path: string): [base: string, number: number] {
  const [, base = '', number] = /^(.*)\/source\/(\d+)$/.exec(path) ?? [];
  return [base, Number(number)];
}

function inRange({ base, sources }: ProjectInfo, first: number, last: number): string[] {
  if (Math.max(first, last) > sources.length) {
    const fix = `${base} has ${sources.length}.`;
    throw new UserError(`there is no source ${Math.max(first, last)}`, fix);
  }
  const [length, step] = [Math.abs(last - first) + 1, Math.sign(last - first)];
  return Array.from({ length }, (_, i) => `${base}/source/${first + i * step}`);
}

/** The source and the sounds that have a name. Undefined if nothing has it, or ever will. */
export function sourcesNamed(
  { base, sources }: ProjectInfo,
  name: string,
  sounds: SoundFinder,
): string[] | undefined {
  const source = findNamed(sources, name, 'source', (one) => one.name);
  const found = sounds.find(base, name);
  // A source that has a sound's name may only be waiting for its cue.
  const ofSound = source?.joined && sounds.soundOn(base, source.name) === source.name;
  if (source && !ofSound) found.unshift(`${base}/source/${source.number}`);
  return found.length > 0 || sounds.knows(base, name) ? found : undefined;
}

/** The store's path of each source that a step names. A sound that is not playing has none. */
export function findSources(
  projects: Projects,
  sounds: SoundFinder,
  { picks, project: base }: Sources,
  home?: string,
): string[] {
  const project = findLoadedProject(projects, base ?? home);
  return picks.flatMap((pick) => {
    if (typeof pick !== 'string') return inRange(project, ...pick);
    const found = sourcesNamed(project, pick, sounds);
    if (found) return found;
    const names = project.sources.flatMap(({ name, vacant }) => (vacant ? [] : name));
    const others = names.length > 0 ? `, or one of ${names.slice(0, 24).join(', ')}` : '';
    throw new UserError(
      `there is no source "${pick}"`,
      `${didYouMean(pick, names)}Give the name of a file step${others}.`,
    );
  });
}
