import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { claimFile } from './claim.js';

function folder() {
  const made = fs.mkdtempSync(path.join(os.tmpdir(), 'claim-'));
  onTestFinished(() => fs.rmSync(made, { recursive: true }));
  return made;
}

async function hold(file: string, platform?: NodeJS.Platform) {
  const claim = await claimFile(file, platform);
  if ('holder' in claim) throw new Error(`${claim.holder} has it`);
  onTestFinished(claim.release);
  return claim;
}

it('gives a file to one claimant at a time, under any of its names', async () => {
  const show = folder();
  fs.symlinkSync(show, path.join(show, 'link'), 'junction');
  const { release } = await hold(path.join(show, 'not yet/state.json'));
  const again = path.join(show, 'link/not yet/state.json');
  expect(await claimFile(again)).toEqual({ holder: expect.stringContaining('another host') });
  await hold(path.join(show, 'other.json'));
  release();
  await hold(again);
});

it.runIf(process.platform !== 'win32')('takes over a socket file that a crash left', async () => {
  const temporary = folder();
  vi.stubEnv('TMPDIR', temporary);
  onTestFinished(() => void vi.unstubAllEnvs());
  const file = path.join(temporary, 'state.json');
  const first = await hold(file, 'darwin');
  const socket = path.join(temporary, fs.readdirSync(temporary)[0]);
  first.release();
  const die = `require('net').createServer().listen(process.argv[1], () => process.kill(process.pid, 9))`;
  spawnSync(process.execPath, ['-e', die, socket]);
  expect(fs.existsSync(socket)).toBe(true);
  await hold(file, 'darwin');
  expect(await claimFile(file, 'darwin')).toHaveProperty('holder');
});
