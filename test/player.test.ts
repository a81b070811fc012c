import path from 'node:path';
import { expect, it } from 'vitest';
import { counting, frameIn, inProject, seconds, sideBySide } from './support/player.js';
import { peak, RATE, render, tempFolder, wavBytes } from './support/show.js';

/** It drives files as a cue list would, on the public SDK alone, and logs what it is told. */
const PLUGIN = (outside: string) => `
import { definePlugin } from 'periphon/sdk';
export default definePlugin({ name: 'deck', contract: 1, hooks(hooks, { projects, clock, controls, log }) {
  const note = (...words) => log.info('deck: ' + words.join(' '));
  const at = (time, action) => clock.at(time * clock.sampleRate, action);
  const vamp = { file: 'count.wav', loop: true, loop_start: 0.25, loop_end: 0.5, end: 1 };
  hooks.projectLoad.tap(() => clock.hold(async () => {
    const facts = await projects.inspectSource('/P', { name: 'x', ...vamp, loop: 3, rate: 2 });
    note('facts', facts.channels, facts.duration, facts.length);
    const far = { name: 'far', file: ${JSON.stringify(outside)}, to: 'out 5', autoplay: false };
    await projects.addSource('/P', { ...far, trusted: true }).catch(() => note('refused'));
    await projects.addSource('/P', far, { trusted: true });
    const [a, b, c, d] = ['a', 2, 'c', 'd'].map((which) => projects.player('/P', which));
    await b.prepare({ position: 0.4, lap: 2 });
    note('before', a.state, a.endsAt, b.state, b.position, b.lap, projects.player('/P', 'nobody'));
    for (const [name, player] of Object.entries({ a, b, c, d }))
      player.onEnd(() => note('end', name, clock.now, player.state));
    at(0.1001, () => {
      note('start', a.start(), b.start(), a.endsAt, b.endsAt);
      c.start({ at: clock.now - 0.6 * clock.sampleRate });
      d.start({ at: clock.now + 100 });
      projects.player('/P', 'far').start();
    });
    at(0.2, () => projects.swapPanner('/P', ['panner.panaz']));
    at(0.4, () => {
      controls.set(a.path + '/devamp', true);
      controls.set(b.path + '/rate', 2);
      note('steered', a.lap, a.endsAt, b.endsAt, controls.get(a.path + '/remaining'));
    });
    at(0.8, () => controls.set(c.path + '/state', 'stopped'));
  }));
} });
`;

it('lets a plugin start files on a frame and from a place, and tells it when they end', () => {
  const outside = path.join(tempFolder({ 'far.wav': wavBytes([counting(1)]) }), 'far.wav');
  const vamp = { file: 'count.wav', autoplay: false, loop_start: 0.25, loop_end: 0.5, end: 1 };
  const show = sideBySide(
    { a: { ...vamp, loop: true }, b: { ...vamp, loop: 3 }, c: { ...vamp, loop: true }, d: vamp },
    {
      outputs: 8,
      rig: 'Project {\noutput_channels = 1-5\n}\nPanner {\npatch = panner.3d.vbap\nlayout = ring 3\noutput_channels = 6-8\n}',
      configs: 'Plugins = deck.js',
      files: { 'deck.js': PLUGIN(outside), ...inProject({ 'count.wav': [counting(2)] }) },
    },
  );
  const { channels, output } = render(show, { duration: 1.3 });
  const start = seconds(0.1001);
  // Of b's 0.85 s, what is left at 0.4 s is played twice as fast.
  const bEnds = Math.ceil((seconds(0.4) + start + seconds(0.85)) / 2);
  expect([...output.matchAll(/deck: (.*)/g)].map(([, line]) => line.trim())).toEqual([
    'facts 1 2 0.75',
    'refused',
    'before stopped Infinity paused 0.4 2',
    `start ${start} ${start} Infinity ${start + seconds(0.85)}`,
    `steered 1 ${start + RATE} ${bEnds} ${(start + RATE - seconds(0.4)) / RATE}`,
    `end b ${bEnds} stopped`,
    `end c ${seconds(0.8)} stopped`,
    `end a ${start + RATE} stopped`,
    `end d ${start + 100 + RATE} stopped`,
  ]);
  const [a, b, c, d, far] = channels;
  expect([a, d, far].map((sound) => sound.findIndex((x) => x !== 0))).toEqual([
    start,
    start + 100,
    start,
  ]);
  const after = (sound: Float32Array, time: number) => frameIn(sound[start + seconds(time)]) / RATE;
  expect([after(a, 0.9), after(b, 0.05), after(b, 0.2), after(c, 0.05)]).toEqual([
    0.9, 0.45, 0.35, 0.4,
  ]);
  expect(peak(b.subarray(bEnds))).toBe(0);
  expect(b[bEnds - 2]).toBeGreaterThan(0);
});
