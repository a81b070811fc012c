import type { PluginPackage } from '../../kernel/discovery.js';
import { toProblem, type Problem } from '../../sdk/index.js';
import type { ListedDevice } from './device-info.js';
import { findDrivers } from './drivers.js';
import { listDevices } from './list.js';

/** `failures` are of drivers that were asked, and `problems` of plugins that could not be. */
export async function listAllDevices(
  packages: readonly PluginPackage[],
): Promise<{ devices: ListedDevice[]; failures: Problem[]; problems: readonly Problem[] }> {
  const drivers = await findDrivers(packages);
  const answers = await Promise.allSettled(drivers.all.map((one) => listDevices(drivers, one)));
  const devices = answers.flatMap((answer) => (answer.status === 'fulfilled' ? answer.value : []));
  const failures = answers.flatMap((answer) =>
    answer.status === 'rejected' ? [toProblem(answer.reason)] : [],
  );
  return { devices, failures, problems: drivers.problems };
}
