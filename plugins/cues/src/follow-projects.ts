import type { Hooks, Host, ProjectInfo } from 'periphon/sdk';
import type { Library } from './book/library.js';
import type { Changes } from './edit/changes.js';
import type { Transport } from './play/transport.js';
import { renumbering } from './points/renumbering.js';
import { isLoaded } from './service/index.js';
import type { Trajectories } from './trajectories/trajectories.js';

interface Followers {
  readonly library: Library;
  readonly changes: Changes;
  readonly transport: Transport;
  readonly trajectories: Trajectories;
}

/** Keeps the books, and all that is under way, in step with the projects. */
export function followProjects(
  hooks: Hooks,
  { controls, projects }: Pick<Host, 'controls' | 'projects'>,
  { library, changes, transport, trajectories }: Followers,
): void {
  /** Each loaded project, as it was last seen. */
  const known = new Map<string, ProjectInfo>();

  const adopt = (project: ProjectInfo): void => {
    const { base } = project;
    const before = known.get(base);
    known.set(base, project);
    const renumber = before && renumbering(before, project);
    if (renumber) {
      trajectories.release(base, (source) => renumber(source) !== source);
      changes.renumber(renumber);
      transport.renumber(renumber);
    }
    if (!before) changes.settle(controls.written(`${base}/`));
    // A source that joins or leaves is no reason to read the file.
    if (project.stages !== before?.stages) library.load(project);
    if (renumber || !before) trajectories.resume(base);
  };

  hooks.configLoaded.tap(() => {
    // The projects are reread after this, and a cue may name a source that is about to join. So
    // what is wrong is left for `projectChanged` to report.
    for (const project of projects.list().filter(isLoaded)) library.tryLoad(project);
  });
  hooks.projectLoad.tap(adopt);
  hooks.projectChanged.tap(adopt);
  hooks.projectUnload.tap(({ base }) => {
    known.delete(base);
    library.put(base);
    trajectories.release(base);
  });
  hooks.hostStart.tap(() => {
    changes.settle(controls.written(''));
    return library.start();
  });
}
