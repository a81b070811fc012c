import { describe, expect, it } from 'vitest';
import { tempFolder } from '../../../../test/support/show.js';
import { discoverPlugins } from '../../kernel/discovery.js';
import { formatProblem, toProblem } from '../../sdk/index.js';
import { findDevice, findDrivers, listDevices, openDevice } from './index.js';

const DRIVERS = {
  cards: `list: () => [device('hw:0', { isDefault: true }), device('solo')]`,
  solo: `list: () => [device('only')], open() { throw new TypeError('oops') }`,
  pair: `list: async () => [device('left'), device('right:1')], open: () => ({})`,
  odd: `list: () => [device('server', { period: 100 })]`,
  throws: `list() { throw new TypeError('oops') }`,
  crashes: `list() { process.exit(3) }`,
  hangs: `list: () => new Promise(() => {})`,
  garbled: `list: () => ['card']`,
};

/** A show with a package of these drivers, whose `cards` is the default. */
function show() {
  const periphon = { drivers: [...Object.keys(DRIVERS), 'absent'], defaultDriver: 'cards' };
  const drivers = Object.entries(DRIVERS).map(([name, body]) => `${name}: { open() {}, ${body} }`);
  const folder = tempFolder({
    'node_modules/rig/package.json': JSON.stringify({ name: 'rig', type: 'module', periphon }),
    'node_modules/rig/index.js': `const device = (name, rest) => ({ name, outputs: 2, inputs: 0, sampleRate: 48000, ...rest });
export default { name: 'rig', contract: 1, drivers: { ${drivers.join(', ')} } };`,
  });
  return { folder, plugins: [] };
}

const find = (name?: string) => findDevice(show(), { name, outputs: 2, inputs: 0 });

describe('naming a device', () => {
  it.each([
    [undefined, 'cards', 'hw:0', 'hw:0'],
    ['hw:0', 'cards', 'hw:0', 'hw:0'],
    ['none', 'none', 'none', 'none'],
    ['solo', 'solo', 'only', 'solo:only'],
    ['cards:solo', 'cards', 'solo', 'cards:solo'],
    ['pair:right:1', 'pair', 'right:1', 'pair:right:1'],
    ['pair:LEF', 'pair', 'left', 'pair:left'],
  ])('takes %s to mean the driver %s and its %s', async (asked, driver, ownName, name) => {
    expect(await find(asked)).toMatchObject({
      info: { name },
      address: { driver: { name: driver }, ownName },
    });
  });

  it.each([
    ['pair', /no default sound device.*"pair:left"/s],
    ['pair:middle', /no sound device "middle".*"pair:left"/s],
    ['sollo', /no sound device "sollo".*the name of a driver: solo, pair/s],
    ['odd', /"odd:server" runs with a period of 100 frames.*multiple of 64/s],
    ['throws', /the driver throws failed to list its devices: oops/],
    ['crashes', /the driver crashes crashed \(3\)/],
    ['garbled', /`list` must give/],
    ['absent', /rig should provide the driver "absent"/],
  ])('refuses %s, and says why', async (asked, message) => {
    const refusal = await find(asked).catch((error) => formatProblem(toProblem(error)));
    expect(refusal).toMatch(message);
  });

  it('has naudiodon as the default of a show with no drivers of its own', async () => {
    expect((await findDrivers(discoverPlugins())).preferred?.name).toBe('naudiodon');
  });
});

it('gives up on a driver that never lists its devices', async () => {
  const drivers = await findDrivers(discoverPlugins(show()));
  const hangs = drivers.all.find(({ name }) => name === 'hangs')!;
  await expect(listDevices(drivers, hangs, 300)).rejects.toThrow('gave no answer in 0.3 s');
});

it.each([
  ['solo', 'the driver solo failed to open "only": oops'],
  ['pair:left', '`open` must give'],
])('names a driver whose `open` breaks the contract: %s', async (name, message) => {
  const options = { name, outputs: 2, inputs: 0, sampleRate: 48000, frames: 64, queue: 1 };
  await expect(openDevice((await find(name)).address, options)).rejects.toThrow(message);
});
