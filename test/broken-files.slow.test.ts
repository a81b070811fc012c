import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { freshOffset, until } from './support/live.js';
import { DEEP_BUFFERS, only, pannerRig, startRecordedHost } from './support/recorded-host.js';
import { makeShow, periphon, RATE, wavBytes, writeFiles } from './support/show.js';
import { point, status } from './support/status.js';

const CONSTANT = wavBytes([new Float32Array(RATE / 10).fill(1)]);
const [P, Q, CUES] = ['P/project', 'Q/project', 'P/cues'].map((name) => `Projects/${name}.yaml`);

const SOURCES = `sources:
  - { name: rain, file: rain.wav, loop: true, azimuth: 0 }
  - name: wind
    signal: dc
    azimuth: -90
    inserts: [{ patch: delay 1, name: late }]
  - { name: bell, signal: dc, azimuth: 180 }
`;
const WHOLE = {
  'rain.wav': CONSTANT,
  [P]: SOURCES,
  [Q]: 'sources: [{ name: s, signal: dc, azimuth: 90 }]',
  [CUES]: 'version: 1\ncues: [{ id: 1 }, { id: 2 }]\nlists: [{ id: 1, cues: [1, 2] }]',
  'Projects/Q/Q_config.txt': pannerRig(),
};
const wholeShow = () =>
  makeShow({ configs: DEEP_BUFFERS, projects: '/Q = Q autoload', files: WHOLE });
const effects = async (host: { offset: number }) =>
  (await status(host)).problems.map(({ effect }) => effect).sort();

it('starts all that it can, and takes up the rest with its saved state once it is mended', async () => {
  const show = wholeShow();
  const first = await startRecordedHost(show);
  await status(
    first,
    ...['rain/gain -20', 'wind/gain -40', 'wind/insert/late/bypass 1'].map((m) => `/P/source/${m}`),
    '/Q/source/s/gain -6.0206',
    '/Q/panner/patch panner.panaz',
  );
  await first.say('/do go');
  await first.logged(/now pans with/);
  expect(await first.stop()).toBe(0);

  fs.rmSync(path.join(show, 'rain.wav'));
  writeFiles(show, { [P]: SOURCES.replace('delay 1', 'delya 1'), [Q]: 'sources: [', [CUES]: '[' });
  const flags = ['--device', 'none', '--port-offset', `${freshOffset()}`, '--strict'];
  expect(periphon(['run', show, ...flags]).status).toBe(1);
  // What is broken outlasts one run, in which the state is saved again.
  const second = await startRecordedHost(show, { args: ['--resume'] });
  expect(await second.stop()).toBe(0);
  const host = await startRecordedHost(show, { args: ['--resume'] });
  await host.hears(only(5));
  expect(await effects(host)).toEqual([
    '/P has no cues',
    '/P plays without its sources "rain", "wind"',
    '/Q is not playing',
  ]);
  expect(host.output()).toMatch(/project.yaml:2: cannot find the file "rain.wav"/);
  // The sources after a broken one keep their numbers.
  await host.say('/P/source/3/mute 1');
  await host.hears(only(5, 0));

  writeFiles(show, { 'rain.wav': CONSTANT });
  await host.hears(only(1, 0.1));
  writeFiles(show, { [P]: SOURCES, [Q]: WHOLE[Q], [CUES]: WHOLE[CUES] });
  await host.hears([0.1, 0, 0.01, 0, 0, 0, 0.5, 0]);
  await expect.poll(async () => (await status(host)).problems, { timeout: 30_000 }).toEqual([]);
  expect(await point(host, '/P/source/wind/insert/late/bypass')).toBe(1);
  expect(await point(host, 'automation/1/next/cue')).toBe(2);
  expect((await status(host)).projects[1].patches[0].name).toBe('panner.panaz');

  // A slip in a source that plays changes nothing, and stands until the file is right.
  writeFiles(show, { [P]: SOURCES.replace('azimuth: 0', 'azimut: 0') });
  await host.say('/AM/Reload');
  await until(async () => (await effects(host)).includes('/P plays on as it was'));
  expect(host.now()[0]).toBeCloseTo(0.1, 3);
  writeFiles(show, { [P]: SOURCES.replace('azimuth: 0', 'azimuth: -45') });
  await host.hears([0, 0.1, 0.01]);

  // A new engine plays what it can find.
  fs.rmSync(path.join(show, 'rain.wav'));
  process.kill((await status(host)).enginePid!, 'SIGKILL');
  await host.hears([0, 0, 0.01]);
  writeFiles(show, { 'rain.wav': CONSTANT });
  await host.hears([0, 0.1, 0.01]);
});

it('loses no live state to files that are half-saved under --watch', async () => {
  const show = wholeShow();
  const config = fs.readFileSync(path.join(show, 'am_config.txt'), 'utf8');
  const host = await startRecordedHost(show, { args: ['--watch'] });
  const levels = ['/P/source/rain/gain -20', '/P/source/bell/gain -40', '/Q/volume -6.0206'];
  await status(host, ...levels, '/P/source/wind/aed -135 0 1');
  await host.say('/do go');
  const live = [0.1, 0, 0, 1, 0.01, 0, 0.5, 0];
  await host.hears(live);

  writeFiles(show, { [P]: '' });
  fs.rmSync(path.join(show, CUES));
  await host.logged(/(is empty or missing[^]*){2}/);
  writeFiles(show, { [P]: SOURCES, [CUES]: WHOLE[CUES] });
  await host.logged(/reloaded the show/);
  expect(host.now()).toEqual(live.map((gain) => expect.closeTo(gain, 3)));
  expect(await point(host, 'automation/1/next/cue')).toBe(2);

  // Cut short for so long that they are taken: wind has lost its place, and bell and /Q are gone.
  writeFiles(show, {
    [P]: SOURCES.slice(0, SOURCES.indexOf('    azimuth: -90')),
    'am_config.txt': config.replace('/Q = Q autoload', ''),
  });
  await host.hears([1.1, 0, 0, 0, 0, 0, 0, 0]);
  writeFiles(show, { [P]: SOURCES, 'am_config.txt': config });
  await host.hears(live);
});
