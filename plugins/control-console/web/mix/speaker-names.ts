import type { ProjectView } from '../protocol.js';

/** For each output, what the first project with a speaker there calls it. A number is no name. */
export function speakerNames(
  projects: readonly Pick<ProjectView, 'speakers'>[],
  outputs: number,
): string[] {
  const names = Array.from({ length: outputs }, () => '');
  for (const { name, output } of projects.flatMap(({ speakers }) => speakers)) {
    if (output && names[output - 1] === '' && !/^\d+$/.test(name)) names[output - 1] = name;
  }
  return names;
}
