import { expect, it } from 'vitest';
import type { Addon } from './addon.js';
import { listCards } from './cards.js';

it('tells apart devices that share a name, and marks the default of the default host API', () => {
  const devices = ['MME', 'MME', 'WASAPI'].map((hostAPIName, id) => ({
    id,
    name: 'USB',
    hostAPIName,
  }));
  const apis = { defaultHostAPI: 1, HostAPIs: [{ defaultOutput: 0 }, { defaultOutput: 2 }] };
  const addon = { getDevices: () => devices, getHostAPIs: () => apis } as unknown as Addon;
  expect(listCards(addon).map(({ name, isDefault }) => [name, isDefault])).toEqual([
    ['USB [MME] (1)', false],
    ['USB [MME] (2)', false],
    ['USB [WASAPI]', true],
  ]);
});
