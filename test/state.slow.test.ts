import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { until } from './support/live.js';
import { withPlugin } from './support/plugins.js';
import {
  DEEP_BUFFERS,
  only,
  pannerRig,
  projectFiles,
  startRecordedHost,
} from './support/recorded-host.js';
import { makeShow, ROOT, tempFolder, type ShowOptions } from './support/show.js';
import { status } from './support/status.js';

/**
 * As version 1 wrote it, after `/AM/Volume -6`, `/P/source/1/aed 90 0 1`, `/P/source/1/gain -6 1`,
 * `/P/source/1/output/1 -inf` and `/P/panner/patch panner.panaz`. Never write it anew.
 */
const VERSION_1 = fs.readFileSync(path.join(ROOT, 'test/fixtures/state-1.json'), 'utf8');
const HALF = 10 ** (-6 / 20);

function resume(state: string, options: ShowOptions = {}) {
  const configs = `${DEEP_BUFFERS}\n${options.configs ?? ''}`;
  const files = { '.periphon/state.json': state, ...options.files };
  return startRecordedHost(makeShow({ ...options, configs, files }), { args: ['--resume'] });
}

it.each([
  ['as it was saved', undefined],
  ['across block 2³¹, which is 33 days in', 2 ** 37 - 24_000],
  ['across block 2³²', 2 ** 38 - 24_000],
])('resumes a version 1 state %s', async (_, frame) => {
  const host = await resume(
    frame ? JSON.stringify({ ...JSON.parse(VERSION_1), frame }) : VERSION_1,
  );
  await host.hears(only(7, HALF * HALF));
  await host.say('/P/source/1/gain 0 1');
  await host.hears(only(7, HALF));
  expect(host.output()).not.toMatch(/warning|error/);
});

it('takes a master level and an autoload project that the config has gained since', async () => {
  const host = await resume(VERSION_1, {
    configs: 'MasterLevel = -20',
    projects: '/Q = Q autoload',
    files: projectFiles('Q', pannerRig()),
  });
  await host.hears([0.1, 0, 0, 0, 0, 0, 0.1 * HALF, 0]);
});

it('drops a swap if the config has since changed the panner', async () => {
  const host = await resume(VERSION_1, { panner: 'patch = panner.3d.vbap\nlayout = ring 4' });
  await host.hears(only(4, HALF * HALF));
});

it('obeys an unload that comes while a project is being loaded again', async () => {
  // Each build waits until the test lets it finish.
  const gate = path.join(tempFolder(), 'finish');
  const slow = `patches: { slow: gainPanner({ async create({ log }) {
    log.info('building');
    const [fs, gate] = [await import('node:fs'), ${JSON.stringify(gate)}];
    while (!fs.existsSync(gate)) await new Promise((resolve) => setTimeout(resolve, 10));
    fs.rmSync(gate);
    return { gains() {} };
  } }) }`;
  const files = projectFiles('Q', pannerRig('patch = slow\nlayout = ring 8'));
  const host = await startRecordedHost(makeShow(withPlugin(slow, { projects: '/Q = Q', files })));
  const count = (word: string) => host.output().split(word).length - 1;
  await host.say('/AM/Load /Q');
  await host.logged(/building/);
  await status(host, '/AM/Unload /Q', '/AM/Load /Q');
  fs.writeFileSync(gate, '');
  await until(() => count('building') === 2);
  await status(host, '/AM/Unload /Q');
  fs.writeFileSync(gate, '');
  await until(() => count('unloaded /Q') === 2, 'the second unload');
  expect(count(' loaded /Q')).toBe(2);
});
