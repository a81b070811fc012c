import type { CommandTools } from '../sdk/index.js';

/** Each loads its code when it is called, so that a command which needs none starts quickly. */
export const commandTools: CommandTools = {
  async listDevices(folder) {
    const { devices, failures, problems } = await (await import('./devices.js')).allDevices(folder);
    return { devices, problems: [...failures, ...problems] };
  },
  openShow: async (path) => (await import('./show-probe.js')).probeShow(path),
};
