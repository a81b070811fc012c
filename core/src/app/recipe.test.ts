import { expect, it } from 'vitest';
import { compact, renumbered, sentMessage } from './recipe.js';

it('keeps only the newest 8 MB of messages for replay', () => {
  const messages = Array.from({ length: 20 }, (_, i) => sentMessage([i, 'x'.repeat(500_000)], 1));
  expect(compact(messages)).toEqual(messages.slice(-8));
});

it('gives saved messages ids that no new message will have', () => {
  const saved = { ...sentMessage(['old']), id: sentMessage([]).id + 1 };
  const [{ id }] = renumbered({ messages: { panner: [saved] } }).messages.panner!;
  expect(sentMessage(['new']).id).toBeGreaterThan(id);
});
