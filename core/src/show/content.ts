import { UserError, type StageName } from '../sdk/index.js';
import type { ParameterConfig, ProjectConfig, RigConfig } from './model.js';
import { STAGES } from './modulator.js';
import type { Problems } from '../sdk/problems.js';
import { modulatorIn, readSources, type SourceContext } from './sources.js';
import { entriesOf, Fields, foldKey, type TreeNode } from './tree.js';
import { numberOf, textOf } from './values.js';
import { splitWords, toArgument } from './words.js';

// project.yaml.

const VERSION = 1;

function checkVersion(node: TreeNode): true {
  const version = numberOf(node, 'version', { min: 1, integer: true });
  if (version <= VERSION) return true;
  throw new UserError(
    `this file is version ${version}, and this Periphon reads up to version ${VERSION}`,
    'Update Periphon.',
  );
}

function parameterOf(node: TreeNode, id: string, problems: Problems): ParameterConfig['value'] {
  // On its own, a word such as `envelope` is the name of a choice.
  const isWord = node.kind === 'text' && !node.text.includes(' ');
  const modulator = !isWord && modulatorIn(node, id, { min: -Infinity }, problems);
  if (modulator) return modulator;
  const text = textOf(node, id);
  if (node.kind === 'text' && node.quoted) return text;
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  const atoms = splitWords(text).map(toArgument);
  if (atoms.length === 0) throw new UserError(`${id} has no value`, 'Give it one, or remove it.');
  return atoms.length === 1 ? atoms[0] : text;
}

function readParameters(
  node: TreeNode | undefined,
  rig: RigConfig | undefined,
  problems: Problems,
): ParameterConfig[] {
  const present: Record<StageName, unknown> = {
    panner: rig?.panner,
    'panner/transform': rig?.panner?.transform,
    'aux/transform': rig?.aux?.transform,
  };
  const stages = new Fields(node, 'parameters', STAGES, problems, { repeat: STAGES });
  return stages.entries.flatMap(({ key: stage, node: values, origin: at }) => {
    const entries = problems.attempt(at, () => entriesOf(values, stage)) ?? [];
    const parameters = entries.flatMap(({ key: id, node: written, origin }) => {
      const value = problems.attempt(origin, () => parameterOf(written, id, problems));
      return value === undefined ? [] : { stage, id, value, origin };
    });
    if (present[stage]) return parameters;
    // No error, since the same content may play through several rigs.
    const message = `these parameters have no effect: the project's config has no ${stage}`;
    if (rig) problems.warn(message, 'Add it there, or remove them.', at);
    return [];
  });
}

/** `rig` is undefined if it could not be read. */
export function readContent(
  tree: TreeNode,
  rig: RigConfig | undefined,
  context: SourceContext,
): Pick<ProjectConfig, 'sources' | 'parameters'> {
  const { problems } = context;
  const nothing = { sources: [], parameters: [] };
  if (tree.kind === 'list') {
    problems.error('the list of sources has no heading', 'Put "sources:" above it.', tree.origin);
    return nothing;
  }
  // Before anything else, as a newer file may well have keys that are unknown here.
  const version = tree.kind === 'map' && tree.entries.find(({ key }) => foldKey(key) === 'version');
  if (version && !problems.attempt(version.origin, () => checkVersion(version.node)))
    return nothing;
  const fields = new Fields(tree, 'project.yaml', ['version', 'sources', 'parameters'], problems, {
    twice: 'Join the two.',
  });
  return {
    sources: readSources(fields.get('sources'), context),
    parameters: readParameters(fields.get('parameters'), rig, problems),
  };
}
