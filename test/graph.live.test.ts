import { expect, it } from 'vitest';
import { graphShow } from './support/graph.js';
import { DEEP_BUFFERS, range, startRecordedHost } from './support/recorded-host.js';
import { wavBytes, writeFiles } from './support/show.js';
import fs from 'node:fs';
import path from 'node:path';
import { until } from './support/live.js';

const inserts = [{ patch: 'times', name: 'trim' }, 'echo 300'];
const project = {
  sources: [{ name: 'a', signal: 'dc', inserts, sends: { hall: 0 } }],
  mixes: [{ name: 'hall', inserts: ['delay 400'], to: 'out 1' }],
};
const files = { 'half.wav': wavBytes([new Float32Array(4800).fill(0.5)]) };

it('keeps delays full through swaps, an edit and a source that joins', async () => {
  const show = graphShow(
    { ...project, sources: [{ ...project.sources[0], inserts: ['delay 300'] }] },
    { configs: DEEP_BUFFERS, files },
  );
  const host = await startRecordedHost(show, { args: ['--watch'] });
  await host.hears([1, 0, 0, 0, 1]);
  await host.say('/P/panner/patch panner.panaz');
  await host.say('/P/panner/patch panner.3d.vbap');
  await host.logged(/pans with panner.3d.vbap/);
  await host.say('/P/sources/add joined file half.wav loop true azimuth 180');
  await host.hears([1, 0, 0.5, 0, 1]);
  const sources = [
    { signal: 'dc', inserts: ['delay 500'], to: 'out 2' },
    { ...project.sources[0], inserts: ['delay 300'] },
  ];
  writeFiles(show, { 'Projects/P/project.yaml': JSON.stringify({ ...project, sources }) });
  await host.hears([1, 0, 0.5, 0, 1, 1]);
  await host.say('/P/sources/remove joined');
  await host.hears([1, 0, 0, 0, 1, 1]);
  const channels = await host.finish();
  expect([range(channels[0]), range(channels[4])]).toEqual([
    [1, 1],
    [1, 1],
  ]);
});

it('resumes inserts, sends, mixes and a source that had joined, after the files have moved them', async () => {
  const show = graphShow(project, { configs: DEEP_BUFFERS, files });
  const first = await startRecordedHost(show);
  for (const line of [
    'source/a/insert/trim/by 2',
    'source/a/send/hall -20',
    'mix/hall/insert/1/bypass',
    'sources/add joined file half.wav loop true azimuth 180',
  ])
    await first.say(`/P/${line}`);
  await first.hears([2, 0, 0.5, 0, 0.2]);
  await first.finish();
  const state = path.join(show, '.periphon/state.json');
  await until(() => fs.readFileSync(state, 'utf8').includes('insert/1/bypass'));
  const sources = [{ signal: 'silence' }, { ...project.sources[0], inserts: ['eq', ...inserts] }];
  writeFiles(show, { 'Projects/P/project.yaml': JSON.stringify({ ...project, sources }) });
  const second = await startRecordedHost(show, { args: ['--resume'] });
  await second.hears([2, 0, 0.5, 0, 0.2]);
  expect(second.output()).not.toMatch(/warning|error/);
});
