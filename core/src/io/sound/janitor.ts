import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import type { Cancel } from '../../sdk/index.js';

/**
 * Has a file removed if this process dies, even by a segfault or SIGKILL, which run no handler. A
 * shell waits for the end of a pipe to do it, so where there is no shell the file stays.
 */
export function removeOnDeath(file: string): Cancel {
  if (process.platform === 'win32') return () => undefined;
  const janitor = spawn('/bin/sh', ['-c', 'read -r _ || rm -f -- "$1"', 'sh', file], {
    stdio: ['pipe', 'ignore', 'ignore'],
    // Out of reach of the signals that a terminal sends to this process's group.
    detached: true,
  });
  const pipe = janitor.stdin as Socket | undefined;
  janitor.on('error', () => undefined).unref();
  pipe?.on('error', () => undefined).unref();
  return () => void pipe?.end('\n');
}
