import os from 'node:os';

/**
 * Asks for the calling thread to be favoured. Only Linux keeps a priority for each thread, and only
 * with CAP_SYS_NICE or a nice limit; elsewhere, or without, the thread runs as it did.
 */
export function setThreadPriority(nice: number): void {
  try {
    if (process.platform === 'linux') os.setPriority(0, nice);
  } catch {
    // Not allowed.
  }
}

export const DEVICE_PRIORITY = -19;
export const CHAIN_PRIORITY = -15;
/** For threads that carry messages, so that a build cannot hold them up. */
export const CONTROL_PRIORITY = -5;
