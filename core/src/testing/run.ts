import { fork } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { pluginAt } from '../kernel/discovery.js';
import { builtFile } from '../kernel/host-package.js';
import { UserError } from '../sdk/index.js';
import type { Job, JobEvent, JobResult } from './child.js';
import { formatReport, type KitOptions, type PatchReport, type PluginReport } from './report.js';

/**
 * Each job gets a process of its own. The optimiser then sees one patch, as it does in a show, and
 * not a test runner's rewritten imports; and a crash or an endless loop becomes a finding. With the
 * optimiser on the main thread, a busy machine cannot change what has been compiled by when.
 */
function runJob(job: Job): Promise<JobResult> {
  const child = fork(builtFile('testing/child.js'), {
    execArgv: ['--no-concurrent-recompilation'],
    env: { ...process.env, NODE_V8_COVERAGE: '' },
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  const { timeout = 60 } = job.options;
  let [doing, stderr, stuck] = ['starting', '', false];
  let result: JobResult | undefined;
  let watchdog: NodeJS.Timeout | undefined;
  child.stderr?.on('data', (data) => (stderr = `${stderr}${data}`.slice(-2000)));
  child.on('message', (event: JobEvent) => {
    if (typeof event === 'string') doing = event;
    else result = event;
    clearTimeout(watchdog);
    watchdog = setTimeout(() => (stuck = child.kill('SIGKILL')), 1000 * timeout);
  });
  child.send(job);
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (code, signal) => {
      clearTimeout(watchdog);
      const thrown = /^\w*Error\b.*/m.exec(stderr)?.[0];
      const [what, fix] = stuck
        ? [`did not return within ${timeout} s`, 'Look for a loop that never ends, or a wait.']
        : [
            `ended its process (${signal ?? thrown ?? `exit code ${code}`})`,
            'In a show this would stop the sound. Look for a native crash or an uncaught error.',
          ];
      const detail = `${job.patch ?? 'the plugin'} ${what} while ${doing}`;
      const checks = [{ check: 'contract', status: 'failed', detail, fix } as const];
      resolve(result ?? { checks, names: [], patches: [] });
    });
  });
}

function locate(target: string | URL): string {
  if (typeof target !== 'string' && !(target instanceof URL)) {
    throw new UserError(
      'the conformance kit takes the path of a plugin, not the plugin itself',
      "It loads the plugin as a show would. Write: assertConforms(new URL('..', import.meta.url))",
    );
  }
  const given = String(target);
  const location = path.resolve(given.startsWith('file:') ? fileURLToPath(given) : given);
  if (fs.existsSync(location)) return location;
  throw new UserError(
    `there is no plugin at ${location}`,
    "Give a plugin's package folder, or its .js or .ts file.",
  );
}

/** Runs the conformance kit on a plugin's package folder, or on its single file. */
export async function testPlugin(
  target: string | URL,
  options: KitOptions = {},
): Promise<PluginReport> {
  const found = pluginAt(locate(target));
  const contents = await runJob({ found, options });
  const checks = [...contents.checks];
  const patches: PatchReport[] = [];
  for (const patch of contents.names) {
    const result = await runJob({ found, options, patch });
    checks.push(...result.checks);
    patches.push(...result.patches);
  }
  const passed = [checks, ...patches.map((patch) => patch.checks)]
    .flat()
    .every(({ status }) => status !== 'failed');
  return { package: found.name, version: found.version, passed, checks, patches };
}

/** For any test runner: rejects with the report unless every check passes. */
export async function assertConforms(target: string | URL, options?: KitOptions): Promise<void> {
  const report = await testPlugin(target, options);
  if (!report.passed) throw new Error(`the plugin does not conform\n\n${formatReport(report)}`);
}
