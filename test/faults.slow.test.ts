import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { startJack } from './support/jack.js';
import { startHost, until } from './support/live.js';
import { needs } from './support/needs.js';
import * as live from './support/recorded-host.js';
import { largestStep, makeShow, RATE, readWav } from './support/show.js';
import { point, status } from './support/status.js';

const { only, pannerRig, projectFiles, range, showWithBystander, startRecordedHost } = live;

const MISDEEDS = {
  throws: "throw new Error('on purpose')",
  'returns NaN': 'out[0] = NaN',
  'loops forever': 'for (;;);',
  'runs out of memory': 'for (const kept = []; ; ) kept.push(new Array(1e6).fill(0.5))',
};

/** Its panner plays on output 4, and misbehaves while the source is on the left. */
const faultyPlugin = (misdeed: string) => ({
  configs: 'Plugins = faulty.mjs',
  files: {
    'faulty.mjs': `export default { name: 'faulty', contract: 1, patches: { 'panner.faulty': {
      kind: 'gain',
      create: () => ({ gains({ azimuth }, out) { out[3] = 1; if (azimuth > 1) { ${misdeed} } } }),
    } } };`,
  },
});

const FAULTY = 'patch = panner.faulty\nlayout = ring 8';
const [LEFT, FRONT] = ['/P/source/1/aed 90 0 1', '/P/source/1/aed 0 0 1'];

/** A process that has ended may linger as a zombie where nothing reaps it. */
function isRunning(pid: number) {
  try {
    process.kill(pid, 0);
    return (
      process.platform !== 'linux' || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'))
    );
  } catch {
    return false;
  }
}

describe('a faulty plugin', () => {
  it.each(Object.entries(MISDEEDS))(
    'that %s is named and restarted, while another project plays on',
    async (_, misdeed) => {
      const show = showWithBystander({ panner: FAULTY, ...faultyPlugin(misdeed) });
      const host = await startRecordedHost(show);
      await host.hears([...only(4), 1]);
      await host.say(LEFT);
      await host.logged(/\/P: panner.faulty \(faulty.mjs\)/);
      await host.say(FRONT);
      await host.logged(/\/P is playing again/);
      await host.hears(only(4));
      const { faults } = await status(host);
      expect(faults[0]).toMatchObject({ project: '/P', patch: 'panner.faulty' });
      const channels = await host.finish();
      expect(range(channels[8])).toEqual([1, 1]);
      expect(channels.every((channel) => channel.every(Number.isFinite))).toBe(true);
    },
  );

  it('waits longer before each restart', async () => {
    const host = await startHost(makeShow({ panner: FAULTY, ...faultyPlugin(MISDEEDS.throws) }));
    await host.say(LEFT);
    await host.logged(/restarts in 0.25 s[^]*restarts in 0.5 s[^]*restarts in 1 s/);
    const [, second, third] = (await status(host)).faults;
    expect(third.time - second.time).toBeGreaterThan(400);
  });

  it('gives way to the panner before it', async () => {
    const host = await startRecordedHost(makeShow(faultyPlugin(MISDEEDS.throws)));
    await host.say('/P/panner/patch panner.faulty');
    await host.hears(only(4));
    await host.say(LEFT);
    await host.hears(only(7));
    await host.logged(/playing again, through panner.3d.vbap/);
  });

  it('is never heard if it fails as it is swapped in', async () => {
    const sources = [{ signal: 'dc', azimuth: 90 }];
    const show = showWithBystander({ sources, ...faultyPlugin(MISDEEDS['returns NaN']) });
    const host = await startRecordedHost(show);
    await host.hears(only(7));
    await host.say('/P/panner/patch panner.faulty');
    await host.logged(/playing again, through panner.3d.vbap/);
    const channels = await host.finish();
    expect(range(channels[6])[0]).toBeCloseTo(1, 3);
    expect(range(channels[3])).toEqual([0, 0]);
  });

  it('gives way to the configured fallback', async () => {
    const panner = `${FAULTY}\nfallback = panner.panaz`;
    const host = await startRecordedHost(makeShow({ panner, ...faultyPlugin(MISDEEDS.throws) }));
    await host.hears(only(4));
    await host.say(LEFT);
    await host.hears(only(7));
    await host.logged(/playing again, through panner.panaz/);
  });
});

/** A host in which levels, a position, the loaded projects and a panner differ from the config. */
async function startChangedHost() {
  const show = makeShow({ projects: '/Q = Q', files: projectFiles('Q', pannerRig()) });
  const host = await startRecordedHost(show);
  const changes = ['/AM/Load /Q', '/AM/Volume -20', '/AM/Project/Volume /Q 6.0206', LEFT];
  await status(host, ...changes, '/P/panner/patch panner.panaz');
  await host.logged(/now pans with/);
  const gains = [0.2, 0, 0, 0, 0, 0, 0.1, 0];
  await host.hears(gains);
  return { show, host, gains };
}

describe('the engine', () => {
  it('comes back from a kill, with its state intact', async () => {
    const { host, gains } = await startChangedHost();
    const { enginePid } = await status(host);
    process.kill(enginePid!, 'SIGKILL');
    await host.logged(/engine was ended by SIGKILL/);
    const frames = readWav(host.file)[0].length;
    await until(() => readWav(host.file)[0].length > frames, 'the recording to go on');
    await host.hears(gains);
    const after = await status(host);
    expect(after.enginePid).not.toBe(enginePid);
    expect(after.faults).toMatchObject([{ kind: 'engine' }]);
    expect(after.projects[0].patches[0].name).toBe('panner.panaz');
  });

  it('is replaced when it freezes', async () => {
    const host = await startHost(makeShow());
    const { enginePid } = await status(host);
    process.kill(enginePid!, 'SIGSTOP');
    await host.logged(/stopped answering[^]*\/P is playing again/);
    expect(isRunning(enginePid!)).toBe(false);
  });
});

it('waits for a device that vanishes, and resumes on it', async () => {
  const jack = await startJack({ outputs: 8 });
  const show = makeShow({ configs: 'BufferSize = 1024' });
  const host = await startRecordedHost(show, { device: jack.device, env: jack.env });
  await host.hears(only(1));
  await jack.stop();
  await host.logged(/Waiting for "rig" to come back/);
  expect((await status(host, LEFT)).faults[0].kind).toBe('device');
  await jack.start();
  await host.hears(only(7));
  expect((await status(host)).device).toMatchObject({ name: 'rig', state: 'running' });
  await jack.stop();
  expect(await host.stop()).toBe(0);
});

describe('a host that is killed', () => {
  it('leaves no engine behind, and --resume restores its state', async () => {
    const { show, host, gains } = await startChangedHost();
    const file = path.join(show, '.periphon/state.json');
    await until(() => fs.existsSync(file) && /panner.panaz/.test(fs.readFileSync(file, 'utf8')));
    const { enginePid } = await status(host);
    await host.stop('SIGKILL');
    await until(() => !isRunning(enginePid!), 'the engine to end');
    expect(JSON.parse(fs.readFileSync(file, 'utf8')).version).toBe(1);

    const resumed = await startRecordedHost(show, { args: ['--resume'] });
    await resumed.hears(gains);
    expect((await status(resumed)).projects[0].patches[0].name).toBe('panner.panaz');
  });

  it('starts afresh, and says so, if the state cannot be read', async () => {
    const show = makeShow({ files: { '.periphon/state.json': '{"version":1,"poi' } });
    const host = await startRecordedHost(show, { args: ['--resume'] });
    await host.logged(/cannot resume/);
    await host.hears(only(1));
  });
});

it('plays on when the disk is full', async () => {
  needs('linux');
  const args = ['--record', '/dev/full', '--record-score', '/dev/full'];
  const host = await startHost(makeShow(), { args });
  await host.say(LEFT);
  await host.logged(/the recording has stopped.*(space|full)/);
  await host.logged(/the recording of .* has stopped/);
  await until(async () => (await point(host, 'output/7/meter')) === 0, 'sound on output 7');
  expect((await status(host)).faults).toMatchObject([{ kind: 'disk' }, { kind: 'disk' }]);
  expect(await host.stop()).toBe(0);
});

it('keeps what it had recorded when the disk fills', async () => {
  needs('prlimit');
  const host = await startRecordedHost(makeShow());
  await host.hears(only(1));
  const { enginePid } = await status(host);
  const frames = readWav(host.file)[0].length;
  const limit = fs.statSync(host.file).size + 4 * 8 * (RATE / 4) + 3;
  spawnSync('prlimit', ['--pid', `${enginePid}`, `--fsize=${limit}`]);
  await host.logged(/the recording has stopped/);
  await host.say(LEFT);
  await until(async () => (await point(host, 'output/7/meter')) === 0, 'sound on output 7');
  expect((await status(host)).enginePid).toBe(enginePid);
  expect(readWav(host.file)[0].length).toBeGreaterThanOrEqual(frames);
});

it.each(['SIGINT', 'SIGTERM'] as const)('fades out and exits 0 on %s', async (signal) => {
  const host = await startRecordedHost(makeShow({ configs: live.DEEP_BUFFERS }));
  await host.hears(only(1));
  const { enginePid } = await status(host);
  // A terminal or a service manager signals both processes.
  process.kill(enginePid!, signal);
  expect(await host.stop(signal)).toBe(0);
  const [front] = readWav(host.file);
  expect(front.at(-1)).toBe(0);
  expect(largestStep(front)).toBeLessThan(0.002);
  expect(isRunning(enginePid!)).toBe(false);
});
