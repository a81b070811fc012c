// The child process behind `listDevices`. It sends one answer.
import { toProblem, type Problem } from '../../sdk/index.js';
import { loadAddon } from './addon.js';
import { describeDevices, type DeviceInfo } from './device-info.js';

export type ListAnswer = { readonly devices: DeviceInfo[] } | { readonly problem: Problem };

function answer(): ListAnswer {
  try {
    const addon = loadAddon();
    const devices = addon.getDevices();
    if (devices.length === 0) return { devices: [] };
    const { HostAPIs, defaultHostAPI } = addon.getHostAPIs();
    return { devices: describeDevices(devices, HostAPIs.at(defaultHostAPI)?.defaultOutput) };
  } catch (error) {
    return { problem: toProblem(error) };
  }
}

process.send?.(answer());
