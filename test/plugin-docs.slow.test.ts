import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { examples } from './support/plugin-docs.js';
import { ROOT, tempFolder } from './support/show.js';

const tool = (script: string, cwd: string, ...args: string[]) =>
  spawnSync(process.execPath, [path.join(ROOT, 'node_modules', script), ...args], {
    cwd,
    encoding: 'utf8',
  });

it("type-checks the plugin docs' examples, and passes their test in vitest", () => {
  const folder = tempFolder({ ...examples, 'package.json': '{ "type": "module" }' });
  fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(folder, 'node_modules'));
  const flags = '--noEmit --strict --skipLibCheck --module nodenext --types node'.split(' ');
  const checked = tool('typescript/bin/tsc', folder, ...flags, ...Object.keys(examples));
  expect(checked).toMatchObject({ status: 0, stdout: '' });
  const tested = tool('vitest/vitest.mjs', folder, 'run', '--no-cache');
  expect(tested.status, tested.stdout + tested.stderr).toBe(0);
});
