import { Document, Pair, Scalar, YAMLMap, YAMLSeq } from 'yaml';
import { Problems } from '../sdk/problems.js';
import type { ProjectEntry } from './model.js';
import { linesInForce } from './patch-lines.js';
import { sortSections, type Section } from './show-sections.js';
import { entriesOf, foldKey, isEmpty, type Entry, type TreeNode } from './tree.js';
import { lineOf, textOf } from './values.js';
import { trimLine, unquote } from './words.js';

// Writes a valid config of the text syntax as YAML, with its own spelling and comments.

type Value = Scalar | YAMLMap | YAMLSeq;

const LISTS = ['msg', 'plugins', 'allow', 'insert'];
/** Lines of words, in which quotes have a meaning. */
const MESSAGES = ['msg', 'patch', 'fallback'];

function scalar(text: string): Scalar {
  const node = new Scalar(text);
  const wouldChange = /^(~|null|<<|)$/i.test(text) || trimLine(unquote(text)) !== text;
  if (wouldChange) node.type = Scalar.QUOTE_SINGLE;
  return node;
}

function mapOf(pairs: readonly Pair[]): YAMLMap {
  return Object.assign(new YAMLMap(), { items: pairs });
}

function listOf(items: readonly Value[]): YAMLSeq {
  return Object.assign(new YAMLSeq(), { items });
}

function commentAbove<T extends Value>(node: T, lines: readonly string[] = []): T {
  if (lines.length > 0) node.commentBefore = lines.map((line) => line || ' ').join('\n');
  return node;
}

function pairOf({ key, above = [], beside }: Entry, value: Value): Pair {
  const fitsBeside = value instanceof Scalar || value.flow;
  if (beside && fitsBeside) value.comment = beside;
  const lines = beside && !fitsBeside ? [...above, beside] : above;
  return new Pair(commentAbove(scalar(key), lines), value);
}

function valueOf({ key, node }: Entry): Value {
  if (node.kind === 'map') return knownKeys(node.entries);
  return scalar((MESSAGES.includes(foldKey(key)) ? lineOf : textOf)(node, key));
}

/** YAML has each key once: lines that repeat become a list, and of others the last is kept. */
function knownKeys(entries: readonly Entry[]): YAMLMap {
  const keyOf = ({ key }: Entry): string => foldKey(key);
  const written = entries.filter(({ node }) => !isEmpty(node));
  const groups = new Map<string, Entry[]>();
  for (const entry of linesInForce(written, keyOf)) {
    const group = groups.get(keyOf(entry)) ?? [];
    group.push(entry);
    groups.set(keyOf(entry), group);
  }
  const item = (entry: Entry): Value =>
    Object.assign(commentAbove(valueOf(entry), entry.above), { comment: entry.beside });
  return mapOf(
    [...groups].map(([key, group]) => {
      const last = group[group.length - 1];
      if (!LISTS.includes(key)) return pairOf(last, valueOf(last));
      return new Pair(scalar(last.key), listOf(group.map(item)));
    }),
  );
}

/** A plugin's lines, whose order counts and whose keys may repeat. */
function freeKeys(entries: readonly Entry[]): Value {
  const pairs = entries.map((entry) => pairOf(entry, scalar(lineOf(entry.node, entry.key))));
  const repeats = new Set(entries.map(({ key }) => key)).size < entries.length;
  return repeats ? listOf(pairs.map((pair) => mapOf([pair]))) : mapOf(pairs);
}

function projectOf({ name, config, autoload, mute }: ProjectEntry): YAMLMap {
  const given = Object.entries({ name, config, autoload, mute }).filter(([, value]) => value);
  const pairs = given.map(([key, value]) => new Pair(scalar(key), scalar(String(value))));
  return Object.assign(mapOf(pairs), { flow: true });
}

function format(top: YAMLMap): string {
  for (const { key } of top.items.slice(1)) if (key instanceof Scalar) key.spaceBefore = true;
  return new Document(top, { schema: 'failsafe' }).toString({ lineWidth: 0 });
}

export function rigToYaml(tree: TreeNode): string {
  return format(knownKeys(entriesOf(tree, "a project's config")));
}

/** `projects` stands for the lines of the Projects section, one for one. */
export function showToYaml(tree: TreeNode, projects: readonly ProjectEntry[]): string {
  const sections = sortSections(tree, new Problems());
  const lines = sections.projects.node.entries;
  const free = (section: Section): Pair => pairOf(section, freeKeys(section.node.entries));
  return format(
    mapOf([
      pairOf(sections.configs, valueOf(sections.configs)),
      pairOf(
        sections.projects,
        mapOf(lines.map((line, i) => pairOf(line, projectOf(projects[i])))),
      ),
      ...(sections.ports.node.entries.length > 0 ? [free(sections.ports)] : []),
      ...sections.others.map(free),
    ]),
  );
}
