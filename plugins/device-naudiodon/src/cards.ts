import type { DeviceInfo } from 'periphon/sdk';
import type { Addon, AddonDevice } from './addon.js';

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

export function listCards(addon: Addon): DeviceInfo[] {
  const devices = addon.getDevices();
  if (devices.length === 0) return [];
  const { HostAPIs, defaultHostAPI } = addon.getHostAPIs();
  return describeDevices(devices, HostAPIs.at(defaultHostAPI)?.defaultOutput);
}
