import { expect, it, vi } from 'vitest';
import type { Addon, AddonDevice } from './addon.js';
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
    read: vi.fn(async (): Promise<object> => ({
      buf: Buffer.from(Float32Array.of(3, 9, 4, 9).buffer),
    })),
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

/** Cards that keep what they are opened with and given. Each captures 1, 2, 3... on its channels. */
function fakeCards(cards: Partial<AddonDevice>[], refuses?: (width: number) => string) {
  const opened: Parameters<Addon['create']>[0][] = [];
  const written: number[][] = [];
  const reads: (() => void)[] = [];
  const devices = cards.map((card, id) => ({
    ...{ id, name: 'rig', hostAPIName: 'ALSA', defaultSampleRate: 48000 },
    ...{ maxInputChannels: 8, maxOutputChannels: 8, ...card },
  }));
  const create: Addon['create'] = (options) => {
    const refusal = refuses?.(options.outOptions?.channelCount ?? 0);
    if (refusal) throw new Error(refusal);
    opened.push(options);
    const width = options.inOptions?.channelCount ?? 0;
    return {
      start: () => undefined,
      quit: async () => undefined,
      write: async (bytes) => void written.push([...new Float32Array(bytes.buffer)]),
      async read(bytes) {
        if (!options.outOptions) await new Promise<void>((resolve) => reads.push(resolve));
        const samples = new Float32Array(bytes / 4).map((_, i) => (i % width) + 1);
        return { buf: Buffer.from(samples.buffer) };
      },
    };
  };
  const addon = { getDevices: () => devices, create } as unknown as Addon;
  return { addon, opened, written, capture: () => reads.shift()?.() };
}

it.each([
  ['ALSA', 1, [1, 0, 2, 0]],
  ['ALSA', 3, [1, 2, 3, 0, 4, 5, 6, 0]],
  ['Windows WASAPI', 2, [1, 2, 0, 0, 0, 0, 0, 0, 3, 4, 0, 0, 0, 0, 0, 0]],
])('on %s, feeds silence to the channels beyond %i', async (hostAPIName, outputs, heard) => {
  const { addon, written } = fakeCards([{ hostAPIName }]);
  const input = new Float32Array(6);
  const output = new Float32Array(2 * outputs).map((_, i) => i + 1);
  await (await openCard(addon, { ...OPTIONS, outputs, inputs: 3 }, { input, output })).exchange();
  expect(written.at(-1)).toEqual(heard);
  expect([...input]).toEqual([1, 2, 3, 1, 2, 3]);
});

it('opens the whole of a card that takes no fewer channels', async () => {
  const { addon, opened } = fakeCards([{}], (width) => (width === 8 ? '' : 'Invalid channels'));
  await openCard(addon, OPTIONS, buffers());
  expect(opened[0].outOptions?.channelCount).toBe(8);
});

it.each([
  ['Invalid number of channels', 'channel count'],
  ['Invalid sample rate', 'Its own rate is 44100 Hz'],
  ['Device unavailable', 'no other program'],
])('advises on "%s"', async (refusal, advice) => {
  const { addon } = fakeCards([{ defaultSampleRate: 44100 }], () => refusal);
  await expect(openCard(addon, OPTIONS, buffers())).rejects.toMatchObject({
    fix: expect.stringContaining(advice),
  });
});

it('takes inputs from a second card, and plays on while that is silent', async () => {
  const { addon, opened, capture } = fakeCards([{ maxInputChannels: 0 }, { name: 'mic' }]);
  const { input, output } = buffers();
  const options = { ...OPTIONS, sampleRate: 200, inputDevice: { name: 'mic' } };
  const device = await openCard(addon, options, { input, output });
  const ids = opened.map((one) => [one.outOptions?.deviceId, one.inOptions?.deviceId]);
  expect(ids).toEqual([
    [undefined, 1],
    [0, undefined],
  ]);
  const play = async (each = () => {}) => {
    for (let i = 0; i < 110; i++, each()) await device.exchange();
  };
  await play(capture);
  expect([device.underruns, ...input]).toEqual([0, expect.closeTo(1, 5), expect.closeTo(1, 5)]);
  // The queue and a buffer, and half the resampler's taps.
  expect(device).toMatchObject({ inputLost: false, inputLatency: 3 * 2 + 16 });
  await play();
  expect([device.inputLost, ...input]).toEqual([true, 0, 0]);
  await play(capture);
  expect([device.inputLost, input[0]]).toEqual([false, expect.closeTo(1, 5)]);
});
