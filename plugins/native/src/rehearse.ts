import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { UserError, type Logger } from 'periphon/sdk';
import type { Plan } from './rehearsal.js';

const SCRIPT = fileURLToPath(new URL('../dist/rehearsal.js', import.meta.url));
const PATIENCE_SECONDS = 20;

/**
 * Tries a library in a process of its own, so that one which cannot even start never takes the
 * engine down. Resolves to whether it handles only two channels.
 */
export async function rehearse(plan: Plan, label: string, log: Logger): Promise<boolean> {
  const child = spawn(process.execPath, [SCRIPT, JSON.stringify(plan)], {
    stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
    timeout: 1000 * PATIENCE_SECONDS,
    killSignal: 'SIGKILL',
  });
  const [output, [, signal]] = await Promise.all([
    text(child.stdio[3] as Readable),
    once(child, 'close'),
  ]);
  const steps = output.trim().split('\n');
  if (signal === null) return steps.includes('two channels');
  const step = steps.at(-1) ?? '';
  const fate = child.killed ? `took over ${PATIENCE_SECONDS} s` : `crashed (${signal})`;
  const error = new UserError(
    `the library ${label} ${fate} ${step.startsWith('bbx') ? `in ${step}` : 'as it was loaded'}`,
    'Check that the file is whole, and that it matches bbx_ffi.h and its parameters.json.',
  );
  // The test blocks are not the show's sound, so they do not decide whether it may play.
  if (step !== 'bbx_graph_process') throw error;
  log.warn({ message: `${error.message}, on a test block`, fix: error.fix });
  return false;
}
