import { expect, it } from 'vitest';
import { buildPanner, type PatchOptions } from '../../../test/support/patch.js';
import { expectGains, flat, largestJump } from '../../../test/support/rigs.js';
import plugin from './index.js';

const build = (layout?: PatchOptions['layout']) => buildPanner(plugin, 'panner.stereo', { layout });

it.each([undefined, flat(45, -45), flat(90, -90), flat(10, -70)])(
  'follows the sine law from -100 to 100 on %j',
  async (layout) => {
    const { atCoord } = await build(layout);
    for (const position of [-100, -50, 0, 30, 100]) {
      const angle = ((position + 100) / 200) * (Math.PI / 2);
      expectGains(atCoord(position), [Math.cos(angle), Math.sin(angle)]);
    }
    expect(atCoord(250)).toEqual([0, 1]);
  },
);

it('holds a source at the side on one speaker, and mirrors the rear', async () => {
  const { at } = await build();
  expect([at(30), at(90), at(-120)].flat()).toEqual([1, 0, 1, 0, 0, 1]);
  expectGains(at(170), at(10));
});

it('has no jump round the listener, overhead or through the centre', async () => {
  const { at } = await build();
  expect(largestJump((t) => at(361 * t))).toBeLessThan(0.011);
  expect(largestJump((t) => at(90, 361 * t))).toBeLessThan(0.011);
  expectGains(at(90, 0, { distance: 0 }), at(0));
});

it('finds left and right among the speakers of any layout', async () => {
  expect((await build(flat(-30, 30))).at(90)).toEqual([0, 1]);
  expect((await build('5.1')).at(-90)).toEqual([0, 1, 0, 0, 0]);
  expect((await build('ring 4')).at(90)).toEqual([0, 0, 0, 1]);
  expect((await build('ring 1')).at(90)).toEqual([1]);
});
