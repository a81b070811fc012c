import { expect, it } from 'vitest';
import { InputWatch } from './input-watch.js';

/** For each loss, what the looks find: 1 listed, 0 not, ? a listing that fails. `!` marks a try. */
async function triesIn(...losses: string[]) {
  let [story, looks, done] = ['', [] as string[], () => {}];
  const isListed = async () => {
    const look = looks.shift();
    if (look === undefined) done();
    else story += look;
    if (look === undefined || look === '?') throw new Error('no answer');
    return look === '1';
  };
  const watch = new InputWatch({ isListed, reopen: () => (story += '!') }, 0);
  for (const loss of losses) {
    looks = [...loss];
    watch.start();
    await new Promise<void>((resolve) => (done = resolve));
    watch.stop();
    story += ' ';
  }
  return story.trim();
}

it('tries a lost input each time that it comes to be listed', async () => {
  expect(await triesIn('001101')).toBe('001!101!');
});

it('does not break the sound again and again for one that is listed and dead', async () => {
  expect(await triesIn('11?1', '11', '101')).toBe('1!1?1 11 101!');
});
