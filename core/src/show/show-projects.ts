import path from 'node:path';
import { didYouMean, UserError } from '../sdk/index.js';
import type { Problems } from '../sdk/problems.js';
import type { ProjectEntry } from './model.js';
import { entriesOf, Fields, foldKey, itemsOf, type Entry, type TreeNode } from './tree.js';
import { booleanOf, lineOf, textOf } from './values.js';
import { splitWords, trimLine, type Word } from './words.js';

// The `Projects` section.

export const MAX_PROJECTS = 1024;

const FLAGS = ['autoload', 'mute'];
const SYNTAX = 'Write /Base = "Project name" [config file] [autoload] [mute].';

type Details = Omit<ProjectEntry, 'base' | 'origin'>;

function readLine(node: TreeNode): Details {
  const line = lineOf(node, 'a project');
  // The manual shows optional words in brackets, and lists invite commas.
  const bare = (word: Word): string =>
    word.quoted ? word.text : trimLine(word.text).replace(/^\[(.*)\]$/, '$1');
  const [first, ...rest] = splitWords(line).filter(bare);
  if (!first) throw new UserError('the project has no name', SYNTAX);
  const flagOf = (word: Word): string => (word.quoted ? '' : bare(word).toLowerCase());
  const flags = rest.map(flagOf);
  const others = rest.filter((word) => !FLAGS.includes(flagOf(word))).map(bare);
  const switches = { autoload: flags.includes('autoload'), mute: flags.includes('mute') };
  const isFile = (word: string): boolean => /\.[a-z]+$/i.test(word);
  const misspelt = others.find((word) => !isFile(word) && didYouMean(word, FLAGS));
  // In YAML, the quotes around a name with spaces are gone by now.
  if (node.kind === 'text' && node.quoted && !first.quoted && !others.some(isFile)) {
    return { name: [first.text, ...others].join(' '), ...switches };
  }
  if (misspelt !== undefined || others.length > 1) {
    const hint = misspelt ? didYouMean(misspelt, FLAGS) : 'A name with spaces needs quotes. ';
    throw new UserError(`"${misspelt ?? others[0]}" is not expected here`, hint + SYNTAX);
  }
  return { name: bare(first), ...(others.length > 0 && { config: others[0] }), ...switches };
}

function readMap(node: TreeNode, base: string, problems: Problems): Details {
  const fields = new Fields(node, 'a project', ['name', 'config', 'autoload', 'mute'], problems);
  const config = fields.read('config', textOf);
  return {
    name: fields.read('name', textOf) ?? path.posix.basename(base),
    ...(config !== undefined && { config }),
    autoload: fields.read('autoload', booleanOf) ?? false,
    mute: fields.read('mute', booleanOf) ?? false,
  };
}

function checkBase(base: string, earlier: readonly ProjectEntry[]): void {
  const refuse = (message: string, fix: string): never => {
    throw new UserError(`the address "${base}" ${message}`, fix);
  };
  if (!base.startsWith('/')) refuse('does not start with /', `Write /${base}.`);
  const special = /[\s#*,?[\]{}"]|\/\/|\/$/.exec(base)?.[0];
  if (special) {
    const what = special.trim() ? `"${special}"` : 'a space';
    refuse(`cannot hold ${what} there`, 'Use letters, digits, - and _, as in /Act1.');
  }
  for (const { base: other, origin } of earlier) {
    if (other === base) refuse(`is already used on line ${origin.line}`, 'Give each its own.');
    if (other.startsWith(`${base}/`) || base.startsWith(`${other}/`)) {
      refuse(
        `overlaps "${other}" on line ${origin.line}`,
        "Everything below a project's address belongs to that project. Choose another.",
      );
    }
  }
}

function checkName(name: string): void {
  if (path.win32.isAbsolute(name) || name.split(/[\\/]/).includes('..')) {
    throw new UserError(
      `the project name "${name}" leads out of the show folder`,
      "Give the name of the project's folder in Projects/.",
    );
  }
}

/** YAML may also list projects as `- { base: /Demo, name: Demo }`. */
export function projectLines(section: TreeNode): Entry[] {
  return itemsOf(section).flatMap((item) => {
    const entries = entriesOf(item, 'Projects');
    const base = entries.find(({ key }) => foldKey(key) === 'base');
    if (!base) return entries;
    const { origin } = item;
    const node = { kind: 'map', entries: entries.filter((e) => e !== base), origin } as const;
    return { key: textOf(base.node, 'base'), node, origin };
  });
}

export function readProjects(lines: readonly Entry[], problems: Problems): ProjectEntry[] {
  if (lines.length > MAX_PROJECTS) {
    const fix = `The limit is ${MAX_PROJECTS}.`;
    problems.error(`there are too many projects: ${lines.length}`, fix, lines[MAX_PROJECTS].origin);
    return [];
  }
  const projects: ProjectEntry[] = [];
  for (const { key, node, origin } of lines) {
    problems.attempt(origin, () => {
      const base = key.replace(/(?<=\w)\/$/, '');
      checkBase(base, projects);
      const details = node.kind === 'map' ? readMap(node, base, problems) : readLine(node);
      checkName(details.name);
      projects.push({ base, ...details, origin });
    });
  }
  return projects;
}
