import path from 'node:path';
import type { Problem } from '../sdk/index.js';
import { Problems } from '../sdk/problems.js';
import { readDocument } from '../show/document-file.js';
import type { History } from '../show/edit/history.js';
import type * as Save from '../show/edit/save.js';
import type { ProjectEntry, ShowConfig } from '../show/model.js';
import { findOwnFile, warnOfMisplaced } from '../show/places.js';
import { loadProject, type ProjectOptions } from '../show/project.js';
import { loadShow } from '../show/show.js';
import type * as TrialCheck from './trial-check.js';

/** What could be read, and what was wrong with it. */
export interface Outcome<T> {
  readonly value: T;
  readonly errors: readonly Problem[];
  readonly warnings: readonly Problem[];
}

function outcomeOf<T>(read: (problems: Problems) => T): Outcome<T> {
  const problems = new Problems();
  return { value: read(problems), errors: problems.errors, warnings: problems.warnings };
}

// Only a show that is edited loads these.
const saving = (): Promise<typeof Save> => import('../show/edit/save.js');
const history = async (show: string): Promise<History> =>
  new (await import('../show/edit/history.js')).History(show);

/** All that the host does with text files. Each takes and gives plain data, so any thread can do it. */
export const JOBS = {
  show: (file: string) => outcomeOf((problems) => loadShow(file, problems)),
  project: (show: ShowConfig, entry: ProjectEntry, options: ProjectOptions) =>
    outcomeOf((problems) => loadProject(show, entry, problems, options)),
  /** A plugin's file in a project's folder, or else where it would be made. */
  find(show: string, folder: string, name: string, project: string) {
    const names = new Set([name, name.replace(/\.yaml$/, '.yml')]);
    const forms = [...names].map((one) => path.join(folder, one));
    return outcomeOf((problems) => {
      const found = findOwnFile(forms, show, problems);
      const usual = path.join(show, 'Projects', project);
      if (!found && problems.errors.length === 0)
        warnOfMisplaced(name, { show, folder, usual }, problems);
      return found ?? forms[0];
    });
  },
  layout: async (text: string, file: string) =>
    (await import('../show/layout.js')).readYamlLayout(text, file),
  read: readDocument,
  locate: async (...given: Parameters<typeof Save.editableFile>) =>
    (await saving()).editableFile(...given),
  propose: async (...given: Parameters<typeof Save.propose>) => (await saving()).propose(...given),
  rehearse: async (...given: Parameters<typeof Save.rehearse>) =>
    (await saving()).rehearse(...given),
  check: async (...given: Parameters<typeof TrialCheck.newErrors>) =>
    (await import('./trial-check.js')).newErrors(...given),
  save: async (what: Save.Saving) => (await saving()).save(what),
  versions: async (show: string) => (await history(show)).list(),
  version: async (show: string, id: number) => (await history(show)).read(id),
};

export type JobName = keyof typeof JOBS;
export type JobArguments<Name extends JobName> = Parameters<(typeof JOBS)[Name]>;
export type JobResult<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;

export interface JobRequest {
  readonly id: number;
  readonly name: JobName;
  readonly given: readonly unknown[];
}

/** `failure` is set if the job threw; `isBug`, if that was no `UserError`. */
export interface JobReply {
  readonly id: number;
  readonly result?: unknown;
  readonly failure?: readonly Problem[];
  readonly isBug?: boolean;
}

export async function doJob({ name, given }: Omit<JobRequest, 'id'>): Promise<unknown> {
  return (JOBS[name] as (...given: readonly unknown[]) => unknown)(...given);
}
