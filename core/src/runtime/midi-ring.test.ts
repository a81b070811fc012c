import { expect, it } from 'vitest';
import { LIMITS } from '../sdk/index.js';
import { midiMessage } from './midi-message.js';
import { MidiRing, stampOf } from './midi-ring.js';

it('hands over whole messages in order, across the end of the ring', async () => {
  const reader = new MidiRing();
  const writer = new MidiRing(reader.buffer);
  const long = Uint8Array.from({ length: 5001 }, (_, i) => i * 7);
  for (let round = 0; round < 30; round++) {
    const taking = reader.take(() => 0);
    writer.write(Uint8Array.of(0, 0x90, round, 64), 1, 3);
    writer.write(long, 0, long.length);
    const { messages, dropped } = await taking;
    expect([messages.map(({ bytes }) => String(bytes)), dropped]).toEqual([
      [`144,${round},64`, String(long)],
      0,
    ]);
  }
});

it.each([0, 2 ** 30 - 64, 2 ** 30, 2 ** 37, 2 ** 38 + 640])(
  'keeps the frame of a message in the block at %d',
  async (start) => {
    const ring = new MidiRing();
    const taking = ring.take(() => start + 512);
    ring.write(Uint8Array.of(0xf1, 0), 0, 2, stampOf((start / 64) | 0, 100));
    expect((await taking).messages[0].frame).toBe(start + 100);
  },
);

it('drops and counts what is too long or finds no room', async () => {
  const ring = new MidiRing();
  const taking = ring.take(() => 0);
  const bytes = new Uint8Array(LIMITS.midiBytes + 1);
  ring.write(bytes, 0, bytes.length);
  for (let i = 0; i < 20; i++) ring.write(bytes, 0, LIMITS.midiBytes);
  const { messages, dropped } = await taking;
  expect([messages.length, dropped]).toEqual([15, 6]);
});

it.each([[[]], [[60, 64]], [[0x90, 256, 1]], [[0x90, 0.5, 1]]])('refuses to send %j', (bytes) => {
  expect(() => midiMessage(bytes)).toThrow('is not a MIDI message');
});
