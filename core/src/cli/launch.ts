// Where every command starts. It imports little, since a render starts Node a second time.
import { fork } from 'node:child_process';
import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { launchFlags } from '../engine/kernels.js';
import { builtFile } from '../kernel/host-package.js';

const RELAUNCHED = 'PERIPHON_RELAUNCHED';

/** The shell's `>(...)` names a file by its descriptor, which a child does not get unless it is told. */
function descriptorsFor(argv: readonly string[]): (number | 'ignore')[] {
  const named = argv
    .flatMap((word) => /\/dev\/fd\/(\d+)$/.exec(word)?.slice(1).map(Number) ?? [])
    .filter((fd) => existsSync(`/dev/fd/${fd}`));
  return Array.from({ length: Math.max(2, ...named) + 1 }, (_, fd) =>
    fd <= 2 || named.includes(fd) ? fd : 'ignore',
  );
}

/** Runs the command in a child process, and ends as it does. */
function relaunch(argv: readonly string[], flags: readonly string[]): void {
  const child = fork(fileURLToPath(import.meta.url), argv, {
    execArgv: [...flags, ...process.execArgv],
    env: { ...process.env, [RELAUNCHED]: '1' },
    stdio: [...descriptorsFor(argv), 'ipc'],
  });
  // Windows has no signal that lets a process tidy up, so the first one only hangs up on it.
  for (const signal of ['SIGINT', 'SIGTERM'])
    process.on(signal, () => (child.connected ? child.disconnect() : child.kill('SIGKILL')));
  child.on('exit', (code, signal) => {
    if (signal) console.error(`error: the render was ended by ${signal}`);
    process.exitCode = code ?? 128 + constants.signals[signal ?? 'SIGKILL'];
  });
}

/** Takes the parent's hanging up, or its death, as a request to stop. */
function followParent(): void {
  Reflect.deleteProperty(process.env, RELAUNCHED);
  process.on('disconnect', () => process.emit('SIGTERM') || process.exit(1));
  process.channel?.unref();
}

const argv = process.argv.slice(2);
const flags = argv[0] === 'render' && !process.env[RELAUNCHED] ? launchFlags() : [];
if (process.env[RELAUNCHED]) followParent();
if (flags.length > 0) relaunch(argv, flags);
else await import(pathToFileURL(builtFile('cli/main.js')).href);
