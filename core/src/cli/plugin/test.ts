import fs from 'node:fs';
import path from 'node:path';
import { loadLayout } from '../../show/layout.js';
import { shown, writing } from '../../show/new-files.js';
import { isFolder } from '../../show/disk.js';
import { createShowFiles } from '../../show/show-files.js';
import { pluginAt } from '../../kernel/discovery.js';
import { didYouMean, parseAtoms, UserError, type Layout } from '../../sdk/index.js';
import { formatReport, testPlugin } from '../../testing/index.js';
import { registryFor } from './installed.js';

interface TestOptions {
  readonly patch?: string;
  readonly args?: string;
  readonly msg?: readonly string[];
  readonly layout?: readonly string[];
  readonly out?: string;
  readonly plots: boolean;
  readonly json?: boolean;
}

interface Target {
  readonly location: string;
  readonly patch?: string;
  /** The folder that gets conformance/. Never an installed package's. */
  readonly home: string;
}

const WHAT_TO_GIVE = "Give a plugin's folder or file, or a name from `periphon plugin list`.";

function findTarget(given: string): Target {
  const location = path.resolve(given);
  if (fs.existsSync(location)) {
    if (!isFolder(location)) return { location, home: path.dirname(location) };
    const { entry, manifest } = pluginAt(location);
    if (manifest || fs.existsSync(entry)) return { location, home: location };
    throw new UserError(`the folder "${given}" holds no plugin`, WHAT_TO_GIVE);
  }
  const targets = new Map<string, Target>();
  for (const { name, location, manifest } of registryFor('.').packages.toReversed()) {
    targets.set(name, { location, home: '.' });
    for (const patch of manifest?.patches ?? []) targets.set(patch, { location, patch, home: '.' });
  }
  const target = targets.get(given);
  if (target) return target;
  const meant = didYouMean(given, targets.keys());
  throw new UserError(`cannot find the plugin "${given}"`, meant + WHAT_TO_GIVE);
}

async function readLayout(value: string): Promise<string | Layout> {
  if (value === 'dome') return value;
  const files = createShowFiles({ show: process.cwd(), folders: [] });
  const spec = { value, origin: { file: '--layout' } };
  return loadLayout(spec, files, (extension) => registryFor('.').layoutFormats(extension));
}

export async function runKit(given: string, options: TestOptions): Promise<number> {
  const { location, patch, home } = findTarget(given);
  const plots = options.plots ? (options.out ?? path.join(home, 'conformance')) : undefined;
  if (options.out && plots) writing(plots, () => fs.mkdirSync(plots, { recursive: true }));
  const report = await testPlugin(location, {
    patch: options.patch ?? patch,
    args: options.args === undefined ? undefined : parseAtoms(options.args),
    messages: options.msg?.map(parseAtoms),
    layouts: options.layout && (await Promise.all(options.layout.map(readLayout))),
    plots,
  });
  console.log(options.json ? JSON.stringify(report, null, 2) : formatReport(report));
  const drawn = report.patches.flatMap((one) => one.plots).length;
  if (plots && drawn > 0 && !options.json) console.log(`Plots: ${drawn} SVG, in ${shown(plots)}`);
  return report.passed ? 0 : 1;
}
