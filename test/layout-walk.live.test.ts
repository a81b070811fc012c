import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, it, onTestFinished } from 'vitest';
import { capture, startJack } from './support/jack.js';
import { until } from './support/live.js';
import { CLI, peak, periphon } from './support/show.js';

describe('a live walk', () => {
  it('names each speaker in turn, and ends', () => {
    const walk = periphon(['layout', 'stereo', '--walk', '--device', 'none', '--step', '0.2']);
    expect(walk.status).toBe(0);
    expect(walk.stdout.trim().split('\n')).toEqual([
      expect.stringContaining('Ctrl-C stops it'),
      '1/2  channel 1 (L): azimuth 30, elevation 0',
      '2/2  channel 2 (R): azimuth -30, elevation 0',
    ]);
  });

  it('goes round a device, one output at a time, until it is stopped', async () => {
    const jack = await startJack();
    const args = ['layout', 'quad', '--walk', '--loop', '--step', '0.2', '--device', jack.device];
    const child = spawn(process.execPath, [CLI, ...args], {
      env: { ...process.env, ...jack.env },
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    const exited = once(child, 'exit');
    let stdout = '';
    child.stdout.on('data', (data) => (stdout += data));
    await until(() => stdout.includes('2/4'), 'the walk to start');

    const outputs = await capture(jack, 2);
    expect(outputs.flatMap((samples, c) => (peak(samples) > 0.01 ? c + 1 : []))).toEqual([
      1, 2, 3, 4,
    ]);
    expect(outputs[0].some((x, i) => x !== 0 && outputs[2][i] !== 0)).toBe(false);
    child.kill('SIGINT');
    expect(await exited).toEqual([0, null]);
  });
});
