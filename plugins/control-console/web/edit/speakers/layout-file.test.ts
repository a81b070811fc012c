import { presetLayout } from 'periphon/sdk';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { widened } from '../setup/channels.js';
import { layoutText, moveSpeaker, removeSpeaker, speakersIn, speakersOf } from './layout-file.js';

it.each(['5.1.4', '22.2', 'ring 7'])('copies %s with every speaker in its place', (name) => {
  const layout = presetLayout(name)!;
  const copied = speakersIn(parse(layoutText(layout, 4)));
  expect(copied).toMatchObject(
    speakersOf(layout).map(({ name, role, channel, x, y, z }) => {
      const [right, front, up] = [x, y, z].map((one) => expect.closeTo(4 * one, 4));
      return { name, role, channel, x: right, y: front, z: up };
    }),
  );
});

it('leaves the other speakers their distances and channels', () => {
  const top = { speakers: [{ azimuth: 0, distance: '300 cm' }, { azimuth: 90 }] };
  const pinned = { set: ['speakers', 1, 'distance'], value: 3 };
  expect(moveSpeaker(top, 0, { x: 0, y: 5, z: 0 })).toEqual([
    pinned,
    { set: ['speakers', 0, 'distance'], value: 5 },
  ]);
  expect(removeSpeaker(top, 0)).toEqual([
    pinned,
    { set: ['speakers', 1, 'channel'], value: 2 },
    { remove: ['speakers', 0] },
  ]);
});

it('adds outputs after the last that is in use', () => {
  expect(widened('1-2', 8)).toBe('1-8');
  expect(widened('1, 2, 11-12', 6)).toBe('1-2 11-14');
  expect(widened('1-8', 6)).toBeUndefined();
});
