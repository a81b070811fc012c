import { describe, expect, it } from 'vitest';
import { atOnce, read } from '../../../../test/support/books.js';
import { OrderMessages } from '../orders/messages.js';
import { findLoops } from './verify.js';

function loopsIn(first: string, second = '', list = '') {
  const { book, errors } = read(
    `cues: [{ id: 1, steps: [${first}] }, { id: 2.5, steps: [${second}] }]\nlists: [${list}]`,
  );
  expect(errors).toEqual([]);
  const orders = new OrderMessages();
  return atOnce(findLoops(book, (step) => orders.ofStep(step))).map(({ message }) => message);
}

describe('recall loops', () => {
  it.each([
    ['send: /do recall cue 2.5', '{ send: /cue/1/start, wait: 1 }', '', '1 > cue 2.5 > cue 1'],
    ['do: top, { send: /cue/go, wait: 1 }', '', '', '1 > cue 1'],
    [
      '',
      'do: moveby -2, do: go',
      '{ id: 1, cues: [{ cue: 1, follow: 3 }, 2.5] }',
      '1 > cue 2.5 > cue 1',
    ],
    [
      '',
      'do: go',
      '{ id: 1, loop: true, cues: [{ cue: 1, follow: end }, 2.5] }',
      '1 > cue 2.5 > cue 1',
    ],
  ])('are found in %s and %s', (first, second, list, loop) => {
    expect(loopsIn(first, second, list)).toEqual([`recall loop: cue ${loop}`]);
  });

  it.each([
    ['send: /cue/1/start 0', '', ''],
    ['do: go', 'do: top', ''],
    ['do: top 2, do: go 2', '', ''],
    ['play: a', 'do: go', '{ id: 1, loop: true, cues: [{ cue: 1, follow: sound }, 2.5] }'],
  ])('are not found in %s and %s', (first, second, list) => {
    expect(loopsIn(first, second, list)).toEqual([]);
  });
});
