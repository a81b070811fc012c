import { describe, expect, it } from 'vitest';
import { formatProblem, toProblem } from '../../sdk/index.js';
import { chooseDevice, type DeviceNeeds, type ListedDevice } from './device-info.js';

const card = (name: string, outputs: number): ListedDevice => ({
  name,
  ownName: name,
  driver: 'cards',
  hostApi: 'ALSA',
  outputs,
  inputs: 1,
  sampleRate: 48000,
});
const DEVICES = [
  { ...card('Laptop', 2), isDefault: true },
  card('MADI', 64),
  card('MADI Pro', 128),
];
const choose = (needs: Partial<DeviceNeeds>, devices = DEVICES) =>
  chooseDevice(devices, { outputs: 2, inputs: 0, ...needs }).name;

function refusal(needs: Partial<DeviceNeeds>, devices = DEVICES) {
  try {
    return `chose ${choose(needs, devices)}`;
  } catch (error) {
    return formatProblem(toProblem(error));
  }
}

describe('choosing a device', () => {
  it.each([
    [undefined, 'Laptop'],
    ['MADI', 'MADI'],
    ['madi', 'MADI'],
    ['pro', 'MADI Pro'],
  ])('takes %s to mean %s', (name, chosen) => {
    expect(choose({ name })).toBe(chosen);
  });

  it.each([
    [{ name: 'MADY' }, 'there is no sound device "MADY"\n  Did you mean "MADI"?'],
    [{ name: '' }, 'there is no sound device ""'],
    [{ name: 'mad' }, '"mad" fits 2 sound devices'],
    [{ outputs: 8 }, '"Laptop" has 2 outputs, and the show needs 8'],
    [{ name: 'MADI', inputs: 2 }, '"MADI" has 1 input, and the show needs 2'],
  ])('lists the devices instead of settling for another: %o', (needs, message) => {
    expect(refusal(needs)).toContain(message);
    expect(refusal(needs)).toMatch(/"MADI Pro" +128 outputs, 1 input, 48000 Hz, ALSA/);
  });

  it('does not guess where the system has no default', () => {
    expect(refusal({}, DEVICES.slice(1))).toContain('no default sound device');
    expect(refusal({}, [])).toContain('No sound devices were found');
  });
});
