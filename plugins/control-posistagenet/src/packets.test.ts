import { Encoder, Tracker } from '@jwetzell/posistagenet';
import fc from 'fast-check';
import { isUserError } from 'periphon/sdk';
import { expect, it } from 'vitest';
import { decodePacket } from './packets.js';

const bytes = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const HEADER = '00000c00 0100000000000000 02030101';
const TRACKERS = '01001480 01001080 00000c00 0000803f 00000040 00004040';
const PACKET = bytes(`55672880 ${HEADER} ${TRACKERS}`);
const POSITION = [{ address: '/psn/position', args: [1, 1, 2, 3] }];

it('reads a position, and steps over a chunk that it does not know', () => {
  expect(decodePacket(PACKET)).toEqual(POSITION);
  expect(decodePacket(bytes(`55672e80 ${HEADER} 09000200 ffff ${TRACKERS}`))).toEqual(POSITION);
});

it('gives no position for a tracker whose validity is 0', () => {
  const tracker = '01001c80 01001880 00000c00 0000803f 00000040 00004040 03000400';
  expect(decodePacket(bytes(`55673080 ${HEADER} ${tracker} 00000000`))).toEqual([]);
  expect(decodePacket(bytes(`55673080 ${HEADER} ${tracker} 0000803f`))).toEqual(POSITION);
});

it("reads another encoder's names and positions", () => {
  const trackers = Array.from({ length: 80 }, (_, id) => {
    const tracker = new Tracker(id, `Rôle ${id}`);
    tracker.setPos(id, 1.5, -2);
    tracker.setSpeed(9, 9, 9);
    tracker.setStatus(0.5);
    return tracker;
  });
  const encoder = new Encoder('rig');
  const argsOf = (packets: Uint8Array[]) => packets.flatMap(decodePacket).map(({ args }) => args);
  expect(argsOf(encoder.getInfoPackets(1n, trackers))).toEqual(
    trackers.map(({ id, name }) => [id, name]),
  );
  expect(argsOf(encoder.getDataPackets(1n, trackers))).toEqual(
    trackers.map(({ id }) => [id, id, 1.5, -2]),
  );
});

it('refuses every packet that is cut short, and another version', () => {
  for (let length = 0; length < PACKET.length; length++)
    expect(() => decodePacket(PACKET.subarray(0, length))).toThrow(/cut short|not a packet/);
  expect(() => decodePacket(Buffer.from(PACKET).fill(3, 16, 17))).toThrow('only 2 is read');
});

it('reads or refuses a damaged packet, and fails in no other way', () => {
  const damage = fc.array(fc.tuple(fc.nat(PACKET.length - 1), fc.nat(255)), { maxLength: 4 });
  const property = fc.property(damage, (changes) => {
    const packet = Buffer.from(PACKET);
    for (const [at, byte] of changes) packet[at] = byte;
    try {
      return decodePacket(packet).length <= 1;
    } catch (error) {
      return isUserError(error);
    }
  });
  fc.assert(property, { seed: 16, numRuns: 1000 });
});
