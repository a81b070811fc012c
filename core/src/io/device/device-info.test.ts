import { describe, expect, it } from 'vitest';
import { formatProblem, toProblem } from '../../sdk/index.js';
import { chooseDevice, describeDevices, type DeviceNeeds } from './device-info.js';

const card = (name: string, id: number, outputs = 2, hostAPIName = 'ALSA') => ({
  id,
  name,
  hostAPIName,
  maxOutputChannels: outputs,
  maxInputChannels: 1,
  defaultSampleRate: 48000,
});
const CARDS = [card('Laptop', 0), card('MADI', 1, 64), card('MADI Pro', 2, 128)];
const DEVICES = describeDevices(CARDS, 0);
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
    expect(refusal({}, describeDevices(CARDS))).toContain('no default sound device');
    expect(refusal({}, [])).toContain('No sound devices were found');
  });

  it('tells apart devices that share a name', () => {
    const cards = [card('USB', 0, 2, 'MME'), card('USB', 1, 2, 'MME'), card('USB', 2, 8, 'WASAPI')];
    const names = describeDevices(cards).map(({ name }) => name);
    expect(names).toEqual(['USB [MME] (1)', 'USB [MME] (2)', 'USB [WASAPI]']);
  });
});
