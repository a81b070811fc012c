import type { Host } from './host.js';
import type { Message } from './messages.js';
import type { ProjectInfo, Projects } from './projects.js';
/**
 * For a route of a protocol that has no project addresses: runs `action` on the control project,
 * now or once it has loaded. A throw from `action` refuses the message either way.
 */
export declare function withControlProject({ projects, messages }: Pick<Host, 'projects' | 'messages'>, message: Message, action: (project: ProjectInfo) => void): void;
/**
 * For a plugin that provides points on sources: what follows `<base>/source/<n>/` in a path, if a
 * loaded project has that source.
 */
export declare function belowSource(projects: Projects, path: string): string | undefined;
