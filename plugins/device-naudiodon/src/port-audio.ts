import { createRequire } from 'node:module';
import type Koffi from 'koffi';
import type { Seconds } from 'periphon/sdk';

const LIBRARIES: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'libportaudio.dylib',
  linux: 'libportaudio.so.2',
  win32: 'portaudio_x64.dll',
};

/**
 * The latency that the addon asks of PortAudio for a device, or 0 if that cannot be found.
 * The addon's own list cuts it to whole seconds. Call it while a stream is open.
 */
export function portAudioLatency(deviceId: number, way: 'Input' | 'Output'): Seconds {
  try {
    const koffi = createRequire(import.meta.url)('koffi') as typeof Koffi;
    // The addon has loaded it, so its bare name finds that copy.
    const library = koffi.load(LIBRARIES[process.platform] ?? 'portaudio');
    const info: unknown = library.func('void *Pa_GetDeviceInfo(int)')(deviceId);
    const start = koffi.struct({
      version: 'int',
      name: 'void *',
      hostApi: 'int',
      inputs: 'int',
      outputs: 'int',
      lowInputLatency: 'double',
      lowOutputLatency: 'double',
    });
    return info
      ? (koffi.decode(info, koffi.offsetof(start, `low${way}Latency`), 'double') as number)
      : 0;
  } catch {
    return 0;
  }
}
