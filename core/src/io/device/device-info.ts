import { didYouMean, UserError, type Hertz } from '../../sdk/index.js';
import type { AddonDevice } from './addon.js';

/** The name that stands for a timer in place of a sound device. */
export const NO_DEVICE = 'none';

export interface DeviceInfo {
  /** Unique among the devices. */
  readonly name: string;
  readonly outputs: number;
  readonly inputs: number;
  /** The rate that it prefers. */
  readonly sampleRate: Hertz;
  /** Such as ALSA or Core Audio. */
  readonly hostApi: string;
  /** Whether the system plays through it by default. */
  readonly isDefault: boolean;
}

export interface DeviceNeeds {
  readonly name?: string;
  readonly outputs: number;
  readonly inputs: number;
}

/** Windows lists a card once for each host API, and two cards of one model share a name. */
function uniqueName(device: AddonDevice, all: readonly AddonDevice[]): string {
  const namesakes = all.filter(({ name }) => name === device.name);
  const twins = namesakes.filter(({ hostAPIName }) => hostAPIName === device.hostAPIName);
  const api = twins.length < namesakes.length ? ` [${device.hostAPIName}]` : '';
  return `${device.name.trim()}${api}${twins.length > 1 ? ` (${twins.indexOf(device) + 1})` : ''}`;
}

/** In the addon's order, so a device's index is its id. */
export function describeDevices(devices: readonly AddonDevice[], defaultId?: number): DeviceInfo[] {
  return devices.map((device) => ({
    name: uniqueName(device, devices),
    outputs: device.maxOutputChannels,
    inputs: device.maxInputChannels,
    sampleRate: device.defaultSampleRate,
    hostApi: device.hostAPIName,
    isDefault: device.id === defaultId,
  }));
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

/** One line for each. */
export function formatDevices(devices: readonly DeviceInfo[]): string {
  const width = Math.max(...devices.map(({ name }) => name.length)) + 2;
  const line = ({ name, outputs, inputs, sampleRate, hostApi, isDefault }: DeviceInfo): string =>
    `  ${`"${name}"`.padEnd(width)}  ${count(outputs, 'output')}, ${count(inputs, 'input')}, ` +
    `${sampleRate} Hz, ${hostApi}${isDefault ? ', default' : ''}`;
  return devices.map(line).join('\n');
}

function refusal(message: string, advice: string, devices: readonly DeviceInfo[]): UserError {
  const list =
    devices.length > 0
      ? `${advice} The devices are:\n${formatDevices(devices)}`
      : 'No sound devices were found. One that another program holds may not show.';
  return new UserError(message, `${list}\n\`--device ${NO_DEVICE}\` runs without sound.`);
}

export function missingDevice(name: string, devices: readonly DeviceInfo[]): UserError {
  const hint = didYouMean(
    name,
    devices.map((device) => device.name),
  );
  return refusal(
    `there is no sound device "${name}"`,
    `${hint}Connect it, or name another.`,
    devices,
  );
}

function findDevice(devices: readonly DeviceInfo[], name: string | undefined): DeviceInfo {
  if (name === undefined) {
    const preferred = devices.find(({ isDefault }) => isDefault);
    if (preferred) return preferred;
    throw refusal('there is no default sound device', 'Name one with --device.', devices);
  }
  const part = name.trim().toLowerCase();
  const matches = [
    devices.filter((device) => device.name === name),
    devices.filter((device) => device.name.toLowerCase() === part),
    devices.filter((device) => part !== '' && device.name.toLowerCase().includes(part)),
  ].find((found) => found.length > 0);
  if (!matches) throw missingDevice(name, devices);
  if (matches.length === 1) return matches[0];
  throw refusal(
    `"${name}" fits ${matches.length} sound devices`,
    'Give more of the name.',
    devices,
  );
}

/**
 * The device of that name, or the only one whose name contains it; with no name, the system's
 * default. It never settles for another: sound from the wrong speakers is worse than none.
 */
export function chooseDevice(devices: readonly DeviceInfo[], needs: DeviceNeeds): DeviceInfo {
  const device = findDevice(devices, needs.name);
  for (const [side, noun, key] of [
    ['outputs', 'output', 'Outputs'],
    ['inputs', 'input', 'Inputs'],
  ] as const) {
    if (device[side] >= needs[side]) continue;
    throw refusal(
      `the sound device "${device.name}" has ${count(device[side], noun)}, and the show needs ${needs[side]}`,
      `Name a larger one with --device, or change ${key} in the config.`,
      devices,
    );
  }
  return device;
}
