import path from 'node:path';
import { foldName, isUserError, UserError, type ProjectInfo } from 'periphon/sdk';

/** The parts of a list such as `drums.wav; bass.wav`. */
export const clausesOf = (text: string): string[] =>
  text.trim() === '' ? [] : text.split(';').map((clause) => clause.trim());

/** Names come over the network, so they may only lead down from the show's folders. */
export function expectInside(name: string): string {
  const parts = name.split(/[/\\]/);
  if (!path.win32.isAbsolute(name) && !parts.includes('..') && !name.includes('\0'))
    return parts.join('/');
  throw new UserError(`"${name}" lies outside the show folder`, 'Name a place inside it.');
}

/** The project's own source of that name. */
export function busNamed(project: ProjectInfo, media: string): string | undefined {
  const source = project.sources.find(
    ({ name, joined, vacant }) => !joined && !vacant && foldName(name) === foldName(media),
  );
  if (!source || source.kind === 'file') return source?.name;
  throw new UserError(`the source "${source.name}" is no sound file, so no deck can play it`);
}

/** The name by which the project finds a file: in the first folder of `mediaPath` that has it, or as usual. */
export function findFile(project: ProjectInfo, mediaPath: string, media: string): string {
  const name = expectInside(media);
  for (const folder of clausesOf(mediaPath)) {
    const candidate = path.posix.join(expectInside(folder), name);
    try {
      project.files.resolve(candidate);
      return candidate;
    } catch (error) {
      if (!isUserError(error)) throw error;
    }
  }
  project.files.resolve(name);
  return name;
}
