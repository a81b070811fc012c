import type { HostStatus, ShowProbe } from 'periphon/sdk';
import { expect, it } from 'vitest';
import { formatFinding } from './finding.js';
import { checkMachine } from './machine-checks.js';
import type { Machine } from './machine.js';
import { checkDevice, checkDrivers, checkHeadroom } from './show-checks.js';

const TUNED: Machine = {
  platform: 'linux',
  node: '24.1.0',
  realTime: true,
  governors: ['performance'],
  receiveBuffer: 2 ** 22,
  freeDisk: 5e10,
};
const CARD = { name: 'USB (hw:1,0)', outputs: 8, inputs: 0, sampleRate: 48000 };

it.each<[Partial<Machine>, RegExp]>([
  [{}, /^$/],
  [{ node: '20.6.0' }, /^change +node .*Install Node 22/s],
  [{ realTime: false }, /^change +real time .*rtprio 95.*LimitRTPRIO/s],
  [{ governors: ['performance', 'powersave'] }, /^change +governor .*is powersave.*cpupower/s],
  [{ receiveBuffer: 212992 }, /^change +sockets .*208 kB.*rmem_max=4194304/s],
  [{ freeDisk: 4e8 }, /^change +disk +0.4 GB free.* 1 min/],
  [{ platform: 'win32', governors: [] }, /^skipped +governor .*power plan/s],
])('advises on a tuned machine with %o', (change, advice) => {
  const findings = checkMachine({ ...TUNED, ...change }).filter(({ verdict }) => verdict !== 'ok');
  expect(findings.map(formatFinding).join('\n')).toMatch(advice);
});

it('fails a machine only if no driver has a device', () => {
  const problems = [{ message: 'not built' }];
  const verdicts = (devices: (typeof CARD)[]) =>
    checkDrivers({ devices, problems }).map(({ verdict }) => verdict);
  expect(verdicts([CARD])).toEqual(['ok', 'change']);
  expect(verdicts([])).toEqual(['fail', 'change']);
});

it.each([
  ['USB', undefined],
  ['hw:1,0', "Give only the card's name."],
  [undefined, 'Set Device in the config.'],
])('advises on Device = %s', async (deviceName, fix) => {
  const show = { deviceName, findDevice: async () => ({ device: CARD, log: [] }) };
  expect((await checkDevice(show as unknown as ShowProbe)).at(-1)?.fix).toBe(fix);
});

it.each([
  [0.3, 0, /^ok +headroom +\/P: 30% load at most; late buffers: 0$/],
  [0.8, 0, /^change.*Split the busiest/s],
  [0.3, 2, /^change.*late buffers: 2.*more latency/s],
])('judges a load of %f with %i late buffers, leaving out the start', (load, late, verdict) => {
  const reading = (load: number, projects: number) =>
    ({
      load,
      underruns: { device: 0, projects, disk: 0 },
      projects: [{ base: '/P', state: 'loaded' }],
    }) as unknown as HostStatus;
  const readings = [reading(1, 5), reading(load, 5), reading(0.1, 5 + late)];
  expect(formatFinding(checkHeadroom({ readings, log: [] })[0])).toMatch(verdict);
});
