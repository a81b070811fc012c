import { didYouMean, UserError, type DeviceInfo, type Problem } from '../../sdk/index.js';
import { NO_DEVICE } from './timer.js';

/** A device as the user sees it. Its `name` is what `--device` takes. */
export interface ListedDevice extends DeviceInfo {
  readonly driver: string;
  /** As its driver calls it. */
  readonly ownName: string;
}

export interface DeviceNeeds {
  readonly name?: string;
  /** A second device, for the inputs. */
  readonly inputName?: string;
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
  const line = ({
    name,
    outputs,
    assuredOutputs,
    inputs,
    sampleRate,
    hostApi,
    isDefault,
  }: ListedDevice): string =>
    `  ${`"${name}"`.padEnd(width)}  ${count(outputs, 'output')}` +
    `${assuredOutputs === undefined ? '' : ` (${assuredOutputs} assured)`}, ${count(inputs, 'input')}, ` +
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

/** Those that pass the test, or all if none does. */
function preferring(
  devices: readonly ListedDevice[],
  test: (device: ListedDevice) => boolean,
): readonly ListedDevice[] {
  return devices.some(test) ? devices.filter(test) : devices;
}

function deviceNamed(
  devices: readonly ListedDevice[],
  { name, outputs }: DeviceNeeds,
): ListedDevice {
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
  // Windows lists a card once for each direction and each host API.
  const facing = preferring(
    matches,
    (device) => (outputs > 0 ? device.outputs : device.inputs) > 0,
  );
  const best = preferring(facing, ({ isFallback }) => !isFallback);
  if (best.length === 1) return best[0];
  throw refusal(`"${name}" fits ${best.length} sound devices`, 'Give more of the name.', devices);
}

/**
 * The device of that name, or the only one whose name contains it; with no name, the system's
 * default. It never settles for another: sound from the wrong speakers is worse than none.
 */
export function chooseDevice(devices: readonly ListedDevice[], needs: DeviceNeeds): ListedDevice {
  const device = deviceNamed(devices, needs);
  for (const [side, noun, advice] of [
    ['outputs', 'output', 'Name a larger one with --device, or change Outputs in the config.'],
    ['inputs', 'input', 'Name one that has them as InputDevice in the config, or change Inputs.'],
  ] as const) {
    if (device[side] >= needs[side]) continue;
    throw refusal(
      `the sound device "${device.name}" has ${count(device[side], noun)}, and the show needs ${needs[side]}`,
      advice,
      devices,
    );
  }
  return device;
}

/** The device for the show's outputs, and the one for its inputs if that is another. */
export function chooseDevices(
  devices: readonly ListedDevice[],
  needs: DeviceNeeds,
): { info: ListedDevice; capture?: ListedDevice } {
  const { inputName, inputs } = needs;
  if (inputName === undefined || inputs === 0) return { info: chooseDevice(devices, needs) };
  const info = chooseDevice(devices, { ...needs, inputs: 0 });
  const name = devices.find((device) => device.name === inputName)?.ownName ?? inputName;
  const capture = chooseDevice(devices, { name, inputs, outputs: 0 });
  if (capture === info) return { info };
  if (capture.capturesAlone) return { info, capture };
  throw new UserError(
    `the driver ${info.driver} cannot take inputs from "${capture.name}" while it plays through "${info.name}"`,
    'Take InputDevice out of the config, and use one device for both.',
  );
}

/** A warning, if some of the show's outputs may never reach a speaker of their own. */
export function mixDownWarning(device: ListedDevice, outputs: number): Problem | undefined {
  const { name, assuredOutputs = Infinity } = device;
  if (outputs <= assuredOutputs) return undefined;
  return {
    message: `the show has ${outputs} outputs, and "${name}" may drop or mix down all but the first ${assuredOutputs}`,
    fix: 'It is a converter or a sound server. Name the card itself with --device, or use `--device jack` or --headphones.',
  };
}
