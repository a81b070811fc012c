import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { capture, startJack } from './support/jack.js';
import { freshOffset, until } from './support/live.js';
import { CLI, peak, periphon, readWav, rms, ROOT, tempFolder } from './support/show.js';

async function startDemo(env: NodeJS.ProcessEnv, ...args: string[]) {
  const child = spawn(
    process.execPath,
    [CLI, 'demo', '--port-offset', `${freshOffset()}`, ...args],
    { env: { ...process.env, ...env } },
  );
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data));
  await until(() => output.includes('Ctrl-C') || child.exitCode !== null, 'the demo');
  return { output, stop: () => (child.kill('SIGINT'), once(child, 'exit').then(([code]) => code)) };
}

it('runs the demo on the timer clock where there is no card, and says how to hear it', async () => {
  const folder = tempFolder({
    'asound.conf': 'pcm.a { type hw card 31 }\npcm.b { type hw card 30 }\n',
  });
  const { output, stop } = await startDemo(
    { ALSA_CONFIG_PATH: path.join(folder, 'asound.conf') },
    ...(process.platform === 'linux' ? [] : ['--device', 'none']),
  );
  expect(output).toMatch(
    /ready[^]*timer clock[^]*periphon render .*demo[^]*\n {2}http:\/\/127\.0\.0\.1:\d+\/\n/,
  );
  expect(await stop()).toBe(0);
});

it('plays the demo for headphones on a stereo device', async () => {
  const jack = await startJack({ outputs: 2, synchronous: true, period: 1024 });
  const { output, stop } = await startDemo(jack.env, '--device', jack.device);
  expect(output).toContain('2 outputs for headphones');
  for (const ear of await capture(jack)) expect(rms(ear)).toBeGreaterThan(0.02);
  expect(await stop()).toBe(0);
});

it('renders the demo on every speaker, clear of the limiter', () => {
  const out = path.join(tempFolder(), 'demo.wav');
  expect(
    periphon(['render', path.join(ROOT, 'configs/demo'), '--out', out, '--duration', '8']).stderr,
  ).toBe('');
  for (const speaker of readWav(out))
    expect([rms(speaker) > 0.02, peak(speaker) < 0.8]).toEqual([true, true]);
});
