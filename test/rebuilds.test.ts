import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { until } from './support/live.js';
import { withPlugin } from './support/plugins.js';
import { only, pannerRig, projectFiles } from './support/recorded-host.js';
import { makeShow, periphon, RATE, readWav, render, writeFiles } from './support/show.js';

const near = (gains: number[]) => gains.map((gain) => expect.closeTo(gain, 3));

/** A panner that plays on the output that `to` names. Any other message is refused. */
const touchyShow = () =>
  makeShow(
    withPlugin(
      `patches: { touchy: gainPanner({ create() {
        let to = 1;
        return {
          message([word, value]) {
            if (word === 'die') process.kill(process.pid, 'SIGKILL');
            if (word !== 'to') throw new Error('no such word');
            to = value;
          },
          gains(source, out) {
            if (to === 13 || source.spread === 1) throw new Error('unlucky');
            out[to - 1] = 1;
          },
        };
      } }) }`,
      { panner: 'patch = touchy\nlayout = ring 8' },
    ),
  );

/** For a render that may fail. */
function attempt(show: string, score: string, duration: number) {
  const [out, file] = [path.join(show, 'out.wav'), path.join(show, 'score.txt')];
  writeFiles(show, { 'score.txt': score });
  const { output } = periphon(['render', show, '-o', out, '-d', `${duration}`, '--score', file]);
  return { output, last: () => readWav(out).map((channel) => channel[duration * RATE - 1]) };
}

it.each([0, 0.1, 0.1001])(
  'keeps a coordinate that comes at %s s, on the frame of a swap',
  (time) => {
    const show = makeShow({ panner: 'patch = panner.panaz\nlayout = ring 8' });
    const score = `${time} /P/source/1/coord 0.5\n${time} /P/panner/patch panner.3d.vbap`;
    expect(render(show, { score, duration: 0.3 }).at(0.29)).toEqual(near(only(3)));
  },
);

it('restarts without a message that came while it was down, and is refused', () => {
  const score = [
    '0.05 /P/panner/msg to 3',
    '0.1 /P/source/1/spread 1',
    '0.2 /P/source/1/spread 0',
    '0.25 /P/panner/msg nonsense',
  ];
  const { output, last } = attempt(touchyShow(), score.join('\n'), 1);
  expect(output).toMatch(/msg nonsense.*no such word/);
  expect(last()).toEqual(near(only(3)));
});

it('gives up the messages of a patch that keeps failing', () => {
  const { output, last } = attempt(touchyShow(), '0.1 /P/panner/msg to 13', 3);
  expect(output).toMatch(/restarts without what was sent to panner\/msg/);
  expect(last()).toEqual(near(only(1)));
});

it.skipIf(process.platform === 'win32')('leaves no part of a file when it dies', async () => {
  const show = touchyShow();
  attempt(show, '0.1 /P/panner/msg die', 1);
  await until(() => !fs.readdirSync(show).join().includes('.part'), 'the part to go');
  expect(fs.existsSync(path.join(show, 'out.wav'))).toBe(false);
});

it('drops an address of over 1024 characters', () => {
  const { output } = render(makeShow(), { score: `0 /P${'/a'.repeat(512)}` });
  expect(output).toMatch(/at most 1024 characters/);
});

it('obeys the last of a burst of loads and unloads', () => {
  const show = makeShow({
    sources: [{ signal: 'silence' }],
    projects: '/Q = Q',
    files: projectFiles('Q', pannerRig()),
  });
  const burst = (time: number, verbs: string) =>
    verbs.split(' ').map((verb) => `${time} /AM/${verb} /Q`);
  const score = [...burst(0.1, 'Load Unload Load'), ...burst(0.3, 'Unload Load Unload')];
  const { at } = render(show, { score: score.join('\n'), duration: 0.5 });
  expect([at(0.29)[0], at(0.49)[0]]).toEqual(near([1, 0]));
});
