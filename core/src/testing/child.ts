// The process in which the kit meets a plugin's code.
import type { PluginPackage } from '../kernel/discovery.js';
import { importPlugin } from '../kernel/import-plugin.js';
import { didYouMean, UserError } from '../sdk/index.js';
import { failureOf } from './findings.js';
import { checkManifest } from './manifest.js';
import { announce } from './progress.js';
import type { CheckResult, KitOptions, PatchReport } from './report.js';

export interface Job {
  readonly found: PluginPackage;
  readonly options: KitOptions;
  /** Left out, the job is to check the package and name its patches. */
  readonly patch?: string;
}

export interface JobResult {
  readonly checks: readonly CheckResult[];
  readonly names: readonly string[];
  readonly patches: readonly PatchReport[];
}

/** Text says what the job is doing now. */
export type JobEvent = string | JobResult;

async function work({ found, options, patch }: Job): Promise<JobResult> {
  announce('being imported');
  const plugin = await importPlugin(found);
  const factories = plugin.patches ?? {};
  if (patch !== undefined) {
    const { testPatch } = await import('./suite.js');
    const patches = await testPatch(found, patch, factories[patch], options);
    return { checks: [], names: [], patches };
  }
  const names = Object.keys(factories);
  if (options.patch !== undefined && !names.includes(options.patch)) {
    throw new UserError(
      `the plugin ${found.name} has no patch "${options.patch}"`,
      `${didYouMean(options.patch, names)}It has: ${names.join(', ') || 'none'}.`,
    );
  }
  return {
    checks: [checkManifest(found, plugin)],
    names: options.patch === undefined ? names : [options.patch],
    patches: [],
  };
}

process.on('disconnect', () => process.exit());
process.once('message', async (job: Job) => {
  const result = await work(job).catch((error: unknown): JobResult => {
    return { checks: [failureOf('contract', error, job.found.location)], names: [], patches: [] };
  });
  process.send?.(result, () => process.exit());
});
