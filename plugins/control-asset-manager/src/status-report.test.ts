import type { HostStatus } from 'periphon/sdk';
import { expect, it } from 'vitest';
import { formatStatus } from './status-report.js';

const project = { name: 'Dome', muted: false, sources: 8, load: 0.031, underruns: 2, patches: [] };
const patch = { name: 'panner.3d.vbap', args: [8], package: 'vbap', version: '1.2.0' };

const status: HostStatus = {
  version: '0.1.0',
  show: '/shows/dome',
  pid: 41,
  uptime: 15 * 86_400 + 3 * 3600 + 5,
  device: { name: 'rig', state: 'waiting', sampleRate: 48000, bufferSize: 256 },
  latency: 26.666,
  load: 0.031,
  underruns: { device: 1, projects: 2, disk: 3 },
  blockTime: { median: 40.2, p999: 90, worst: 210.7 },
  memory: { host: 80 * 2 ** 20, engine: 120 * 2 ** 20 },
  messages: { received: 100, dropped: 4 },
  projects: [
    {
      ...project,
      base: '/A',
      state: 'loaded',
      muted: true,
      patches: [{ stage: 'panner', ...patch }],
    },
    { ...project, base: '/B', state: 'unloaded' },
  ],
  problems: [],
  plugins: [{ package: 'vbap', version: '1.2.0' }],
  faults: [],
};

it('gives each fact a line', () => {
  const report = formatStatus(status).replace(/ +/g, ' ');
  expect(report.split('\n')).toEqual(
    expect.arrayContaining([
      'Periphon 0.1.0, process 41, up 15 d 3 h',
      'Device rig: LOST, waiting for it to return, 48000 Hz, 256 frames',
      'Latency 26.7 ms',
      'Underruns device 1, projects 2, disk 3',
      ' /A (Dome): loaded, muted, sources 8, load 3.1%, underruns 2',
      ' panner panner.3d.vbap 8 vbap 1.2.0',
      ' /B (Dome): unloaded',
      'Faults: none',
    ]),
  );
});

it('lists a fault in local time, without its stack', () => {
  const time = new Date(2027, 0, 2, 20, 15, 0).getTime();
  const fault = { time, kind: 'threw', project: '/A', message: 'broke\n  at gains' } as const;
  expect(formatStatus({ ...status, faults: [fault] })).toMatch(
    /Faults\n {2}2027-01-02 20:15:00 {2}threw {2}\/A {2}broke$/,
  );
});

it('puts what is broken before the projects', () => {
  const problem = { message: 'no a.wav', fix: 'Put it back.', origin: { file: 'p.yaml', line: 2 } };
  const problems = [{ subject: '/B', since: 0, effect: '/B is not playing', problems: [problem] }];
  expect(formatStatus({ ...status, problems })).toContain(
    'Problems\n  /B is not playing\n    p.yaml:2: no a.wav\n      Put it back.\n\nProjects',
  );
});
