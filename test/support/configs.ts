import { Problems } from '../../core/src/sdk/problems.js';
import { loadProject } from '../../core/src/show/project.js';
import { loadShow } from '../../core/src/show/show.js';
import { formatProblem } from '../../core/src/sdk/index.js';
import { tempFolder, type Files } from './show.js';

export const BASE_SHOW = `Configs {
  Inputs = 1-2
  Outputs = 1-8
  MasterLevel = 0
}
Projects {
  /P = P autoload
}
`;

export const BASE_RIG = `Project {
  output_channels = 1 2
}
Panner {
  patch = pan
}
Aux {
  output_channels = 4
}
`;

/** Loads a show and its projects without plugins. Errors and warnings come as they are printed. */
export function loadFolder(folder: string) {
  const problems = new Problems();
  const show = loadShow(folder, problems)!;
  const projects = (show?.projects ?? []).map((entry) => loadProject(show, entry, problems)!);
  const [errors, warnings] = [problems.errors, problems.warnings].map((list) =>
    list.map((problem) => formatProblem(problem)),
  );
  return { folder, show, projects, project: projects[0], errors, warnings };
}

/** A valid show with one project, in which `files` are added or replaced. */
export function loadFiles(files: Files) {
  const base = { 'am_config.txt': BASE_SHOW, 'Projects/P/P_config.txt': BASE_RIG };
  return loadFolder(tempFolder({ ...base, ...files }));
}

/** What a model says, without where it was written. */
export function meaning(model: unknown): unknown {
  if (Array.isArray(model)) return model.map(meaning);
  if (typeof model !== 'object' || model === null) return model;
  const places = ['origin', 'file', 'files', 'folder'];
  const kept = Object.entries(model).filter(([key]) => !places.includes(key));
  return Object.fromEntries(kept.map(([key, value]) => [key, meaning(value)]));
}
