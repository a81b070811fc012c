import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { startHost, until } from './support/live.js';
import { makeShow, RATE, wavBytes } from './support/show.js';
import { point } from './support/status.js';

const CUES = `trajectories: [{ id: 1, points: [{ x: 0 }, { time: 900, x: 900 }] }]
cues:
  - id: 1
    steps:
      - { file: rain.wav, loop: true }
      - { change: tone, gain: 0, fade: 900 }
      - { change: tone, spread: 0.5, wait: 800 }
      - { trajectory: 1, bus: tone }
  - { id: 2, steps: [{ file: rain.wav, name: wind, loop: true }, { change: bell, mute: true, wait: 2 }] }
  - { id: 3, steps: [{ change: bell, gain: -3 }] }
  - { id: 4, steps: [file: gone.wav, { change: bell, gain: -4 }] }
lists:
  - { id: 1, cues: [1] }
  - { id: 2, player: 2, cues: [{ cue: 2, follow: sound }, { cue: 3, follow: 0.1 }, 4] }`;

it('resumes waits, follows and sounds, which still answer to their players', async () => {
  const show = makeShow({
    sources: ['tone', 'bell'].map((name) => ({ name, signal: 'dc', gain: -40 })),
    files: {
      'Projects/P/cues.yaml': CUES,
      'Projects/P/rain.wav': wavBytes([new Float32Array(RATE)]),
    },
  });
  const first = await startHost(show);
  await first.logged(/cues.yaml:11: .*"gone.wav"/);
  // Paused, so that the wait is still to come however slow the machine is.
  await first.say('/cue/go\n/do go 2\n/do fades pause 2');
  const state = path.join(show, '.periphon/state.json');
  await until(
    () => fs.existsSync(state) && /automation\/2\/enabled/.test(fs.readFileSync(state, 'utf8')),
  );
  await first.stop('SIGKILL');

  const host = await startHost(show, { args: ['--resume'] });
  const read = (leaf: string) => point(host, `/P/source/${leaf}`);
  expect([await read('rain/state'), await read('bell/mute')]).toEqual(['playing', 0]);
  await host.say('/do fades resume 2');
  await until(async () => (await read('bell/mute')) === 1, 'the wait');
  expect(await read('bell/gain')).toBe(-40);
  await host.say('/P/source/wind/devamp');
  await until(async () => (await read('bell/gain')) === -4, 'the follows');

  await host.say('/do stop 1');
  await until(async () => (await read('tone/trajectory/enabled')) === 0, 'the stop');
  const held = await read('tone/gain');
  expect(held).toBeGreaterThan(-40);
  await host.say('/do fades finish\n/do get source/rain/state\n/log looked');
  await host.logged(/looked/);
  expect([await read('tone/gain'), await read('tone/spread')]).toEqual([held, 0]);
  expect(host.output()).not.toContain('source/rain/state = playing');
});
