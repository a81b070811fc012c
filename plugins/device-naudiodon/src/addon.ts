import { createRequire } from 'node:module';
import path from 'node:path';
import { toProblem } from 'periphon/sdk';
import { explainFailure, type LoadFailure } from './install-advice.js';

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
  getHostAPIs(): { defaultHostAPI: number; HostAPIs: { name: string; defaultOutput: number }[] };
  create(options: { outOptions?: AddonOptions; inOptions?: AddonOptions }): AddonStream;
}

/** naudiodon2 has the same interface, and adds Apple Silicon. */
const PACKAGES = ['naudiodon2', 'naudiodon'];
const PORTAUDIO = 'libportaudio.so.2';

export interface Modules {
  (id: string): unknown;
  resolve(id: string): string;
}

/** koffi unloads a library that nothing refers to. */
const preloaded: unknown[] = [];

/**
 * On Linux the addon seeks PortAudio at the absolute path where it was built, which a moved or
 * copied install no longer has. The loader takes a library that is already loaded in its place.
 */
function requireAddon(require: Modules, id: string): Addon {
  try {
    return require(id) as Addon;
  } catch (error) {
    if (!toProblem(error).message.includes(PORTAUDIO)) throw error;
    const koffi = require('koffi') as { load(file: string): unknown };
    preloaded.push(koffi.load(path.join(path.dirname(require.resolve(id)), PORTAUDIO)));
    return require(id) as Addon;
  }
}

function folderOf(require: Modules, name: string): string | undefined {
  try {
    return path.dirname(require.resolve(`${name}/package.json`));
  } catch {
    return undefined;
  }
}

/** The addon keeps a static reference, so only one thread of a process may load it. */
export function loadAddon(require: Modules = createRequire(import.meta.url)): Addon {
  let failure: LoadFailure | undefined;
  for (const name of PACKAGES) {
    const folder = folderOf(require, name);
    if (folder === undefined) continue;
    try {
      return requireAddon(require, `${name}/build/Release/naudiodon.node`);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      failure = { folder, cause: code === 'MODULE_NOT_FOUND' ? undefined : message.split('\n')[0] };
    }
  }
  throw explainFailure(failure);
}
