import { expect, it } from 'vitest';
import type { Message } from '../sdk/index.js';
import { TimedMessages } from './timed-messages.js';

const RATE = 48000;
const large = { address: '/a', args: ['x'.repeat(60_000)], sender: { name: 'desk' } };

function setUp() {
  const [due, delivered] = [[] as (() => void)[], [] as Message[]];
  const at = (_: number, action: () => void) => (due.push(action), () => undefined);
  const timed = new TimedMessages({ now: 0, sampleRate: RATE, at }, (one) => delivered.push(one));
  const fill = (frame: number) => () => {
    for (let i = 0; i < 200; i++) timed.hold(large, frame);
  };
  return { timed, due, delivered, fill };
}

it('bounds what it holds by size, and has room again once messages fall due', () => {
  const { timed, due, delivered, fill } = setUp();
  expect(fill(RATE)).toThrow('too many messages');
  due[0]();
  expect(delivered).toEqual([large]);
  expect(() => timed.hold(large, RATE)).not.toThrow();
});

it('keeps room for the next seconds when a sender has filled the far future', () => {
  const { timed, fill } = setUp();
  expect(fill(3600 * RATE)).toThrow('too many messages');
  expect(() => timed.hold(large, RATE)).not.toThrow();
});

it('refuses a time tag that is days away', () => {
  expect(() => setUp().timed.hold(large, 2 * 86_400 * RATE)).toThrow('more than a day away');
});
