import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { expect, it } from 'vitest';
import { freshOffset } from './support/live.js';
import { ROOT } from './support/show.js';

it('keeps one project whole through a short run of chaos in another', () => {
  const soak = [path.join(ROOT, 'bench/dist/soak.js'), 'chaos', '--seed', '1', '--minutes', '0.5'];
  const env = { ...process.env, PERIPHON_BENCH_OFFSET: `${freshOffset()}` };
  const { status, stdout, stderr } = spawnSync(process.execPath, soak, { env, encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  expect(stdout).toMatch(/met: none but for kills/);
});
