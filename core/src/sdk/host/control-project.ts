import { toProblem, UserError } from '../errors.js';
import type { Host } from './host.js';
import type { Message, Messages } from './messages.js';
import type { ProjectInfo, Projects } from './projects.js';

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
  if (!project)
    throw new UserError('no project is loaded', `${messages.advice('load', '<base>')} first.`);
  let waited = false;
  projects.whenLoaded(project.base, () => {
    if (!waited) return action(playing(project, messages));
    try {
      action(playing(projects.get(project.base) ?? project, messages));
    } catch (error) {
      messages.drop(message, toProblem(error).message);
    }
  });
  waited = true;
}

function playing(project: ProjectInfo, messages: Messages): ProjectInfo {
  if (project.state === 'loaded' || project.state === 'restarting') return project;
  throw new UserError(
    `the control project, ${project.base}, is not loaded`,
    `${messages.advice('load', project.base)} first.`,
  );
}

/**
 * For a plugin that provides points on sources: what follows `<base>/source/<n>/` in a path, if a
 * loaded project has that source.
 */
export function belowSource(projects: Projects, path: string): string | undefined {
  const match = /^(\/.*)\/source\/([1-9]\d*)\/(.*)$/.exec(path);
  const sources = match ? (projects.get(match[1])?.sources.length ?? 0) : 0;
  return match && Number(match[2]) <= sources ? match[3] : undefined;
}
