import { UserError, type DeviceInfo, type DeviceName } from 'periphon/sdk';
import type { Addon, AddonDevice } from './addon.js';
import { unconvertedOutputs } from './alsa.js';
import { hasIdentity, identityOf } from './identity.js';

/** Windows' default, MME, adds about 90 ms. */
const WASAPI = 'Windows WASAPI';
/** ALSA's converters and sound servers offer at least this many channels, whatever the card has. */
const ANY_NUMBER = 32;
const STEREO = 2;
/** Shallow, since PortAudio keeps a buffer of its own there, which covers a late one. */
const ALSA_BUFFERS = { frames: 64, queue: 2, renderAhead: 2 };

/** Windows lists a card once for each host API, and two cards of one model share a name. */
export function uniqueName(device: AddonDevice, all: readonly AddonDevice[]): string {
  const namesakes = all.filter(({ name }) => name === device.name);
  const twins = namesakes.filter(({ hostAPIName }) => hostAPIName === device.hostAPIName);
  const api = twins.length < namesakes.length ? ` [${device.hostAPIName}]` : '';
  return `${device.name.trim()}${api}${twins.length > 1 ? ` (${twins.indexOf(device) + 1})` : ''}`;
}

function assuredOutputs(device: AddonDevice, probe: typeof unconvertedOutputs): number | undefined {
  const { name, hostAPIName, maxOutputChannels } = device;
  if (hostAPIName !== 'ALSA' || name.includes('(hw:') || maxOutputChannels < ANY_NUMBER)
    return undefined;
  const real = probe(name);
  // A server takes any count even then, and does not tell what lies behind it.
  const assured = real && (real.min === real.max || real.max < ANY_NUMBER) ? real.max : STEREO;
  return assured < maxOutputChannels ? assured : undefined;
}

export function listCards(addon: Addon, probe = unconvertedOutputs): DeviceInfo[] {
  const devices = addon.getDevices();
  if (devices.length === 0) return [];
  const { HostAPIs, defaultHostAPI } = addon.getHostAPIs();
  const wasapi = HostAPIs.find(
    ({ name, defaultOutput }) => name === WASAPI && devices.some(({ id }) => id === defaultOutput),
  );
  const defaultId = (wasapi ?? HostAPIs.at(defaultHostAPI))?.defaultOutput;
  return devices.map((device) => ({
    name: uniqueName(device, devices),
    identity: identityOf(device, devices),
    outputs: device.maxOutputChannels,
    assuredOutputs: assuredOutputs(device, probe),
    inputs: device.maxInputChannels,
    sampleRate: device.defaultSampleRate,
    buffers: device.hostAPIName === 'ALSA' ? ALSA_BUFFERS : undefined,
    hostApi: device.hostAPIName,
    isDefault: device.id === defaultId,
    isFallback: wasapi && device.hostAPIName !== WASAPI,
    capturesAlone: device.maxInputChannels > 0,
  }));
}

/** The card that was listed so, under whatever number it has now. */
export function findCard(
  devices: readonly AddonDevice[],
  { name, identity }: DeviceName,
): AddonDevice {
  const alike = devices.filter((one) => identity === undefined || hasIdentity(one, identity));
  const card =
    identity !== undefined && alike.length === 1
      ? alike[0]
      : alike.find((one) => uniqueName(one, devices) === name);
  if (card) return card;
  throw new UserError(
    `there is no sound device "${name}"`,
    'Connect it. One that another program holds may not show.',
  );
}
