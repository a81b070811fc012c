import { UserError, type StageName } from '../sdk/index.js';
import type { Problems } from '../sdk/problems.js';
import { readMixes } from './mixes.js';
import type { ProjectConfig, RigConfig } from './model.js';
import { STAGES } from './modulator.js';
import { readParameters } from './parameters.js';
import { readSources, type SourceContext } from './sources.js';
import { Fields, foldKey, type TreeNode } from './tree.js';
import { numberOf } from './values.js';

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

function readStages(
  node: TreeNode | undefined,
  rig: RigConfig | undefined,
  problems: Problems,
): ProjectConfig['parameters'] {
  const present: Record<StageName, unknown> = {
    panner: rig?.panner,
    'panner/transform': rig?.panner?.transform,
    'aux/transform': rig?.aux?.transform,
  };
  const stages = new Fields(node, 'parameters', STAGES, problems, { repeat: STAGES });
  return stages.entries.flatMap(({ key: stage, node: values, origin: at }) => {
    const parameters = readParameters(values, stage, problems).map((one) => ({ ...one, stage }));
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
): Pick<ProjectConfig, 'sources' | 'mixes' | 'parameters'> {
  const { problems } = context;
  const nothing = { sources: [], mixes: [], parameters: [] };
  if (tree.kind === 'list') {
    problems.error('the list of sources has no heading', 'Put "sources:" above it.', tree.origin);
    return nothing;
  }
  // Before anything else, as a newer file may well have keys that are unknown here.
  const version = tree.kind === 'map' && tree.entries.find(({ key }) => foldKey(key) === 'version');
  if (version && !problems.attempt(version.origin, () => checkVersion(version.node)))
    return nothing;
  const fields = new Fields(
    tree,
    'project.yaml',
    ['version', 'sources', 'mixes', 'parameters'],
    problems,
    {
      twice: 'Join the two.',
    },
  );
  return {
    sources: readSources(fields.get('sources'), context),
    mixes: readMixes(fields.get('mixes'), context),
    parameters: readStages(fields.get('parameters'), rig, problems),
  };
}
