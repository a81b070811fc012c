import { LIMITS, UserError, type Hertz, type Origin } from '../sdk/index.js';
import type { Problems } from '../sdk/problems.js';
import { readInserts } from './inserts.js';
import type { Buses, PannerConfig, PathConfig, RigConfig, TransformConfig } from './model.js';
import { PATCH_LINES, patchOf, readPatch } from './patch-lines.js';
import { Fields, type TreeNode } from './tree.js';
import {
  booleanIn,
  booleanOf,
  CHANNEL,
  channelsOf,
  chooseFrom,
  LEVEL,
  listOf,
  numberOf,
  numeric,
  plural,
  textOf,
} from './values.js';

// A project's config: the Project, Panner and Aux sections.

const ROUTING_KEYS = ['num_outputs', 'output_channels'] as const;
const PROJECT_KEYS = ['volume', ...ROUTING_KEYS, 'total_system_outputs', 'Insert'] as const;
const AUX_KEYS = [...ROUTING_KEYS, 'use_transform', 'Transform', 'Insert'] as const;
const PANNER_KEYS = [
  'patch',
  'msg',
  'layout',
  'fallback',
  'align',
  'crossover',
  'bass',
  ...AUX_KEYS,
] as const;
const BASS_MODES = ['all', 'nearest'] as const;
const REPEATS = { repeat: [...PATCH_LINES.repeat, 'Insert'] } as const;

type Key = (typeof PROJECT_KEYS | typeof PANNER_KEYS)[number];

export const UNKNOWN_BUSES: Buses = { out: LIMITS.channels, aux: LIMITS.channels, panner: true };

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
      new Fields<Key>(top.get(name), name, known, this.problems, REPEATS),
      top.get(name)?.origin ?? whole,
    ];
    const [projectFields, projectOrigin] = section('Project', PROJECT_KEYS);
    const volume = projectFields.read('volume', numeric(LEVEL)) ?? 0;
    const project = this.path(projectFields, projectOrigin);
    if (
      project.inserts.length > 0 &&
      !projectFields.get('output_channels') &&
      !project.numOutputs
    ) {
      const fix =
        'They act on what goes to `out`. List its output_channels, or move them to the Panner section.';
      this.problems.warn('the Project section has inserts, but no outputs', fix, projectOrigin);
    }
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
    const bass = fields.locate('bass', (node, key) =>
      chooseFrom(BASS_MODES, textOf(node, key), key),
    );
    if (bass?.value === 'nearest' && !fields.get('crossover') && !fields.hasStrays) {
      const fix = 'Say where the bass ends, as in "crossover = 80".';
      this.problems.warn('bass = nearest does nothing without a crossover', fix, bass.origin);
    }
    const rest = {
      layout: fields.locate('layout', textOf),
      fallback: fields.read('fallback', patchOf),
      align: fields.read('align', alignOf) ?? { delay: false, level: false },
      crossover: crossover?.value ? crossover : undefined,
      bass,
      ...this.path(fields, origin),
    };
    return patch && { patch, ...rest };
  }

  private aux(fields: Fields<Key>, origin: Origin): PathConfig | undefined {
    const aux = this.path(fields, origin);
    if (
      !fields.get('output_channels') &&
      !fields.hasStrays &&
      (aux.numOutputs || aux.transform || aux.inserts.length > 0)
    ) {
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
    const inserts = readInserts(fields.all('Insert'), this.problems);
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
      return { origin, numOutputs, transform, inserts };
    }
    return { origin, numOutputs, outputChannels, transform, inserts };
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
