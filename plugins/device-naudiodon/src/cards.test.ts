import { expect, it } from 'vitest';
import type { Addon, AddonDevice } from './addon.js';
import { findCard, listCards } from './cards.js';
import { hasIdentity, identityOf } from './identity.js';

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

const cards = (names: string[], rest: Partial<AddonDevice> = {}): AddonDevice[] =>
  names.map((name, id) => ({
    ...{ id, name, hostAPIName: 'ALSA', defaultSampleRate: 48000 },
    ...{ maxInputChannels: 0, maxOutputChannels: 8, ...rest },
  }));

function addonOf(getDevices: AddonDevice[]) {
  const HostAPIs = getDevices.map(({ hostAPIName: name, id }) => ({ name, defaultOutput: id }));
  const apis = { defaultHostAPI: 0, HostAPIs };
  return { getDevices: () => getDevices, getHostAPIs: () => apis } as unknown as Addon;
}

it("puts WASAPI before Windows' own default", () => {
  const [mme, wasapi] = cards(['USB', 'USB'], { hostAPIName: 'MME' });
  expect(listCards(addonOf([mme, { ...wasapi, hostAPIName: 'Windows WASAPI' }]))).toMatchObject([
    { isDefault: false, isFallback: true },
    { isDefault: true, isFallback: false },
  ]);
});

it.each([
  ['default', { min: 2, max: 2 }, 2],
  ['default', { min: 2, max: 8 }, 8],
  ['default', { min: 64, max: 64 }, 64],
  ['pulse', { min: 1, max: 32 }, 2],
  ['default', undefined, 2],
  ['MADI (hw:1,0)', undefined, undefined],
])('sees through %s to %o', (name, real, assured) => {
  const [card] = listCards(addonOf(cards([name], { maxOutputChannels: 128 })), () => real);
  expect(card.assuredOutputs).toBe(assured);
});

it.each([
  ['USB: Audio (hw:1,0)', 'USB: Audio (hw:2,0)', 'USB: Audio (hw:1,1)'],
  ['Speakers (USB)', 'Speakers (2- USB)', 'Speakers (USB Pro)'],
])('knows %s again as %s, and not as %s', (before, after, other) => {
  const [listed] = listCards(addonOf(cards([before])));
  expect(findCard(cards([other, after]), listed).name).toBe(after);
  expect(() => findCard(cards([other]), listed)).toThrow('there is no sound device');
});

it('never takes a card for its twin', () => {
  const twins = cards(['USB (hw:91,0)', 'USB (hw:92,0)']);
  expect(() => findCard([twins[1]], listCards(addonOf(twins))[0])).toThrow('no sound device');
  const identity = identityOf(twins[0], twins, (card) => (card === '91' ? 'left' : 'right'))!;
  const swapped = (card: string) => (card === '91' ? 'right' : 'left');
  expect(twins.map((card) => hasIdentity(card, identity, swapped))).toEqual([false, true]);
});
