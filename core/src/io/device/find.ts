import { discoverPlugins, type PluginSearch } from '../../kernel/discovery.js';
import { BLOCK_FRAMES, isUserError, UserError } from '../../sdk/index.js';
import { chooseDevices, type DeviceNeeds, type ListedDevice } from './device-info.js';
import { findDrivers, splitName, type DriverRef, type InstalledDrivers } from './drivers.js';
import { listDevices } from './list.js';
import type { DeviceAddress } from './open.js';
import { NO_DEVICE, timer } from './timer.js';

export interface FoundDevice {
  readonly info: ListedDevice;
  readonly address: DeviceAddress;
}

/** For a name that no driver took: it may be a driver's, misspelt or in a broken plugin. */
function withOtherDrivers(error: UserError, drivers: InstalledDrivers): UserError {
  const others = drivers.all.filter((one) => one !== drivers.preferred).map(({ name }) => name);
  const lines = [
    error.fix,
    others.length > 0 && `--device also takes the name of a driver: ${others.join(', ')}.`,
    ...drivers.problems.map(({ message }) => `Perhaps because ${message}`),
  ];
  return new UserError(error.message, lines.filter(Boolean).join('\n'), error.origin);
}

function found(
  driver: DriverRef,
  { info, capture }: ReturnType<typeof chooseDevices>,
): FoundDevice {
  const { name, ownName, identity, period } = info;
  if (period !== undefined && !(period > 0 && period % BLOCK_FRAMES === 0)) {
    throw new UserError(
      `the sound device "${name}" runs with a period of ${period} frames`,
      `Set its period to a multiple of ${BLOCK_FRAMES}.`,
    );
  }
  const inputDevice = capture && { name: capture.ownName, identity: capture.identity };
  return { info, address: { driver, ownName, identity, inputDevice } };
}

/**
 * The device that `--device` names: `none`, `<driver>`, `<driver>:<device>`, or a device of the
 * default driver. Throws a `UserError` that lists the devices if it will not do.
 */
export async function findDevice(show: PluginSearch, needs: DeviceNeeds): Promise<FoundDevice> {
  if (needs.name === NO_DEVICE) {
    const [clock] = await timer.list();
    return found(
      { name: NO_DEVICE },
      { info: { ...clock, driver: NO_DEVICE, ownName: clock.name } },
    );
  }
  const drivers = await findDrivers(discoverPlugins(show));
  const named = needs.name === undefined ? undefined : splitName(drivers, needs.name);
  if (named) {
    const devices = await listDevices(drivers, named.driver, undefined, true);
    const name = named.device ?? (devices.length === 1 ? devices[0].ownName : undefined);
    return found(named.driver, chooseDevices(devices, { ...needs, name }));
  }
  try {
    const { preferred } = drivers;
    if (!preferred) {
      throw new UserError(
        'no default sound driver is installed',
        `Install Periphon again. \`--device ${NO_DEVICE}\` runs without sound.`,
      );
    }
    return found(preferred, chooseDevices(await listDevices(drivers, preferred), needs));
  } catch (error) {
    throw isUserError(error) ? withOtherDrivers(error, drivers) : error;
  }
}
