import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import dgram from 'node:dgram';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { CLI } from './show.js';

/** Offsets go in hundreds. So many keep every port apart, and below the ephemeral range. */
const OFFSETS = 100;

/** Longer than any test lasts, so an older claim is from a run that was killed. */
const STALE_MS = 30 * 60_000;

/** A port offset that no other test on this machine has until the current one ends. */
export function freshOffset() {
  const first = randomInt(OFFSETS);
  for (let i = 0; i < OFFSETS; i++) {
    const offset = 100 * (1 + ((first + i) % OFFSETS));
    const claim = path.join(os.tmpdir(), `periphon-offset-${offset}`);
    try {
      const held = fs.statSync(claim, { throwIfNoEntry: false });
      if (held && Date.now() - held.mtimeMs > STALE_MS) fs.rmSync(claim);
      fs.writeFileSync(claim, '', { flag: 'wx' });
    } catch {
      continue;
    }
    onTestFinished(() => fs.rmSync(claim, { force: true }));
    return offset;
  }
  throw new Error(`cannot claim a port offset in ${os.tmpdir()}`);
}

/** Polls until `probe` gives something truthy. */
export async function until<T>(probe: () => T | Promise<T>, what = 'a condition', limit = 60_000) {
  for (const start = Date.now(); Date.now() - start < limit; await sleep(20)) {
    const result = await probe();
    if (result) return result;
  }
  throw new Error(`timed out waiting for ${what}`);
}

export interface RunOptions {
  args?: string[];
  device?: string;
  offset?: number;
  env?: NodeJS.ProcessEnv;
}

/** Starts `periphon run` and waits until it is ready. It is killed when the test ends. */
export async function startHost(show: string, options: RunOptions = {}) {
  for (let tries = 1; ; tries++) {
    try {
      return await launch(show, options);
    } catch (error) {
      // Some other program may hold one of its ports.
      if (options.offset || tries === 5 || !`${error}`.includes('the port is in use')) throw error;
    }
  }
}

async function launch(show: string, options: RunOptions) {
  const { args = [], device = 'none', offset = freshOffset(), env } = options;
  const child = spawn(
    process.execPath,
    [CLI, 'run', show, '--device', device, '--port-offset', `${offset}`, ...args],
    { env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] },
  );
  let [stdout, output] = ['', ''];
  child.stdout.on('data', (data) => ((stdout += data), (output += data)));
  child.stderr.on('data', (data) => (output += data));
  const exited = once(child, 'exit').then(([code]) => code as number | null);
  const socket = dgram.createSocket('udp4');
  onTestFinished(async () => {
    socket.close();
    child.kill('SIGKILL');
    await exited;
  });
  const waitFor = (found: () => boolean, what: string) =>
    until(() => {
      if (!found() && child.exitCode !== null && child.stderr.readableEnded)
        throw new Error('the host exited');
      return found();
    }, what).catch((error) => Promise.reject(new Error(`${error.message}:\n${output}`)));
  await waitFor(() => /\bready\b/.test(stdout), 'the host to be ready');
  return {
    child,
    offset,
    exited,
    output: () => output,
    logged: (pattern: RegExp) => waitFor(() => pattern.test(output), `${pattern} in the log`),
    /** Sends a text message to Asset Manager's UDP port. */
    say: (line: string) =>
      new Promise((resolve) => socket.send(line, 15001 + offset, '127.0.0.1', resolve)),
    /** Resolves to the exit code. */
    stop: (signal: NodeJS.Signals = 'SIGTERM') => (child.kill(signal), exited),
  };
}
