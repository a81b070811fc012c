import { setImmediate as turn } from 'node:timers/promises';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Inbox, Lane } from './inbox.js';

let time = 0;
let done: string[] = [];

beforeEach(() => {
  done = [];
  vi.spyOn(performance, 'now').mockImplementation(() => time);
});
afterEach(() => void vi.restoreAllMocks());

/** Each message takes an eighth of a millisecond. */
function* job(name: string, messages = 1, inBundle = false) {
  for (let i = 0; i < messages; i++) {
    if (i > 0) yield inBundle;
    time += 0.125;
    done.push(name);
  }
}

async function drain(count: number) {
  while (done.length < count) await turn();
}

it('keeps the order of arrival across clients', async () => {
  const [inbox, a, b] = [new Inbox(), new Lane(), new Lane()];
  inbox.add(a, job('a1', 30));
  inbox.add(b, job('b1'));
  inbox.add(a, job('a2'));
  await drain(32);
  expect(done.slice(29)).toEqual(['a1', 'b1', 'a2']);
});

it("lets others past a long burst, but not its sender's later messages", async () => {
  const inbox = new Inbox();
  const flooder = new Lane();
  inbox.add(flooder, job('flood', 1000));
  inbox.add(new Lane(), job('other'));
  inbox.add(flooder, job('later'));
  await drain(1002);
  expect(done.indexOf('other')).toBeLessThan(50);
  expect(done.at(-1)).toBe('later');
});

it("lets others past a sender's thousand packets, which keep their own order", async () => {
  const [inbox, flooder] = [new Inbox(), new Lane()];
  const sent = Array.from({ length: 1000 }, (_, i) => `${i}`);
  for (const name of sent) inbox.add(flooder, job(name));
  inbox.add(new Lane(), job('other'));
  await drain(1001);
  expect(done).toEqual([...sent.slice(0, 32), 'other', ...sent.slice(32)]);
});

it.each([
  ['a millisecond of separate messages', 100, false, 9],
  ['a whole bundle', 100, true, 100],
  ['only 20 ms of a costly bundle', 1000, true, 161],
])('handles %s in one turn', async (_, messages, inBundle, handled) => {
  const inbox = new Inbox();
  inbox.add(new Lane(), job('a', messages, inBundle));
  await turn();
  expect(done).toHaveLength(handled);
  inbox.close();
});

it("puts a line that a close has ended ahead of the same turn's arrivals", async () => {
  const inbox = new Inbox();
  inbox.add(new Lane(), job('next connection'));
  inbox.add(new Lane(), job('closed'), true);
  await drain(2);
  expect(done).toEqual(['closed', 'next connection']);
});
