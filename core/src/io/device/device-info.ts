import { didYouMean, UserError, type DeviceInfo } from '../../sdk/index.js';
import { NO_DEVICE } from './timer.js';

/** A device as the user sees it. Its `name` is what `--device` takes. */
export interface ListedDevice extends DeviceInfo {
  readonly driver: string;
  /** As its driver calls it. */
  readonly ownName: string;
}

export interface DeviceNeeds {
  readonly name?: string;
  readonly outputs: number;
  readonly inputs: number;
}

export const NONE_FOUND =
  'No sound devices were found. One that another program holds may not show.';

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

/** One line for each. */
export function formatDevices(devices: readonly ListedDevice[]): string {
  const width = Math.max(...devices.map(({ name }) => name.length)) + 2;
  const line = ({ name, outputs, inputs, sampleRate, hostApi, isDefault }: ListedDevice): string =>
    `  ${`"${name}"`.padEnd(width)}  ${count(outputs, 'output')}, ${count(inputs, 'input')}, ` +
    `${sampleRate} Hz, ${hostApi}${isDefault ? ', default' : ''}`;
  return devices.map(line).join('\n');
}

function refusal(message: string, advice: string, devices: readonly ListedDevice[]): UserError {
  const list =
    devices.length > 0 ? `${advice} The devices are:\n${formatDevices(devices)}` : NONE_FOUND;
  return new UserError(message, `${list}\n\`--device ${NO_DEVICE}\` runs without sound.`);
}

function missingDevice(name: string, devices: readonly ListedDevice[]): UserError {
  const hint = didYouMean(
    name,
    devices.map((device) => device.ownName),
  );
  return refusal(
    `there is no sound device "${name}"`,
    `${hint}Connect it, or name another.`,
    devices,
  );
}

function deviceNamed(devices: readonly ListedDevice[], name: string | undefined): ListedDevice {
  if (name === undefined) {
    const preferred = devices.find(({ isDefault }) => isDefault);
    if (preferred) return preferred;
    throw refusal('there is no default sound device', 'Name one with --device.', devices);
  }
  const part = name.trim().toLowerCase();
  const matches = [
    devices.filter((device) => device.ownName === name),
    devices.filter((device) => device.ownName.toLowerCase() === part),
    devices.filter((device) => part !== '' && device.ownName.toLowerCase().includes(part)),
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
export function chooseDevice(devices: readonly ListedDevice[], needs: DeviceNeeds): ListedDevice {
  const device = deviceNamed(devices, needs.name);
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
