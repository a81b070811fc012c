import { fork } from 'node:child_process';
import { builtFile } from '../kernel/host-package.js';
import type { Problem } from '../sdk/index.js';
import { drafts } from '../show/disk.js';

const TIMEOUT_MS = 60_000;

/** What cli/check-process.ts is sent. It answers with the errors. */
export interface CheckRequest {
  /** The show's config. */
  readonly config: string;
  readonly drafts: typeof drafts;
}

/** In a process, since a check runs plugins, and one of them may hang or crash on what it is given. */
function errorsOf(request: CheckRequest): Promise<Problem[]> {
  const child = fork(builtFile('cli/check-process.js'), {
    ...{ execArgv: [], serialization: 'advanced', stdio: ['ignore', 'ignore', 'ignore', 'ipc'] },
    ...{ timeout: TIMEOUT_MS, killSignal: 'SIGKILL' },
  });
  return new Promise((resolve, reject) => {
    child.once('error', reject);
    child.once('message', (errors) => {
      resolve(errors as Problem[]);
      child.kill('SIGKILL');
    });
    child.once('close', (code, signal) => {
      const how = child.killed ? `took over ${TIMEOUT_MS / 1000} s` : `crashed (${signal ?? code})`;
      resolve([{ message: `the check of the show ${how}`, fix: 'A plugin may be at fault.' }]);
    });
    child.send(request);
  });
}

/** Lines move as a file is edited, so they do not tell one error from another. */
const keyOf = ({ message, origin }: Problem): string =>
  `${origin?.file} ${message.replace(/(line |:)\d+/g, '')}`;

/** Those of `now` that `before` does not account for. */
export function newAmong(now: readonly Problem[], before: readonly Problem[]): Problem[] {
  const known = new Map<string, number>();
  for (const key of before.map(keyOf)) known.set(key, (known.get(key) ?? 0) + 1);
  return now.filter((problem) => {
    const left = known.get(keyOf(problem)) ?? 0;
    known.set(keyOf(problem), left - 1);
    return left <= 0;
  });
}

/**
 * The errors that `periphon check` would find if the file held `bytes`, and does not find today. So
 * a show with several faults can be mended one at a time.
 */
export async function newErrors(
  config: string,
  file: string,
  bytes: Uint8Array | undefined,
): Promise<Problem[]> {
  const errors = await errorsOf({ config, drafts: new Map(drafts).set(file, bytes) });
  return errors.length === 0 ? [] : newAmong(errors, await errorsOf({ config, drafts }));
}
