import { isUserError, toProblem, UserError } from '../../sdk/index.js';
import type { DeviceBuffers, DeviceName, DeviceOptions, DeviceStream } from '../../sdk/index.js';
import { loadDriver, type DriverRef } from './drivers.js';

/** Where the engine finds a device. Plain data. */
export interface DeviceAddress {
  readonly driver: DriverRef;
  /** As its driver calls it. */
  readonly ownName: string;
  readonly identity?: string;
  readonly inputDevice?: DeviceName;
}

export interface OpenDevice extends DeviceBuffers {
  readonly stream: DeviceStream;
  /** The input device could not be opened, so `input` stays silent. */
  readonly lacksInput?: boolean;
}

/**
 * Opens a device, or throws a `UserError`. Call it in a process of its own, and end that with
 * SIGKILL: a driver may print past Node's streams, and `process.exit` can hang on a lost device.
 */
export async function openDevice(
  { driver, ownName, identity, inputDevice }: DeviceAddress,
  options: DeviceOptions,
  midi?: DeviceBuffers['midi'],
): Promise<OpenDevice> {
  const { inputs, outputs, sampleRate, frames, queue } = options;
  const input = new Float32Array(inputs * frames);
  const output = new Float32Array(outputs * frames);
  try {
    const stream = await (
      await loadDriver(driver)
    ).open(
      { name: ownName, identity, inputDevice, inputs, outputs, sampleRate, frames, queue },
      { input, output, midi },
    );
    if (typeof stream?.exchange !== 'function' || !(stream.latency >= 0 && stream.underruns >= 0)) {
      throw new Error('`open` must give { exchange(), underruns, latency }');
    }
    return { stream, input, output };
  } catch (error) {
    if (isUserError(error)) throw error;
    throw new UserError(
      `the driver ${driver.name} failed to open "${ownName}": ${toProblem(error).message}`,
      'Check the device, or mend the plugin.',
    );
  }
}

/** For a show that is under way, whose outputs must not wait for a separate input device. */
export async function reopenDevice(
  address: DeviceAddress,
  options: DeviceOptions,
  midi?: DeviceBuffers['midi'],
): Promise<OpenDevice> {
  try {
    return await openDevice(address, options, midi);
  } catch (error) {
    if (!address.inputDevice) throw error;
    const outputs = { ...address, inputDevice: undefined };
    const opened = await openDevice(outputs, { ...options, inputs: 0 }, midi);
    const input = new Float32Array(options.inputs * options.frames);
    return { ...opened, input, lacksInput: true };
  }
}
