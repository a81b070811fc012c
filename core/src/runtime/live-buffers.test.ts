import { expect, it } from 'vitest';
import { chooseBuffers } from './live-buffers.js';

const SERVER = { queue: 0, renderAhead: 2 };

it.each([
  [{ latency: 'normal' }, undefined, 4, 3],
  [{ latency: 'low' }, undefined, 2, 2],
  [{ latency: 'safe', deviceQueue: 5 }, undefined, 5, 6],
  [{ latency: 'low' }, SERVER, 1, 1],
  [{ latency: 'normal' }, SERVER, 1, 2],
  [{ latency: 'safest' }, SERVER, 1, 8],
  [{ latency: 'low', deviceQueue: 4, renderAhead: 3 }, SERVER, 1, 6],
] as const)('gives %j on %j a queue of %i, and %i ahead', (show, own, queue, renderAhead) => {
  expect(chooseBuffers(show, own)).toEqual({ frames: 128, queue, renderAhead });
});

it("takes a card's own buffers only if the show sets none", () => {
  const card = { frames: 64, queue: 2, renderAhead: 2 };
  expect(chooseBuffers({ latency: 'normal' }, card)).toEqual(card);
  expect(chooseBuffers({ latency: 'normal', deviceQueue: 6 }, card)).toEqual({
    frames: 128,
    queue: 6,
    renderAhead: 3,
  });
});
