import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import type { Cancel } from '../sdk/index.js';

// A claim on a file is a local socket that is named after it. The system takes that away with its
// process, however it ends, so there is no lock file to go stale, and no process id to be reused.

const ANSWER_LIMIT_MS = 300;

export type Claim = { readonly release: Cancel } | { readonly holder: string };

/** The same through links, whether or not the file exists yet. */
function realName(file: string): string {
  const [full, parent] = [path.resolve(file), path.resolve(file, '..')];
  if (fs.existsSync(full) || parent === full) return fs.realpathSync.native(full);
  return path.join(realName(parent), path.basename(full));
}

function socketFor(file: string, platform: NodeJS.Platform): { name: string; isFile: boolean } {
  const real = platform === 'linux' ? realName(file) : realName(file).normalize().toLowerCase();
  const name = `periphon-${createHash('sha256').update(real).digest('hex').slice(0, 24)}`;
  if (platform === 'linux') return { name: `\0${name}`, isFile: false };
  if (platform === 'win32') return { name: `\\\\.\\pipe\\${name}`, isFile: false };
  return { name: path.join(os.tmpdir(), name), isFile: true };
}

/** Undefined if nobody listens. One that is held up still listens, though it does not answer. */
function holderAt(name: string): Promise<string | undefined> {
  return new Promise((resolve) => {
    const socket = net.connect(name).setTimeout(ANSWER_LIMIT_MS);
    const end = (holder?: string): void => (socket.destroy(), resolve(holder));
    socket.on('data', (pid) => end(`another host (process ${parseInt(String(pid))})`));
    socket.on('timeout', () => end('another host'));
    socket.on('error', () => end()).on('end', () => end());
  });
}

/**
 * Claims a file for this process to write, or says who has. Devices and pipes are anyone's, and a
 * system that allows no claim does not stop a show.
 */
export async function claimFile(file: string, platform = process.platform): Promise<Claim> {
  const unclaimed = { release: () => undefined };
  const server = net.createServer((socket) => socket.on('error', () => 0).end(`${process.pid}`));
  try {
    if (fs.statSync(file, { throwIfNoEntry: false })?.isFile() === false) return unclaimed;
    const { name, isFile } = socketFor(file, platform);
    const listen = (): Promise<unknown> => once(server.listen(name).unref(), 'listening');
    try {
      await listen();
    } catch {
      const holder = await holderAt(name);
      if (holder) return { holder };
      // Where a socket is a file, that outlasts a crash.
      if (isFile) fs.rmSync(name, { force: true });
      await listen();
    }
    return { release: () => void server.close() };
  } catch {
    return unclaimed;
  }
}
