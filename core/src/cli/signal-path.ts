import type { Build } from '../app/build.js';
import type { PlacedInsert } from '../control/project-inserts.js';
import type { PatchReport, SourceSpec } from '../graph/chain-spec.js';
import { isAuxStrip, isOwnPanner, lineOf, mixId, sourceId } from '../graph/slots.js';
import type { MixConfig, ShowConfig } from '../show/model.js';
import { STAGES } from '../show/modulator.js';
import { labelFor } from '../show/show-files.js';

const MOST_SOURCES_SHOWN = 12;

/** `1-4 7`, as a config writes it. */
function ranges(channels: readonly number[]): string {
  const runs: number[][] = [];
  for (const channel of channels.filter((one) => one > 0)) {
    const last = runs.at(-1);
    if (last?.at(-1) === channel - 1) last.push(channel);
    else runs.push([channel]);
  }
  return (
    runs.map((run) => (run.length > 1 ? `${run[0]}-${run.at(-1)}` : run[0])).join(' ') || 'none'
  );
}

const decibels = (level: number): string => `${level === -Infinity ? '-inf' : level} dB`;

function describeInsert({ slot, patch }: PlacedInsert): string {
  const notes = [
    patch.latency > 0 && `latency ${patch.latency}`,
    slot.sidechain && `side-chain ${slot.sidechain.kind} ${slot.sidechain.name}`,
    slot.bypass && 'bypassed',
  ].filter(Boolean);
  return `${slot.name ? `${slot.name}: ` : ''}${lineOf(patch)}${notes.length > 0 ? ` (${notes.join(', ')})` : ''}`;
}

function describeDestinations({ to, sends = [], panner }: MixConfig & Partial<SourceSpec>): string {
  const buses = to.map((where) =>
    'channel' in where
      ? `${where.bus} ${where.channel}`
      : 'name' in where
        ? `mix ${where.name}`
        : where.bus === 'panner' && panner
          ? `its own ${lineOf(panner)}`
          : where.bus,
  );
  const sent = sends.map(
    ({ mix, level, pre, distance }) =>
      `${pre ? 'pre-' : ''}send ${mix} ${typeof level === 'number' ? decibels(level) : level.kind}${distance ? ' by distance' : ''}`,
  );
  return [...buses, ...sent].join(', ') || 'nowhere';
}

function describeSound(show: string, { sound }: SourceSpec): string {
  if (sound.kind === 'input') return `input ${sound.input}`;
  if (sound.kind === 'signal')
    return `${sound.signal}${sound.signal === 'sine' ? ` ${sound.hz}` : ''}`;
  return `${labelFor(show, sound.path)}${sound.channel ? ` channel ${sound.channel}` : ''}${sound.loop ? ', looped' : ''}`;
}

function describeStage(stage: PatchReport): string {
  const speakers = stage.layout ? `, ${stage.layout.speakers.length} speakers` : '';
  const latency = stage.latency > 0 ? `, latency ${stage.latency}` : '';
  return `${lineOf(stage)} [${stage.package} ${stage.version}${speakers}${latency}] -> ${stage.outputs} ch`;
}

export function describeShow(show: ShowConfig): string {
  return [
    `${labelFor(show.folder, show.file)}: ${show.sampleRate} Hz, master ${decibels(show.masterLevel)}, limiter ${decibels(show.limiterLevel)}`,
    `  hardware inputs ${ranges(show.inputs)}; hardware outputs ${ranges(show.outputs)}`,
  ].join('\n');
}

export function describeProject(
  show: string,
  { config, spec, report, points, info }: Build,
): string {
  const { base, name, autoload, mute } = config.entry;
  const flags = [
    labelFor(show, config.rig.file),
    `volume ${decibels(config.rig.volume)}`,
    autoload && 'autoload',
    mute && 'mute',
  ];
  const path = (label: string, steps: readonly string[], channels: readonly number[]): string[] =>
    channels.length > 0
      ? [`  ${label.padEnd(7)} ${[...steps, `outputs ${ranges(channels)}`].join(' -> ')}`]
      : [];
  const inserts = new Map(points.inserts.map((insert) => [insert.slot.id, describeInsert(insert)]));
  const patches = new Map(report.patches.map((patch) => [patch.id, patch]));
  /** The patches whose nodes lie at or below an id, in the order that they run. */
  const steps = (owner: string): string[] =>
    report.order
      .filter((id) => `${id}/`.startsWith(`${owner}/`) && !isAuxStrip(id) && !isOwnPanner(id))
      .flatMap((id) => {
        const patch = patches.get(id);
        return patch
          ? (inserts.get(id) ??
              (STAGES.some((stage) => stage === id) ? describeStage(patch) : lineOf(patch)))
          : [];
      });
  const sources = info.sources.map(({ name }, s) => {
    const source = spec.sources.at(s);
    if (!source) return `${name}: project.js -> panner`;
    const inserted = source.inserts.length > 0 ? steps(sourceId(name)) : [];
    return `${name}: ${[describeSound(show, source), ...inserted, describeDestinations(source)].join(' -> ')}`;
  });
  const mixes = spec.mixes.map(
    (mix) =>
      `  mix     ${mix.name}: ${['sends', ...steps(mixId(mix.name)), describeDestinations(mix)].join(' -> ')}`,
  );
  const late = `  every path is ${report.latency} frames late (${((1000 * report.latency) / spec.format.sampleRate).toFixed(1)} ms)`;
  const more = sources.length - MOST_SOURCES_SHOWN;
  return [
    `${base} "${name}": ${flags.filter(Boolean).join(', ')}`,
    ...sources.slice(0, MOST_SOURCES_SHOWN).map((line) => `  source  ${line}`),
    ...(more > 0 ? [`          and ${more} more`] : []),
    ...mixes,
    ...path('out', [`${report.outChannels.length} ch`, ...steps('project')], report.outChannels),
    ...path('panner', steps('panner'), report.pannerChannels),
    ...path('aux', [`${report.auxOutputs} ch`, ...steps('aux')], report.auxChannels),
    ...(report.latency > 0 ? [late] : []),
  ].join('\n');
}
