import { expect, it } from 'vitest';
import { withPlugin } from './support/plugins.js';
import { makeShow, periphon, render, writeFiles } from './support/show.js';

const PLAYER = `hooks({ hostStart }, { clock, scores }) {
  hostStart.tap(() => {
    clock.at(0, () => scores.play('bad.txt'));
    clock.at(4800, () => scores.play('good.txt'));
  });
}`;
const PADDING = '# a note\n'.repeat(10_000);

it('plays a long score once it is read, and logs the faults of one that it refuses', () => {
  const files = {
    'good.txt': `${PADDING}0.1 /P/source/1/gain -20`,
    'bad.txt': `0 /P/source/1/gain -40\n${PADDING}soon /P/source/1/gain 0`,
  };
  const { at, stderr } = render(makeShow(withPlugin(PLAYER, { files })), {
    duration: 0.3,
  });
  expect([0.09, 0.19, 0.29].map((time) => at(time)[0])).toEqual(
    [1, 1, 0.1].map((gain) => expect.closeTo(gain)),
  );
  expect(stderr).toMatch(/bad.txt:10002: "soon" is not a time/);
});

it('does not fill the disk for a slip in a time', () => {
  const cwd = writeFiles(makeShow(), { 'score.txt': '900000 /AM/Mute' });
  const { status, stderr } = periphon(['render', '-o', 'a.wav', '--score', 'score.txt'], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringContaining('a render of 251 hours')]);
});
