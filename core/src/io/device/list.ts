import { fork } from 'node:child_process';
import { builtFile } from '../../kernel/host-package.js';
import { UserError, type DeviceInfo, type Milliseconds } from '../../sdk/index.js';
import type { ListedDevice } from './device-info.js';
import { fullName, type DriverRef, type InstalledDrivers } from './drivers.js';
import type { ListAnswer } from './list-process.js';
import type { DeviceAddress } from './open.js';

const LIMIT: Milliseconds = 20_000;
const FIX = 'Check the sound driver or server, then try again.';

/** A child process asks, since a sound system may print pages as it probes, hang or abort. */
function ask(driver: DriverRef, limit: Milliseconds): Promise<readonly DeviceInfo[]> {
  const child = fork(builtFile('io/device/list-process.js'), [JSON.stringify(driver)], {
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    execArgv: [],
    timeout: limit,
    killSignal: 'SIGKILL',
  });
  let answer: ListAnswer | undefined;
  child.once('message', (message: ListAnswer) => {
    answer = message;
    child.kill('SIGKILL');
  });
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.once('close', (code, signal) => {
      if (answer && 'devices' in answer) return resolve(answer.devices);
      if (answer)
        return reject(
          new UserError(answer.problem.message, answer.problem.fix ?? FIX, answer.problem.origin),
        );
      const cause = child.killed
        ? `gave no answer in ${limit / 1000} s`
        : `crashed (${signal ?? code})`;
      reject(
        new UserError(`cannot list the sound devices: the driver ${driver.name} ${cause}`, FIX),
      );
    });
  });
}

/** One driver's devices; none where there is no card. */
export async function listDevices(
  drivers: InstalledDrivers,
  driver: DriverRef,
  limit = LIMIT,
  named = false,
): Promise<ListedDevice[]> {
  return (await ask({ ...driver, named }, limit)).map((device) => ({
    ...device,
    name: fullName(drivers, driver, device.name),
    hostApi: device.hostApi ?? driver.name,
    isDefault: device.isDefault === true,
    driver: driver.name,
    ownName: device.name,
  }));
}

/** Whether the driver now has the separate input device, with so many inputs. */
export async function listsInput(
  { driver, inputDevice }: DeviceAddress,
  inputs: number,
): Promise<boolean> {
  return (await ask({ ...driver, named: true }, LIMIT)).some(
    (one) =>
      one.inputs >= inputs &&
      (one.name === inputDevice?.name ||
        (one.identity !== undefined && one.identity === inputDevice?.identity)),
  );
}
