import { expect, it, vi } from 'vitest';
import type { Addon } from './addon.js';
import { openCard } from './card-stream.js';

const OPTIONS = { name: 'rig', outputs: 2, inputs: 1, sampleRate: 48000, frames: 2, queue: 2 };
const buffers = () => ({ input: new Float32Array(2), output: new Float32Array(4) });

/** Each call to `getDevices` takes the next list of names, and the last one stays. */
function fakeAddon(...lists: string[][]) {
  const calls: string[] = [];
  const stream = {
    start: () => void calls.push('start'),
    write: vi.fn(
      async (bytes: Buffer): Promise<string | undefined> =>
        void calls.push(`write ${bytes.readFloatLE()}`),
    ),
    read: vi.fn(async (): Promise<object> => ({ buf: Buffer.from(Float32Array.of(3, 4).buffer) })),
    quit: async () => void calls.push('quit'),
  };
  const getDevices = () =>
    (lists.length > 1 ? lists.shift()! : lists[0]).map((name, id) => ({
      id,
      name,
      maxInputChannels: 2,
      maxOutputChannels: 2,
      defaultSampleRate: 48000,
      hostAPIName: 'ALSA',
    }));
  const create = vi.fn(() => stream);
  return { addon: { getDevices, create } as unknown as Addon, create, stream, calls };
}

it('primes the queue with silence before it starts', async () => {
  const { addon, calls } = fakeAddon(['rig']);
  const { input, output } = buffers();
  const device = await openCard(addon, OPTIONS, { input, output });
  output.fill(1);
  await device.exchange();
  expect(calls).toEqual(['write 0', 'write 0', 'start', 'write 1']);
  expect([...input]).toEqual([3, 4]);
});

it('counts a glitch on either side, and does not repeat stale input', async () => {
  const { addon, stream } = fakeAddon(['rig']);
  const { input, output } = buffers();
  const device = await openCard(addon, OPTIONS, { input, output });
  await device.exchange();
  stream.write.mockResolvedValueOnce('output underflow');
  await device.exchange();
  stream.read.mockResolvedValueOnce({ err: 'input overflow' });
  await device.exchange();
  expect([device.underruns, ...input]).toEqual([2, 0, 0]);
});

it('does not open a device whose name merely contains the one asked for', async () => {
  const { addon, create } = fakeAddon(['rig 2']);
  await expect(openCard(addon, OPTIONS, buffers())).rejects.toThrow(
    'there is no sound device "rig"',
  );
  expect(create).not.toHaveBeenCalled();
});

it('does not open a device that has come back with too few channels', async () => {
  const { addon, create } = fakeAddon(['rig']);
  const opening = openCard(addon, { ...OPTIONS, outputs: 8 }, buffers());
  await expect(opening).rejects.toThrow('it now has 2 out and 2 in');
  expect(create).not.toHaveBeenCalled();
});

it('never starts the device that took the place of one unplugged while opening', async () => {
  const { addon, calls } = fakeAddon(['rig', 'laptop'], ['laptop']);
  await expect(openCard(addon, OPTIONS, buffers())).rejects.toThrow('the devices changed');
  expect(calls).toEqual(['quit']);
});
