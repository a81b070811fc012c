import fs from 'node:fs';
import { createRequire } from 'node:module';
import type Koffi from 'koffi';

// What PortAudio does not tell of an ALSA device.

const PLAYBACK = 0;
const NONBLOCK = 0x1;
const NO_AUTO_CHANNELS = 0x20000;

/** The channel counts that a device takes while ALSA is forbidden to convert between counts. */
export function unconvertedOutputs(name: string): { min: number; max: number } | undefined {
  try {
    const koffi = createRequire(import.meta.url)('koffi') as typeof Koffi;
    const alsa = koffi.load('libasound.so.2');
    const call = (signature: string, ...args: unknown[]): number =>
      alsa.func(signature)(...args) as number;
    const pcm = [null];
    const open = 'int snd_pcm_open(_Out_ void **, const char *, int, int)';
    if (call(open, pcm, name, PLAYBACK, NONBLOCK | NO_AUTO_CHANNELS) < 0) return undefined;
    const params = Buffer.alloc(Number(call('size_t snd_pcm_hw_params_sizeof()')));
    const [min, max] = [[0], [0]];
    call('int snd_pcm_hw_params_any(void *, void *)', pcm[0], params);
    call('int snd_pcm_hw_params_get_channels_min(void *, _Out_ unsigned int *)', params, min);
    call('int snd_pcm_hw_params_get_channels_max(void *, _Out_ unsigned int *)', params, max);
    call('int snd_pcm_close(void *)', pcm[0]);
    return max[0] > 0 ? { min: min[0], max: max[0] } : undefined;
  } catch {
    return undefined;
  }
}

/** Where the card of that number is plugged in, without the number, which a replug changes. */
export function socketOf(card: string): string | undefined {
  try {
    return fs.realpathSync(`/sys/class/sound/card${card}/device`);
  } catch {
    return undefined;
  }
}
