import path from 'node:path';
import { didYouMean, type Origin, type Setting } from '../sdk/index.js';
import type { Problems } from '../sdk/problems.js';
import { isFolder, onDisk } from './disk.js';
import type { PluginSection, ProjectEntry, ShowConfig } from './model.js';
import { findOwnFile, readTree } from './places.js';
import { readProjects } from './show-projects.js';
import { sortSections, type Section } from './show-sections.js';
import { CONFIGS_KEYS, readAddresses, readSettings, type Configs } from './show-settings.js';
import { Fields, type TreeNode } from './tree.js';
import { atomsOf, numberOf, textOf, type Reader } from './values.js';

/** In order of precedence. YAML comes first, so that a converted show uses its new files. */
export const SHOW_FILES = ['periphon.yaml', 'periphon.yml', 'am_config.txt'].flatMap((name) => [
  name,
  `Configs/${name}`,
]);

export interface ShowLocation {
  readonly folder: string;
  readonly file: string;
}

/** `given` is the show folder or its config file. */
export function locateShow(given: string, problems: Problems): ShowLocation | undefined {
  const full = problems.attempt(undefined, () => onDisk(path.resolve(given)));
  if (full === undefined) {
    problems.error(`cannot find the show "${given}"`, '`periphon init <folder>` makes a new one.');
    return undefined;
  }
  const candidates = SHOW_FILES.map((name) => path.join(full, name));
  const file = isFolder(full) ? findOwnFile(candidates, full, problems) : full;
  if (!file) {
    problems.error(
      `"${given}" holds no am_config.txt, Configs/am_config.txt or periphon.yaml`,
      'Name the folder of a show. `periphon init <folder>` makes a new one.',
    );
    return undefined;
  }
  const home = path.dirname(file);
  const climbs = path.basename(home) === 'Configs' || (isFolder(full) && home !== full);
  return { folder: climbs ? path.dirname(home) : home, file };
}

function portOf(node: TreeNode, name: string): Setting['value'] {
  if (/^(off|false|no)$/i.test(textOf(node, name))) return ['off'];
  return [numberOf(node, `the port "${name}"`, { min: 1, max: 65535, integer: true })];
}

function settingsOf(
  { node: { entries } }: Section,
  reader: Reader<Setting['value']>,
  problems: Problems,
): Setting[] {
  return entries.flatMap(({ key, node, origin }) => {
    const value = problems.attempt(origin, () => reader(node, key));
    return value ? { key: key.toLowerCase(), value, origin } : [];
  });
}

function checkEssentials(configs: Configs, origin: Origin, problems: Problems): void {
  if (configs.hasStrays) return;
  if (!configs.get('Outputs')) {
    const fix = 'List the hardware outputs in the Configs section, as in "Outputs = 1-8".';
    problems.error('the show has no Outputs', fix, origin);
  }
  if (!configs.get('MasterLevel')) {
    problems.warn(
      'there is no MasterLevel, so it is -inf dB and the show will be silent',
      'Add "MasterLevel = 0" to the Configs section, or raise the master by message.',
      origin,
    );
  }
}

function checkAutoloads(projects: readonly ProjectEntry[], most: number, problems: Problems): void {
  const autoloads = projects.filter(({ autoload }) => autoload);
  if (autoloads.length <= most) return;
  problems.error(
    `${autoloads.length} projects are set to autoload, but MaxActiveProjects is ${most}`,
    'Raise MaxActiveProjects, or load fewer at the start.',
    autoloads[most].origin,
  );
}

/** The base of the project that `ControlProject` names by its base or its name. */
function controlBase(
  configs: Configs,
  projects: readonly ProjectEntry[],
  problems: Problems,
): string | undefined {
  const wanted = configs.locate('ControlProject', textOf);
  if (!wanted) return undefined;
  const { value, origin } = wanted;
  const found =
    projects.find(({ base }) => base === value) ??
    projects.find(({ base, name }) => name === value || base === `/${value}`);
  if (!found) {
    const bases = projects.map(({ base }) => base);
    const fix = `${didYouMean(value, bases)}Give an address from the Projects section.`;
    problems.error(`ControlProject names no project: "${value}"`, fix, origin);
  }
  return found?.base;
}

export function readShow(
  tree: TreeNode,
  { folder, file }: ShowLocation,
  problems: Problems,
): ShowConfig | undefined {
  const sorted = problems.attempt(tree.origin, () => sortSections(tree, problems));
  if (!sorted) return undefined;
  const { origin } = sorted.configs;
  const repeat = ['Allow', 'Plugins'] as const;
  const configs = new Fields(sorted.configs.node, 'Configs', CONFIGS_KEYS, problems, { repeat });
  checkEssentials(configs, origin, problems);
  const settings = readSettings(configs, folder, problems);
  const addresses = readAddresses(configs, problems);

  const projects = readProjects(sorted.projects.node.entries, problems);
  checkAutoloads(projects, settings.maxActiveProjects, problems);
  if (projects.length === 0 && problems.errors.length === 0) {
    const fix = 'List one in the Projects section, as in "/Demo = Demo autoload".';
    problems.warn('the show has no projects', fix, { file: origin.file });
  }
  const ports = settingsOf(sorted.ports, portOf, problems);
  const sections = sorted.others.map((section): PluginSection => ({
    name: section.key,
    settings: settingsOf(section, atomsOf, problems),
    origin: section.origin,
  }));
  return {
    folder,
    file,
    ...settings,
    network: { ...addresses, ports },
    controlProject: controlBase(configs, projects, problems),
    sections,
    projects,
  };
}

/**
 * Reads a show from its folder or its config file. What is faulty is left out and recorded, so that
 * everything can be reported at once. Undefined if there is nothing to go on with.
 */
export function loadShow(given: string, problems: Problems): ShowConfig | undefined {
  const location = locateShow(given, problems);
  const tree = location && readTree(location.file, location.folder, problems);
  return tree && readShow(tree, location, problems);
}
