import path from 'node:path';
import { expect, it } from 'vitest';
import { startHost, until } from './support/live.js';
import { DEEP_BUFFERS, startRecordedHost } from './support/recorded-host.js';
import { RATE, readWav, render, wavBytes } from './support/show.js';
import { point, status } from './support/status.js';
import { mtc, onsets, timedShow } from './support/timecode.js';

const pips = wavBytes([new Float32Array(RATE / 2).map((_, i) => (i < 480 ? 0.5 : 0))]);
const sources = [{ name: 'pips', file: 'pips.wav', loop: true, chase: '01:00:00:00', to: 'out 1' }];

it('chases and fires cues on the same frames as a render, from a score', async () => {
  const show = timedShow({
    timecode: 'Input = midi\nFreewheel = 0.1',
    configs: DEEP_BUFFERS,
    files: { 'pips.wav': pips },
    sources: [...sources, { name: 'pip', file: 'pips.wav', autoplay: false, to: 'out 2' }],
    cues: {
      cues: [{ id: 1, steps: [{ play: 'pip' }] }],
      lists: [{ id: 1, cues: [{ cue: 1, at: '01:00:00:17' }] }],
    },
  });
  const { channels } = render(show, { duration: 3.5, score: mtc(1.5, '00:59:59:20', 1.6) });
  const host = await startRecordedHost(show, { args: ['--score', path.join(show, 'score.txt')] });
  await host.logged(/time code: stopped/);
  await until(() => readWav(host.file)[0].length > 3.5 * RATE, 'the recording');
  expect(channels.slice(0, 2).map((one) => onsets(one).length)).toEqual([4, 1]);
  expect(readWav(host.file).map(onsets)).toEqual(channels.map(onsets));
});

it('keeps a file with the generator through the loss of the engine, and of the host', async () => {
  const show = timedShow({ timecode: 'Start = 01:00:00:00', files: { 'pips.wav': pips }, sources });
  const first = await startHost(show);
  const { enginePid, lines } = await status(
    first,
    '/timecode/rate 30',
    '/timecode/start 02:00:00:00',
  );
  expect(lines).toEqual([
    { label: 'Time code', text: expect.stringMatching(/^02:00:.* generating, 30 fps, generator$/) },
  ]);
  process.kill(enginePid!, 'SIGKILL');
  await first.logged(/is playing again/);
  await until(async () => Number(await point(first, 'output/1/meter')) > -10, 'a pip');
  await first.stop();

  const second = await startHost(show, { args: ['--resume'] });
  await until(async () => Number(await point(second, 'output/1/meter')) > -10, 'a pip');
  expect(await point(second, 'timecode/time')).toMatch(/^02:0/);
  expect(await point(second, '/P/source/1/lap')).toBeGreaterThan(7200);
});
