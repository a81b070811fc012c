import { expect, it } from 'vitest';
import { until } from './support/live.js';
import { DEEP_BUFFERS, range, startRecordedHost } from './support/recorded-host.js';
import {
  largestStep,
  makeShow,
  periphon,
  RATE,
  readWav,
  wavBytes,
  writeFiles,
} from './support/show.js';

/** No whole number of blocks, so what follows it starts inside one. */
const HIT = 48_010;

it('plays a file from its first sample to its last, with its fades, waits and follows', async () => {
  const show = makeShow({
    // A start is due half the latency ahead, so this leaves the host 0.7 s to stall.
    configs: DEEP_BUFFERS.replace('512', '1024'),
    sources: [],
    files: {
      'Projects/P/hit.wav': wavBytes([new Float32Array(HIT).fill(0.5)]),
      'Projects/P/cues.yaml': `cues:
  - id: 1
    steps:
      - file: hit.wav
      - { file: hit.wav, name: soft, azimuth: 180, fade: 0.1 }
      - { file: hit.wav, name: late, azimuth: 90, wait: 1 }
  - { id: 2, steps: [file: hit.wav] }
  - { id: 3, steps: [{ file: hit.wav, name: last }, { change: last, azimuth: -90, gain: -6.0206 }] }
lists: [{ id: 1, cues: [{ cue: 1, follow: ${HIT / RATE} }, { cue: 2, follow: sound }, 3] }]`,
    },
  });
  const host = await startRecordedHost(show);
  await host.say('/cue/go');
  const onset = (channel: Float32Array) => channel.findIndex((x) => x > 1e-6);
  await until(() => {
    const right = readWav(host.file).at(2);
    return right && onset(right) >= 0 && right.length > onset(right) + 2 * HIT;
  }, 'the last cue');
  const [front, , right, , back, , left] = await host.finish();

  const start = onset(front);
  const expectPlayed = (channel: Float32Array, from: number, length: number, level: number) => {
    expect(onset(channel) - start).toBe(from);
    expect(range(channel.subarray(start + from, start + from + length))).toEqual([level, level]);
    expect(range(channel.subarray(start + from + length))).toEqual([0, 0]);
  };
  expectPlayed(front, 0, 2 * HIT, 0.5);
  expectPlayed(left, RATE, HIT, 0.5);
  expectPlayed(right, 2 * HIT, HIT, 0.25);
  expect(back[start + 0.05 * RATE]).toBeCloseTo(0.25, 1);
  expect(largestStep(back.subarray(0, start + HIT))).toBeLessThan(1e-3);
});

it('plays the new export of a file that was waiting for its cue', async () => {
  const take = (level: number) => ({
    'Projects/P/bed.wav': wavBytes([new Float32Array(3 * RATE).fill(level)]),
  });
  const cues = 'cues: [{ id: 1, steps: [{ file: bed.wav, loop: true }] }]';
  const show = makeShow({ sources: [], files: { ...take(0.5), 'Projects/P/cues.yaml': cues } });
  const host = await startRecordedHost(show);
  writeFiles(show, take(0.25));
  // The fresh source joins before the stale one leaves, so it is the second.
  const get = ['do', 'get', 'source/2/state', '--port-offset', `${host.offset}`];
  await until(() => periphon(get).status === 0, 'the new source');
  await host.say('/cue/go');
  await host.hears([0.25]);
  expect(host.output()).not.toMatch(/error/);
});
