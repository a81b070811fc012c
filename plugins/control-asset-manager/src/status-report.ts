import { formatAtoms, formatProblem } from 'periphon/sdk';
import type { Fault, HostStatus, ProjectStatus, StandingProblem } from 'periphon/sdk';

const percent = (share: number): string => `${(share * 100).toFixed(1)}%`;
const megabytes = (bytes: number): string => `${Math.round(bytes / 2 ** 20)} MB`;

/** Its two largest units. */
function duration(seconds: number): string {
  const parts = [
    [Math.floor(seconds / 86_400), 'd'],
    [Math.floor(seconds / 3600) % 24, 'h'],
    [Math.floor(seconds / 60) % 60, 'min'],
    [Math.floor(seconds) % 60, 's'],
  ] as const;
  const first = parts.findIndex(([count, unit]) => count > 0 || unit === 's');
  return parts
    .slice(first, first + 2)
    .flat()
    .join(' ');
}

function table(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0]?.map((_, i) => Math.max(...rows.map((row) => row[i].length))) ?? [];
  return rows.map((row) =>
    row
      .map((cell, i) => cell.padEnd(widths[i]))
      .join('  ')
      .trimEnd(),
  );
}

function section(title: string, lines: readonly string[]): string[] {
  return ['', lines.length > 0 ? title : `${title}: none`, ...lines.map((line) => `  ${line}`)];
}

function overview(status: HostStatus): string[] {
  const { device, underruns, blockTime, memory, messages, recording } = status;
  const state = device.state === 'waiting' ? 'LOST, waiting for it to return' : device.state;
  const fromInput = status.inputLatency
    ? `, ${status.inputLatency.toFixed(1)} ms from an input`
    : '';
  const block = [blockTime.median, blockTime.worst].map(Math.round);
  return table([
    ['Show', status.show],
    ['Device', `${device.name}: ${state}, ${device.sampleRate} Hz, ${device.bufferSize} frames`],
    ['Latency', `${status.latency.toFixed(1)} ms${fromInput}`],
    ['Load', `${percent(status.load)} (a block takes ${block[0]} µs, at worst ${block[1]} µs)`],
    [
      'Underruns',
      `device ${underruns.device}, projects ${underruns.projects}, disk ${underruns.disk}`,
    ],
    ['Messages', `${messages.received} received, ${messages.dropped} dropped`],
    ['Memory', `host ${megabytes(memory.host)}, engine ${megabytes(memory.engine)}`],
    ...(recording ? [['Recording', recording]] : []),
    ...(status.lines ?? []).map(({ label, text }) => [label, text]),
  ]);
}

function projectLines(project: ProjectStatus): string[] {
  const { base, name, state, muted, sources, load, underruns, patches } = project;
  const facts = [state, ...(muted ? ['muted'] : [])];
  if (state === 'loaded') {
    facts.push(`sources ${sources}`, `load ${percent(load)}`, `underruns ${underruns}`);
  }
  const stages = patches.map((patch) => [
    `  ${patch.stage}`,
    formatAtoms([patch.name, ...patch.args]),
    `${patch.package} ${patch.version}`,
  ]);
  return [`${base} (${name}): ${facts.join(', ')}`, ...table(stages)];
}

function faultRow({ time, kind, project, patch, message }: Fault): string[] {
  // Swedish dates are ISO 8601, and this gives them in local time.
  const when = new Date(time).toLocaleString('sv');
  return [when, kind, [project, patch].filter(Boolean).join(' '), message.split('\n')[0]];
}

function problemLines({ effect, problems }: StandingProblem): string[] {
  const lines = problems.flatMap((problem) => formatProblem(problem).split('\n'));
  // They quote the user's files, whose escape codes a terminal would obey.
  return [effect, ...lines.map((line) => `  ${line}`)].map((line) => line.replace(/\p{Cc}/gu, '?'));
}

export function formatStatus(status: HostStatus): string {
  // A host of version 0.1 sends none.
  const { problems = [] } = status as Partial<HostStatus>;
  return [
    `Periphon ${status.version}, process ${status.pid}, up ${duration(status.uptime)}`,
    '',
    ...overview(status),
    ...(problems.length > 0 ? section('Problems', problems.flatMap(problemLines)) : []),
    ...section('Projects', status.projects.flatMap(projectLines)),
    ...section('Plugins', table(status.plugins.map((plugin) => [plugin.package, plugin.version]))),
    ...section('Faults', table(status.faults.map(faultRow))),
  ].join('\n');
}
