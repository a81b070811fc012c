import fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';
import { bundle, int32, message, oscString } from '../../../../test/support/osc.js';
import { isUserError } from '../../sdk/index.js';
import { decodeOsc, encodeOsc } from './osc.js';

const argsOf = (packet: Buffer) => decodeOsc(packet)[0].args;
const nest = (depth: number): Buffer => (depth ? bundle('now', nest(depth - 1)) : message('/a'));

it('makes a number of every numeric tag', () => {
  const packet = message('/a', 'ifdhhTF', -1, 0.5, -Infinity, -3, 2 ** 40);
  expect(argsOf(packet)).toEqual([-1, 0.5, -Infinity, -3, 2 ** 40, 1, 0]);
});

it('flattens arrays, and leaves out of args what is neither number nor text', () => {
  const packet = message('/a', 's[f[f]]NrS', 'é', 1, 2, int32(-1), 'b');
  expect(argsOf(packet)).toEqual(['é', 1, 2, 'b']);
});

it('takes a message with no tag string', () => {
  expect(decodeOsc(oscString('/AM/Mute'))).toMatchObject([{ address: '/AM/Mute', args: [] }]);
});

it('reads a blob from a packet that lies inside a larger buffer', () => {
  const packet = bundle('now', message('/a', 'b', Buffer.from([0, 0, 0, 2, 7, 8, 0, 0])));
  const [{ tagged }] = decodeOsc(Buffer.concat([Buffer.alloc(5), packet]).subarray(5));
  expect(tagged).toEqual([{ type: 'b', value: new Uint8Array([7, 8]) }]);
});

it("uses a listener's own tags", () => {
  const tags = { P: (bytes: Uint8Array) => ({ value: [bytes[3], bytes[7]], length: 8 }) };
  const [{ tagged }] = decodeOsc(message('/a', 'Pi', Buffer.concat([1, 2].map(int32)), 3), tags);
  expect(tagged.map(({ value }) => value)).toEqual([[1, 2], 3]);
  expect(() => decodeOsc(message('/a', 'P', int32(1)), tags)).toThrow(/ends before/);
});

it('gives each message the time of its bundle, never earlier than the bundle around it', () => {
  const soon = Date.now() + 60_000;
  const inner = [bundle('now', message('/b')), bundle(soon + 250, message('/c'))];
  const packet = bundle('now', message('/a'), bundle(soon, ...inner), bundle(1e12, message('/d')));
  expect(decodeOsc(packet).map(({ address, time }) => [address, time && Math.round(time)])).toEqual(
    [
      ['/a', undefined],
      ['/b', soon],
      ['/c', soon + 250],
      ['/d', undefined],
    ],
  );
});

it('reads time tags after their seconds wrap in 2036', () => {
  const now = Date.UTC(2040, 0);
  vi.setSystemTime(now);
  onTestFinished(() => void vi.useRealTimers());
  expect(decodeOsc(bundle(now + 1000, message('/a')))[0].time).toBe(now + 1000);
  expect(decodeOsc(bundle('now', message('/a')))[0].time).toBeUndefined();
});

it.each([
  ['a missing number', message('/a', 'ff', 1), /ends before/],
  ['a missing string', message('/a', 's'), /ends before/],
  ['a number in the next element', bundle('now', message('/a', 'f'), message('/b')), /ends before/],
  ['a blob beyond the end', message('/a', 'b', int32(99)), /ends before/],
  ['a blob of negative size', message('/a', 'b', int32(-4)), /ends before/],
  ['a wrong element size', Buffer.concat([bundle('now'), int32(64), message('/a')]), /wrong size/],
  ['a negative element size', Buffer.concat([bundle('now'), int32(-4)]), /wrong size/],
  ['an unknown tag', message('/a', 'Z'), /unknown OSC type tag "Z"/],
  ['64 KB of array tags', message('/a', '[]'.repeat(32_000)), /more than 4096/],
  ['deep nesting', nest(9), /more than 8 deep/],
  ['a line break in the address', message('/a\n/b'), /control characters/],
  ['text', Buffer.from('/AM/Mute\n'), /this port takes OSC/],
  ['nothing', Buffer.alloc(0), /ends before/],
])('refuses %s', (_, packet, reason) => expect(() => decodeOsc(packet)).toThrow(reason));

it('refuses a damaged packet only ever with a UserError', () => {
  const blob = Buffer.from([0, 0, 0, 1, 9, 0, 0, 0]);
  const good = bundle('now', message('/a', 'sfbh', 'text', 1, blob, 2), nest(2));
  const damage = fc.array(fc.tuple(fc.nat(good.length - 1), fc.nat(255)), { maxLength: 4 });
  const property = fc.property(damage, fc.nat(8), (changes, lost) => {
    const packet = Buffer.from(good);
    for (const [at, value] of changes) packet[at] = value;
    try {
      return decodeOsc(packet.subarray(0, good.length - lost)).every((m) => m.address[0] === '/');
    } catch (error) {
      return isUserError(error);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 2000 });
});

it('reads back every type that it writes', () => {
  const values = { i: -7, f: 0.25, d: 0.1, h: -(2 ** 40), s: 'é', T: 1, F: 0, N: [], t: [1, 2] };
  const args = Object.entries({ ...values, r: [1, 2, 3, 1], b: new Uint8Array([1, 2, 3]) }).map(
    ([type, value]) => ({ type, value }),
  );
  expect(decodeOsc(encodeOsc('/a', args))[0].tagged).toEqual(args);
  expect(encodeOsc('/a', [{ type: 'P', value: int32(5) }])).toEqual(message('/a', 'P', int32(5)));
});
