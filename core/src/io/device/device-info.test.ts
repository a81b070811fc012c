import { describe, expect, it } from 'vitest';
import { formatProblem, toProblem } from '../../sdk/index.js';
import {
  chooseDevice,
  chooseDevices,
  mixDownWarning,
  type DeviceNeeds,
  type ListedDevice,
} from './device-info.js';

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

describe('a card that is listed for each direction and host API', () => {
  const playback = { outputs: 8, inputs: 0 };
  const capture = { outputs: 0, inputs: 8, capturesAlone: true };
  const devices = [
    { ...card('Out (USB) [MME]', 0), ...playback, isFallback: true },
    { ...card('In (USB) [MME]', 0), ...capture, isFallback: true },
    { ...card('Out (USB) [WASAPI]', 0), ...playback },
    { ...card('In (USB) [WASAPI]', 0), ...capture },
  ];
  const names = (needs: Partial<DeviceNeeds>, among = devices) => {
    const { info, capture } = chooseDevices(among, { outputs: 2, inputs: 2, ...needs });
    return [info.name, capture?.name];
  };

  it('is taken by its best way, unless another is named', () => {
    expect(names({ name: 'USB', inputName: 'USB' })).toEqual([devices[2].name, devices[3].name]);
    expect(names({ name: 'MME', inputName: 'MME' })).toEqual([devices[0].name, devices[1].name]);
  });

  it('needs InputDevice for its inputs, and only for those', () => {
    expect(refusal({ name: 'USB', inputs: 2 }, devices)).toContain('as InputDevice');
    expect(names({ name: 'USB', inputName: 'gone', inputs: 0 })[1]).toBeUndefined();
  });

  it('is not paired by a driver that would ignore the second device', () => {
    const needs = { outputs: 2, inputs: 1, inputName: 'MADI' };
    expect(() => chooseDevices(DEVICES, needs)).toThrow('cannot take inputs from "MADI"');
    expect(chooseDevices(DEVICES, { ...needs, name: 'MADI' })).toEqual({ info: DEVICES[1] });
  });
});

it('warns of outputs that a converter may drop', () => {
  const plug = { ...card('default', 128), assuredOutputs: 2 };
  expect(mixDownWarning(plug, 8)?.message).toContain('all but the first 2');
  expect(mixDownWarning(plug, 2) ?? mixDownWarning(DEVICES[1], 64)).toBeUndefined();
});
