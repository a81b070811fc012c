import { expect, it } from 'vitest';
import { buildPanner } from '../../../test/support/patch.js';
import { expectGains, loudest, power } from '../../../test/support/rigs.js';
import plugin from './index.js';

/** Four speakers: front, right, rear and left. */
const build = (...messages: string[]) =>
  buildPanner(plugin, 'panner.3d.icstambipanning 4', { messages });

it.each([5, 0, 1, 2.5, 12])('raises a cardioid to the order %d', async (order) => {
  const { at } = await build(...(order === 5 ? [] : [`order ${order}`]));
  expectGains(at(0), [1, 0.5 ** order, 0 ** order, 0.5 ** order]);
});

it.each([
  [['distance_mode 0'], 3, 1],
  [[], 3, 10 ** (-3 / 20)],
  [['distance_mode 1', 'db_unit 6', 'center_size 2'], 3, 10 ** (-6 / 20)],
  [['distance_mode 2'], 3, 1 / 3],
  [['distance_mode 2', 'dist_att 2', 'center_size 0'], 3, 1 / 16],
  [['center_size 0'], 0, 1],
  [['gain 0.25'], 1, 0.25],
])('with %j, plays a source at distance %d at %d', async (messages, distance, gain) => {
  expect((await build(...messages)).at(0, 0, { distance })[0]).toBeCloseTo(gain, 6);
});

it('lowers the level and the order inside the centre', async () => {
  const { at } = await build('center_att_db 20', 'center_curve 2', 'order 4');
  const level = 0.25 * 0.9 + 0.1;
  expectGains(at(0, 0, { distance: 0.5 }), [level, level / 4, 0, level / 4]);
  expectGains(at(0, 0, { distance: 0 }), [0.1, 0.1, 0.1, 0.1]);
});

it('keeps the power under spread, and at 1 uses every speaker alike', async () => {
  const { at } = await build();
  expectGains(at(0, 0, { spread: 1 }), new Array(4).fill(Math.sqrt(power(at(0)) / 4)));
});

it('starts sources where aed or xyz says, with clockwise azimuths and scaled distances', async () => {
  const home = async (...messages: string[]) => (await build(...messages)).panner.home;
  expect(await home()).toBeUndefined();
  expect(await home('aed 1 90. 10 4 1', 'aed_scale 0.5')).toMatchObject({
    azimuth: -90,
    elevation: 10,
    distance: 2,
  });
  expect(await home('xyz_scale 2', 'xyz -1 -3 0 0')).toMatchObject({ azimuth: 90, distance: 6 });
});

it('warns of a position for an input other than 1', async () => {
  const { panner, warnings } = await build('aed 2 90 0 1');
  expect(panner.home).toBeUndefined();
  expect(warnings).toEqual([expect.stringContaining('"aed 2" is ignored')]);
});

it('places speakers, and tells the host', async () => {
  const { at, layout } = await build('speaker aed 1 -45 0 1 1', 'speaker xyz 3 0 0 2');
  expect([at(45), at(0, 90)].map(loudest)).toEqual([0, 2]);
  expect(layout.speakers).toMatchObject([{ azimuth: 45 }, {}, { elevation: 90, metres: 2 }, {}]);
});

it("keeps a layout's channels when it moves a speaker", async () => {
  const options = { layout: '5.1', messages: ['speaker aed 5 120 0 1'] };
  const { layout } = await buildPanner(plugin, 'panner.3d.icstambipanning', options);
  expect(layout.speakers[4]).toMatchObject({ azimuth: -120, channel: 6 });
});

it('switches speakers and sources off', async () => {
  expectGains((await build('order 0', 'active_out 1 0')).at(0), [1, 0, 1, 1]);
  expectGains((await build('active 0')).at(0), [0, 0, 0, 0]);
});

it.each([
  ['speaker aed 5 0 0 1', /no speaker 5/],
  ['speaker aed 0 0 0 1', /id cannot be 0/],
  ['speaker 1 0 0 1', /aed or xyz/],
  ['aed 1 90 0', /distance is missing/],
  ['active_out', /needs a list/],
  ['distance_mode 3', /distance_mode cannot be/],
])('refuses "%s"', (message, error) => expect(build(message)).rejects.toThrow(error));
