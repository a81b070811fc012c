import { describePatch, type LoadedPlugin } from '../../kernel/registry.js';
import { formatAtoms, formatProblem } from '../../sdk/index.js';
import type { MessageDeclaration, Parameter, PatchInfo } from '../../sdk/index.js';
import { registryFor } from './installed.js';
import { print } from '../print.js';

const KINDS = { panner: 'signal panner', transform: 'transform', either: 'transform or panner' };

function rangeOf(parameter: Parameter): string {
  if (parameter.type === 'boolean') return `0 or 1, default ${Number(parameter.default)}`;
  if (parameter.type === 'choice') {
    return `${parameter.choices.join(' | ')}, default ${parameter.default}`;
  }
  const [min, max, initial] = [parameter.min, parameter.max, parameter.default].map((value) =>
    formatAtoms([value]),
  );
  return `${parameter.integer ? 'whole, ' : ''}${min} to ${max}${parameter.unit ? ` ${parameter.unit}` : ''}, default ${initial}`;
}

const joined = (separator: string, ...parts: (string | undefined)[]): string =>
  parts.filter(Boolean).join(separator);

function messageLine([word, { usage, description }]: [string, MessageDeclaration]): string {
  return joined(': ', word === 'list' && usage ? usage : joined(' ', word, usage), description);
}

function patchLines(patch: PatchInfo): string[] {
  const kind = patch.kind === 'gain' ? 'gain panner' : KINDS[patch.role];
  const parameters = Object.entries(patch.parameters).map(([id, one]) =>
    joined(
      ': ',
      `${id} (${rangeOf(one)}${one.perSource ? ', for each source' : ''})`,
      one.description ?? one.name,
    ),
  );
  const group = (title: string, lines: readonly string[]): string[] =>
    lines.map((line, i) => `    ${(i === 0 ? title : '').padEnd(12)}${line}`);
  return [
    `${joined(' ', patch.name, patch.usage)}    ${kind}, from ${patch.package} ${patch.version}`,
    ...(patch.description ? [`    ${patch.description}`] : []),
    ...group('parameters', parameters),
    ...group('messages', Object.entries(patch.messages ?? {}).map(messageLine)),
    '',
  ];
}

/** What a package holds besides patches. */
function extrasOf({ plugin }: LoadedPlugin): string[] {
  const extensions = new Set(plugin.layoutFormats?.flatMap((format) => format.extensions));
  const sounds = plugin.decoders?.flatMap((decoder) => decoder.extensions) ?? [];
  return [
    ...(plugin.hooks ? ['hooks'] : []),
    ...(plugin.provides ?? []).map(({ service }) => `the service "${service.name}"`),
    ...(extensions.size > 0 ? [`layouts (${[...extensions].join(' ')})`] : []),
    ...(sounds.length > 0 ? [`sound files (${sounds.join(' ')})`] : []),
    ...Object.keys(plugin.drivers ?? {}).map((name) => `\`--device ${name}\``),
    ...(plugin.midiSystems ? ['MIDI ports'] : []),
    ...Object.keys(plugin.commands ?? {}).map((name) => `\`periphon ${name}\``),
  ];
}

export async function listPlugins(show: string, { json }: { json?: boolean }): Promise<number> {
  const registry = registryFor(show);
  const { patches: found, problems } = await registry.listPatches();
  const { loaded } = await registry.loadEach(registry.packages);
  const patches = found
    .map(({ name, factory, package: from }) => describePatch(name, factory, from))
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
  const extensions = loaded
    .map((one) => ({
      package: one.package.name,
      version: one.package.version,
      adds: extrasOf(one),
    }))
    .filter(({ adds }) => adds.length > 0);
  const lines = [
    ...patches.flatMap(patchLines),
    ...extensions.map((one) => `${one.package} ${one.version} adds ${one.adds.join(', ')}`),
  ];
  print(json ? JSON.stringify({ patches, extensions, problems }, null, 2) : lines.join('\n'));
  for (const problem of problems) console.error(`\n${formatProblem(problem, 'error: ')}`);
  return problems.length > 0 ? 1 : 0;
}
