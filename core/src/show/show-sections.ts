import { didYouMean, type Origin } from '../sdk/index.js';
import type { Problems } from '../sdk/problems.js';
import { projectLines } from './show-projects.js';
import { CONFIGS_KEYS } from './show-settings.js';
import { entriesOf, foldKey, type Entry, type MapNode, type TreeNode } from './tree.js';

// The top level of a show's config.

export interface Section extends Entry {
  readonly node: MapNode;
}

/** A section that is written twice is joined, and one of the host's that is absent is empty. */
export interface ShowSections {
  readonly configs: Section;
  readonly projects: Section;
  readonly ports: Section;
  readonly others: readonly Section[];
}

function emptySection(key: string, origin: Origin): Section {
  return { key, node: { kind: 'map', entries: [], origin }, origin };
}

export function sortSections(tree: TreeNode, problems: Problems): ShowSections {
  const sections = new Map<string, { first: Entry; parts: (readonly Entry[])[] }>();
  const add = (first: Entry, lines: readonly Entry[]): void => {
    const section = sections.get(foldKey(first.key)) ?? { first, parts: [] };
    section.parts.push(lines);
    sections.set(foldKey(first.key), section);
  };
  for (const entry of entriesOf(tree, "a show's config")) {
    const { key, node, origin } = entry;
    const matches = (name: string): boolean => foldKey(name) === foldKey(key);
    if (CONFIGS_KEYS.some(matches)) {
      // YAML invites leaving out the heading.
      add(emptySection('Configs', origin), [entry]);
    } else if (['Project', 'Panner', 'Aux'].some(matches)) {
      const fix = `${didYouMean(key, ['Projects'])}The ${key} section belongs in a project's config.`;
      problems.error(`a show's config has no section "${key}"`, fix, origin);
    } else if (node.kind === 'text' && node.text && !matches('Projects') && !matches('Configs')) {
      const hint = didYouMean(key, CONFIGS_KEYS) || 'Move it into the section that it is for.';
      problems.error(`"${key}" belongs to no section`, hint.trim(), origin);
    } else {
      const lines = matches('Projects') ? projectLines : entriesOf;
      add(entry, problems.attempt(origin, () => lines(node, key)) ?? []);
    }
  }
  const take = (key: string): Section => {
    const found = sections.get(foldKey(key));
    if (!found) return emptySection(key, { file: tree.origin.file });
    sections.delete(foldKey(key));
    const { first, parts } = found;
    return { ...first, node: { kind: 'map', entries: parts.flat(), origin: first.origin } };
  };
  const [configs, projects, ports] = ['Configs', 'Projects', 'Ports'].map(take);
  return { configs, projects, ports, others: [...sections.keys()].map(take) };
}
