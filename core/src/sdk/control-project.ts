import { toProblem, UserError } from './errors.js';
import type { Host } from './host.js';
import type { Message } from './messages.js';
import type { ProjectInfo } from './projects.js';

/**
 * For a route of a protocol that has no project addresses: runs `action` on the control project,
 * now or once it has loaded. A throw from `action` refuses the message either way.
 */
export function withControlProject(
  { projects, messages }: Pick<Host, 'projects' | 'messages'>,
  message: Message,
  action: (project: ProjectInfo) => void,
): void {
  const project = projects.control;
  if (project?.state === 'loading') {
    projects.whenLoaded(project.base, () => {
      try {
        action(loaded(projects.get(project.base)));
      } catch (error) {
        messages.drop(message, toProblem(error).message);
      }
    });
  } else {
    action(loaded(project));
  }
}

function loaded(project: ProjectInfo | undefined): ProjectInfo {
  if (project && project.state !== 'unloaded') return project;
  throw new UserError(
    project ? `the control project, ${project.base}, is not loaded` : 'no project is loaded',
    `Send /AM/Load ${project?.base ?? '<base>'} first.`,
  );
}
