import { LIMITS, UserError, type Hertz, type Origin } from '../sdk/index.js';
import type { PannerConfig, PatchConfig, PathConfig, RigConfig, TransformConfig } from './model.js';
import type { Problems } from '../sdk/problems.js';
import { Fields, itemsOf, type Entry, type TreeNode } from './tree.js';
import { booleanIn, booleanOf, CHANNEL, channelsOf, LEVEL, listOf } from './values.js';
import { messageOf, numberOf, numeric, plural, textOf } from './values.js';

// A project's config: the Project, Panner and Aux sections.

const ROUTING_KEYS = ['num_outputs', 'output_channels'] as const;
const PROJECT_KEYS = ['volume', ...ROUTING_KEYS, 'total_system_outputs'] as const;
const AUX_KEYS = [...ROUTING_KEYS, 'use_transform', 'Transform'] as const;
const PANNER_KEYS = [
  'patch',
  'msg',
  'layout',
  'fallback',
  'align',
  'crossover',
  ...AUX_KEYS,
] as const;
const PATCH_LINES = { repeat: ['patch', 'msg'] } as const;

type Key = (typeof PROJECT_KEYS | typeof PANNER_KEYS)[number];

/** What a rig offers its sources. Where a fault hides a count, it is the most there can be. */
export interface Buses {
  readonly out: number;
  readonly aux: number;
  readonly panner: boolean;
}

export const UNKNOWN_BUSES: Buses = { out: LIMITS.channels, aux: LIMITS.channels, panner: true };

function patchOf(node: TreeNode, what: string): PatchConfig {
  const [name, ...args] = messageOf(node, what);
  if (typeof name === 'string' && name) return { name, args, origin: node.origin, messages: [] };
  throw new UserError(
    `${what} must start with the name of a patch`,
    '`periphon plugin list` shows what is installed.',
  );
}

/** A later `patch` line replaces an earlier one, along with the messages above it. */
export function linesInForce<T extends Entry>(entries: readonly T[], keyOf: (e: T) => string): T[] {
  const first = entries.findIndex((entry) => keyOf(entry) === 'patch');
  const last = entries.findLastIndex((entry) => keyOf(entry) === 'patch');
  const replaced = (entry: T): boolean => ['patch', 'msg'].includes(keyOf(entry));
  return entries.filter((entry, index) => first === last || index >= last || !replaced(entry));
}

function readPatch(fields: Fields<Key>, problems: Problems): PatchConfig | undefined {
  const messagesIn = (entries: readonly Entry[]): TreeNode[] =>
    entries.flatMap(({ key, node }) => (key === 'msg' ? itemsOf(node) : []));
  const inForce = messagesIn(linesInForce(fields.entries, ({ key }) => key));
  const patches = fields.entries.filter(({ key }) => key === 'patch');
  if (patches.length > 1) {
    const [earlier, later] = patches.slice(-2);
    const dropped = messagesIn(fields.entries).length - inForce.length;
    const withIt = dropped > 0 ? `, and drops the ${plural(dropped, 'msg line')} above it` : '';
    problems.warn(
      `this second patch replaces the one on line ${earlier.origin.line}${withIt}`,
      'Comment out the patch that you do not use, and its msg lines.',
      later.origin,
    );
  }
  const patch = fields.read('patch', patchOf);
  const messages = inForce.flatMap((node) => {
    const value = problems.attempt(node.origin, () => messageOf(node, 'msg'));
    return value?.length ? { value, origin: node.origin } : [];
  });
  return patch && { ...patch, messages };
}

function alignOf(node: TreeNode, what: string): PannerConfig['align'] {
  const words = listOf(node, what).map((word) => word.toLowerCase());
  const both = booleanIn(words.join());
  if (both !== undefined) return { delay: both, level: both };
  if (words.every((word) => word === 'delay' || word === 'level')) {
    return { delay: words.includes('delay'), level: words.includes('level') };
  }
  throw new UserError(`${what} cannot be "${words.join(' ')}"`, 'Give 0, 1, delay or level.');
}

/** 0 when it is off. */
function crossoverOf(node: TreeNode, what: string): Hertz {
  if (booleanIn(textOf(node, what)) === false) return 0;
  return numberOf(node, what, { min: 20, max: 1000, unit: 'Hz' });
}

class RigReader {
  constructor(
    private readonly systemOutputs: number,
    private readonly problems: Problems,
  ) {}

  read(tree: TreeNode, file: string): { rig: RigConfig; buses: Buses } {
    const keys = ['Project', 'Panner', 'Aux'] as const;
    const top = new Fields(tree, "a project's config", keys, this.problems);
    const whole = { file: tree.origin.file };
    const section = (name: (typeof keys)[number], known: readonly Key[]): [Fields<Key>, Origin] => [
      new Fields<Key>(top.get(name), name, known, this.problems, PATCH_LINES),
      top.get(name)?.origin ?? whole,
    ];
    const [projectFields, projectOrigin] = section('Project', PROJECT_KEYS);
    const volume = projectFields.read('volume', numeric(LEVEL)) ?? 0;
    const project = this.path(projectFields, projectOrigin);
    const [pannerFields, pannerOrigin] = section('Panner', PANNER_KEYS);
    const panner = this.panner(pannerFields, pannerOrigin);
    const [auxFields, auxOrigin] = section('Aux', AUX_KEYS);
    const aux = this.aux(auxFields, auxOrigin);

    const isUnclear = (fields: Fields<Key>, path?: PathConfig): boolean =>
      top.hasStrays ||
      fields.hasStrays ||
      (!path?.outputChannels && !!fields.get('output_channels'));
    const auxInputs = aux?.transform
      ? (aux.numOutputs?.value ?? LIMITS.channels)
      : aux?.outputChannels?.value.length;
    const buses = {
      out: project.outputChannels?.value.length ?? 0,
      aux: auxInputs ?? 0,
      panner: top.hasStrays || pannerFields.hasStrays || pannerFields.entries.length > 0,
      ...(isUnclear(projectFields, project) && { out: UNKNOWN_BUSES.out }),
      ...(isUnclear(auxFields, aux) && { aux: UNKNOWN_BUSES.aux }),
    };
    return { rig: { file, volume, project, panner, aux }, buses };
  }

  private panner(fields: Fields<Key>, origin: Origin): PannerConfig | undefined {
    if (fields.entries.length === 0) return undefined;
    if (!fields.get('patch') && !fields.hasStrays) {
      const fix = 'Name one, as in "patch = panner.3d.vbap".';
      this.problems.error('the Panner section has no patch', fix, origin);
    }
    const patch = readPatch(fields, this.problems);
    const crossover = fields.locate('crossover', crossoverOf);
    const rest = {
      layout: fields.locate('layout', textOf),
      fallback: fields.read('fallback', patchOf),
      align: fields.read('align', alignOf) ?? { delay: false, level: false },
      crossover: crossover?.value ? crossover : undefined,
      ...this.path(fields, origin),
    };
    return patch && { patch, ...rest };
  }

  private aux(fields: Fields<Key>, origin: Origin): PathConfig | undefined {
    const aux = this.path(fields, origin);
    if (!fields.get('output_channels') && !fields.hasStrays && (aux.numOutputs || aux.transform)) {
      const fix = 'List the system outputs that it feeds.';
      this.problems.error('the Aux section has no output_channels', fix, origin);
    }
    return aux.outputChannels && aux;
  }

  private transform(parent: Fields<Key>): TransformConfig | undefined {
    const used = parent.read('use_transform', booleanOf);
    const node = parent.get('Transform');
    const keys = ['patch', 'msg', 'num_outputs'] as const;
    const fields = new Fields<Key>(node, 'Transform', keys, this.problems, PATCH_LINES);
    const patch = readPatch(fields, this.problems);
    const numOutputs = fields.locate('num_outputs', numeric(CHANNEL));
    if (patch && !parent.get('use_transform') && !parent.hasStrays) {
      const fix = 'Add "use_transform = 1" above it, or 0 to leave it off.';
      this.problems.warn('this Transform is not used', fix, node?.origin);
    }
    return used && patch ? { patch, numOutputs } : undefined;
  }

  private path(fields: Fields<Key>, origin: Origin): PathConfig {
    const count = fields.locate('num_outputs', numeric({ ...CHANNEL, min: 0 }));
    const numOutputs = count?.value ? count : undefined;
    const listed = fields.locate('output_channels', (node, what) => this.channels(node, what));
    const outputChannels = listed?.value.length ? listed : undefined;
    const faults = this.problems.errors.length;
    const transform = this.transform(fields);
    const last = transform ? transform.numOutputs : count;
    const isSure = !fields.hasStrays && this.problems.errors.length === faults;
    if (isSure && last && outputChannels && last.value !== outputChannels.value.length) {
      const name = transform ? "the Transform's num_outputs" : 'num_outputs';
      this.problems.error(
        `output_channels lists ${plural(outputChannels.value.length, 'channel')}, but ${name} on line ${last.origin.line} is ${last.value}`,
        'List one system output for each of them.',
        outputChannels.origin,
      );
      // Left out, so that the same mismatch is not reported again against the patch.
      return { origin, numOutputs, transform };
    }
    return { origin, numOutputs, outputChannels, transform };
  }

  private channels(node: TreeNode, what: string): number[] {
    const channels = channelsOf(node, what);
    const beyond = channels.find((channel) => channel > this.systemOutputs);
    if (beyond === undefined) return channels;
    throw new UserError(
      `there is no system output ${beyond}: the show has ${plural(this.systemOutputs, 'output')}`,
      `System outputs count from 1 along the show's Outputs. Use 1-${this.systemOutputs}, or add to Outputs.`,
    );
  }
}

export function readRig(
  tree: TreeNode,
  file: string,
  systemOutputs: number,
  problems: Problems,
): { rig: RigConfig; buses: Buses } {
  return new RigReader(systemOutputs, problems).read(tree, file);
}
