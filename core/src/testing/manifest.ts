import type { PluginPackage } from '../kernel/discovery.js';
import type { Plugin, PluginManifest } from '../sdk/index.js';
import type { CheckResult } from './report.js';

const sameWords = (a: unknown, b: readonly string[]): boolean =>
  Array.isArray(a) && String([...new Set(a)].sort()) === String([...new Set(b)].sort());

/** The host trusts a manifest so as not to import the package, so the two must agree. */
function mismatches(manifest: PluginManifest, plugin: Plugin): string[] {
  const patches = Object.keys(plugin.patches ?? {});
  const layouts = plugin.layoutFormats?.flatMap(({ extensions }) => extensions) ?? [];
  const sounds = [...new Set(plugin.decoders?.flatMap(({ extensions }) => extensions))];
  const drivers = Object.keys(plugin.drivers ?? {});
  const midi = Object.keys(plugin.midiSystems ?? {});
  const commands = Object.keys(plugin.commands ?? {});
  const services = plugin.provides?.map(({ service }) => service.name) ?? [];
  return [
    Object.values(manifest.duties ?? {}).some((name) => !patches.includes(name)) &&
      '"duties" to patches that it has',
    !sameWords(manifest.provides ?? [], services) && `"provides" to ${JSON.stringify(services)}`,
    !sameWords(manifest.patches ?? [], patches) && `"patches" to ${JSON.stringify(patches)}`,
    !sameWords(manifest.layouts ?? [], layouts) &&
      `"layouts" to ${JSON.stringify([...new Set(layouts)])}`,
    !sameWords(manifest.decoders ?? [], sounds) && `"decoders" to ${JSON.stringify(sounds)}`,
    !sameWords(manifest.drivers ?? [], drivers) && `"drivers" to ${JSON.stringify(drivers)}`,
    !sameWords(manifest.midiSystems ?? [], midi) && `"midiSystems" to ${JSON.stringify(midi)}`,
    !sameWords(Object.keys(manifest.commands ?? {}), commands) &&
      `"commands" to a line of help for each of ${JSON.stringify(commands)}`,
    Boolean(manifest.scaffold) !== Boolean(plugin.scaffold) &&
      `"scaffold" to ${Boolean(plugin.scaffold)}`,
    // A provider may ask to start with the host, though it has no hooks function.
    (manifest.hooks ? !plugin.hooks && services.length === 0 : plugin.hooks !== undefined) &&
      `"hooks" to ${Boolean(plugin.hooks)}`,
  ].filter((change) => change !== false);
}

export function checkManifest({ manifest }: PluginPackage, plugin: Plugin): CheckResult {
  const result = (status: CheckResult['status'], detail: string, fix?: string): CheckResult => ({
    check: 'contract',
    status,
    detail,
    fix,
  });
  const offers = [
    ...Object.keys(plugin.patches ?? {}),
    ...(plugin.hooks ? ['hooks'] : []),
    ...(plugin.provides ?? []).map(({ service }) => `the service ${service.name}`),
    ...(plugin.layoutFormats ?? []).map(({ name }) => `${name} layouts`),
    ...(plugin.decoders ?? []).map(({ name }) => `${name} sound files`),
    ...Object.keys(plugin.drivers ?? {}).map((name) => `the driver ${name}`),
    ...Object.keys(plugin.midiSystems ?? {}).map((name) => `the MIDI system ${name}`),
    ...Object.keys(plugin.commands ?? {}).map((name) => `the command ${name}`),
    ...(plugin.scaffold ? ['files for a new show'] : []),
  ];
  if (offers.length === 0) {
    const fix =
      'Give its default export `patches`, `hooks`, `layoutFormats`, `decoders`, `drivers` or `commands`.';
    return result('failed', 'the plugin provides nothing', fix);
  }
  const changes = manifest ? mismatches(manifest, plugin) : [];
  if (changes.length > 0) {
    const detail = 'the "periphon" field of package.json does not match the code';
    return result('failed', detail, `Set ${changes.join(', and ')}.`);
  }
  return result('passed', `contract ${plugin.contract}; provides ${offers.join(', ')}`);
}
