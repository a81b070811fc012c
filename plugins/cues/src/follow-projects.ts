import type { Hooks, Host, ProjectInfo } from 'periphon/sdk';
import type { Library } from './book/library.js';
import type { Changes } from './edit/changes.js';
import type { Transport } from './play/transport.js';
import { renumbering } from './points/renumbering.js';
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
  { controls, documents }: Pick<Host, 'controls' | 'documents'>,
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
    if (renumber) trajectories.resume(base);
  };

  documents.keep(library);
  library.onFirstRead = (base) => trajectories.resume(base);
  hooks.projectLoad.tap(adopt);
  hooks.projectChanged.tap(adopt);
  hooks.projectUnload.tap(({ base }) => {
    known.delete(base);
    library.forget(base);
    trajectories.release(base);
  });
  hooks.hostStart.tap(() => {
    changes.settle(controls.written(''));
    return library.start();
  });
}
