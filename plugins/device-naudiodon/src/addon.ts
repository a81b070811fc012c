import { createRequire } from 'node:module';
import { UserError } from 'periphon/sdk';

// naudiodon's native addon, without the package's entry point. That installs a segfault handler,
// which turns a WebAssembly trap into a dead process, and its streams end at the first underrun.

export interface AddonDevice {
  readonly id: number;
  readonly name: string;
  readonly maxInputChannels: number;
  readonly maxOutputChannels: number;
  readonly defaultSampleRate: number;
  readonly hostAPIName: string;
}

export interface AddonOptions {
  readonly deviceId: number;
  readonly channelCount: number;
  /** 1 is float32. */
  readonly sampleFormat: 1;
  readonly sampleRate: number;
  readonly framesPerBuffer: number;
  /** In buffers. */
  readonly maxQueue: number;
  /** On the addon this closes nothing: it hands an underrun to the caller instead of printing it. */
  readonly closeOnError: true;
}

export interface AddonStream {
  start(): void;
  /** Copies at once, and resolves when the copy is queued: to PortAudio's status after a glitch. */
  write(bytes: Buffer): Promise<string | undefined>;
  /** After a glitch it gives the status in place of the samples. */
  read(bytes: number): Promise<{ readonly buf?: Buffer; readonly err?: string }>;
  quit(how: 'ABORT'): Promise<void>;
}

export interface Addon {
  getDevices(): AddonDevice[];
  getHostAPIs(): { defaultHostAPI: number; HostAPIs: { defaultOutput: number }[] };
  create(options: { outOptions: AddonOptions; inOptions?: AddonOptions }): AddonStream;
}

/** naudiodon2 has the same interface, and adds Apple Silicon. */
const PACKAGES = ['naudiodon2', 'naudiodon'];

/** The addon keeps a static reference, so only one thread of a process may load it. */
export function loadAddon(
  require: (id: string) => unknown = createRequire(import.meta.url),
): Addon {
  let cause = 'it is not installed, or was not built';
  for (const name of PACKAGES) {
    try {
      return require(`${name}/build/Release/naudiodon.node`) as Addon;
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code !== 'MODULE_NOT_FOUND') cause = message.split('\n')[0];
    }
  }
  throw new UserError(
    `sound devices need naudiodon: ${cause}`,
    'Install a C++ compiler and Python, then install Periphon again; on Apple Silicon, add naudiodon2 beside it.\n' +
      '`periphon render` and `periphon run --device none` work without it.',
  );
}
