// The child process behind `listDevices`. It asks one driver, and sends one answer.
import { isUserError, toProblem, type DeviceInfo, type Problem } from '../../sdk/index.js';
import { loadDriver, type DriverRef } from './drivers.js';

export type ListAnswer =
  { readonly devices: readonly DeviceInfo[] } | { readonly problem: Problem };

function isDevice(device?: Partial<DeviceInfo>): boolean {
  const figures = [device?.outputs, device?.inputs, device?.sampleRate];
  return typeof device?.name === 'string' && figures.every(Number.isFinite);
}

async function answer(driver: DriverRef): Promise<ListAnswer> {
  try {
    const devices = await (await loadDriver(driver)).list(driver.named);
    if (Array.isArray(devices) && devices.every(isDevice)) return { devices };
    throw new Error('`list` must give [{ name, outputs, inputs, sampleRate }]');
  } catch (error) {
    const problem = toProblem(error);
    if (isUserError(error)) return { problem };
    return {
      problem: {
        message: `the driver ${driver.name} failed to list its devices: ${problem.message}`,
      },
    };
  }
}

// The listener also keeps a `list` that never settles waiting for the host's limit.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
process.send?.(await answer(JSON.parse(process.argv[2]) as DriverRef));
