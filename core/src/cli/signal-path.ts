import type { ShowConfig } from '../show/model.js';
import { labelFor } from '../show/show-files.js';
import type { SourceSpec, StageReport } from '../graph/chain-spec.js';
import type { Build } from '../app/project.js';
import { lineOf } from '../app/recipe.js';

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

function describeSource(show: string, name: string, source: SourceSpec | undefined): string {
  if (!source) return `${name}: project.js -> panner`;
  const { sound, to } = source;
  const what =
    sound.kind === 'input'
      ? `input ${sound.input}`
      : sound.kind === 'file'
        ? `${labelFor(show, sound.path)}${sound.channel ? ` channel ${sound.channel}` : ''}${sound.loop ? ', looped' : ''}`
        : `${sound.signal}${sound.signal === 'sine' ? ` ${sound.hz}` : ''}`;
  return `${name}: ${what} -> ${to.map((where) => (where.bus === 'panner' ? where.bus : `${where.bus} ${where.channel}`)).join(', ') || 'nowhere'}`;
}

function describeStage(stage: StageReport): string {
  const speakers = stage.layout ? `, ${stage.layout.speakers.length} speakers` : '';
  return `${lineOf(stage)} [${stage.package} ${stage.version}${speakers}] -> ${stage.outputs} ch`;
}

export function describeShow(show: ShowConfig): string {
  return [
    `${labelFor(show.folder, show.file)}: ${show.sampleRate} Hz, master ${decibels(show.masterLevel)}, limiter ${decibels(show.limiterLevel)}`,
    `  hardware inputs ${ranges(show.inputs)}; hardware outputs ${ranges(show.outputs)}`,
  ].join('\n');
}

export function describeProject(show: string, { config, spec, report }: Build): string {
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
  const stages = (prefix: string): string[] =>
    report.stages.filter(({ stage }) => stage.startsWith(prefix)).map(describeStage);
  const sources = report.sources.map((source, s) =>
    describeSource(show, source.name, spec.sources.at(s)),
  );
  const more = sources.length - MOST_SOURCES_SHOWN;
  return [
    `${base} "${name}": ${flags.filter(Boolean).join(', ')}`,
    ...sources.slice(0, MOST_SOURCES_SHOWN).map((line) => `  source  ${line}`),
    ...(more > 0 ? [`          and ${more} more`] : []),
    ...path('out', [`${report.outChannels.length} ch`], report.outChannels),
    ...path('panner', stages('panner'), report.pannerChannels),
    ...path('aux', [`${report.auxOutputs} ch`, ...stages('aux')], report.auxChannels),
  ].join('\n');
}
