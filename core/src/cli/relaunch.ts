// A render in a child process, whose parent can say what ended it. Every command loads this.
import { fork } from 'node:child_process';
import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { isCrash } from '../runtime/crashes.js';

/** Holds the parent's id, so that the child's own children do not take it for theirs. */
const RELAUNCHED = 'PERIPHON_RELAUNCHED';

export const isRelaunched = (): boolean => process.env[RELAUNCHED] === String(process.ppid);

/** The shell's `>(...)` names a file by its descriptor, which a child does not get unless it is told. */
function descriptorsFor(argv: readonly string[]): (number | 'ignore')[] {
  const named = argv
    .flatMap((word) => /\/dev\/fd\/(\d+)$/.exec(word)?.slice(1).map(Number) ?? [])
    .filter((fd) => existsSync(`/dev/fd/${fd}`));
  return Array.from({ length: Math.max(2, ...named) + 1 }, (_, fd) =>
    fd <= 2 || named.includes(fd) ? fd : 'ignore',
  );
}

function blame(suspects: readonly string[], how: string): string {
  const fix = '  `periphon plugin test` tries a plugin or a native library by itself.';
  if (suspects.length === 1)
    return `${suspects[0]} crashed the render (${how}), and no file was written\n${fix}`;
  const list = suspects.map((suspect) => `  ${suspect}\n`).join('');
  return `error: one of these crashed the render (${how}), and no file was written\n${list}${fix}`;
}

/** Runs this process's command again in a child, and gives its exit code. */
export function relaunch(flags: readonly string[]): Promise<number> {
  const [, program, ...argv] = process.argv;
  const child = fork(program, argv, {
    execArgv: [...flags, ...process.execArgv],
    env: { ...process.env, [RELAUNCHED]: String(process.pid) },
    stdio: [...descriptorsFor(argv), 'ipc'],
  });
  const suspects = new Set<string>();
  child.on('message', (named: string[]) => named.forEach((one) => suspects.add(one)));
  // Windows has no signal that lets a process tidy up, so the first one only hangs up on it.
  for (const signal of ['SIGINT', 'SIGTERM'])
    process.on(signal, () => (child.connected ? child.disconnect() : child.kill('SIGKILL')));
  return new Promise((resolve) =>
    child.on('exit', (code, signal) => {
      const crashed = isCrash({ signal: signal ?? undefined, exitCode: code ?? undefined });
      const named = crashed && suspects.size > 0;
      if (named) console.error(blame([...suspects], signal ?? `code ${code}`));
      else if (signal) console.error(`error: the render was ended by ${signal}`);
      resolve(named ? 1 : (code ?? 128 + constants.signals[signal ?? 'SIGKILL']));
    }),
  );
}

/** In the child: takes the parent's hanging up, or its death, as a request to stop. */
export function followParent(): void {
  process.on('disconnect', () => process.emit('SIGTERM') || process.exit(1));
  process.channel?.unref();
}

/** In the child: what is to be named if it crashes from now on. */
export function tellParent(suspects: readonly string[]): Promise<void> {
  return new Promise((resolve) => process.send?.(suspects, () => resolve()));
}
