import type { Seconds } from './units.js';

/** A sound that `periphon init --from` has found, and could open. */
export interface NewSound {
  /** As a `file` key of the new project would name it, with `/` between folders. */
  readonly file: string;
  readonly channels: number;
  readonly duration: Seconds;
}

/** The one project of a show that `periphon init` is about to write. */
export interface NewProject {
  /** The names of the sources in its project.yaml. */
  readonly sources: readonly string[];
  /** In natural order: `2` before `10`. None without `--from`. */
  readonly sounds: readonly NewSound[];
}

/** Gives the text of more files for the project's folder, by name. It writes nothing itself. */
export type Scaffold = (project: NewProject) => Readonly<Record<string, string>>;
