import { loadAddon } from './addon.js';
import { openCard } from './card-stream.js';
import { NO_DEVICE } from './device-info.js';
import type { DeviceOptions, DeviceStream } from './stream.js';
import { TimerStream } from './timer-stream.js';

export { chooseDevice, formatDevices, NO_DEVICE } from './device-info.js';
export type { DeviceInfo, DeviceNeeds } from './device-info.js';
export { listDevices } from './list.js';
export type { DeviceOptions, DeviceStream };

/**
 * Opens the device of exactly that name, or throws a `UserError`. Call it in a process of its own:
 *
 * - It works in a worker thread, provided that no other thread of the process opens a device.
 * - PortAudio prints to the process's stdout and stderr, past Node's streams.
 * - A write, and in duplex a read, each hold a thread of libuv's pool. Raise UV_THREADPOOL_SIZE
 *   so that they never queue behind the disk.
 * - End the process with SIGKILL. `process.exit` and `Worker.terminate` hang on a lost device.
 */
export async function openDevice(options: DeviceOptions): Promise<DeviceStream> {
  return options.name === NO_DEVICE ? new TimerStream(options) : openCard(loadAddon(), options);
}
