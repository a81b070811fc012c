import type { YamlValue } from './yaml.js';

/** Files of the show, for a project's plugins. */
export interface ShowFiles {
  /**
   * The full path of an existing file, sought beside the project, beside its config, then in the
   * show folder. Throws a `UserError` if there is none, or if the name came over the network and
   * leads out of the show folder.
   */
  resolve(name: string): string;
  /** The file's text in whatever encoding it was saved, with `\n` line ends. */
  readText(name: string): string;
  /** The file parsed as a config would be: within the same limits, and as forgiving of editors. */
  readYaml(name: string): YamlValue;
  /** A path as errors should show it. */
  label(path: string): string;
}
