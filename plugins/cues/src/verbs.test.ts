import { parseAtoms } from 'periphon/sdk';
import { describe, expect, it } from 'vitest';
import { parseOrder } from './verbs.js';

const parse = (line: string) => parseOrder(parseAtoms(line));

describe('the verbs', () => {
  it.each([
    ['GO', { verb: 'go', players: 1 }],
    ['stop all', { verb: 'stop', players: 'all' }],
    ['prev 3', { verb: 'moveby', count: -1, players: 3 }],
    ['moveby -2', { verb: 'moveby', count: -2, players: 1 }],
    ['recall subcue "Big storm" 2', { kind: 'subcue', item: 'Big storm', player: 2 }],
    ['fades pause', { action: 'pause', players: 'all' }],
    ['create cue -1 Act 2', { verb: 'create', id: undefined, name: 'Act 2' }],
    ['create logentry -1 interval', { verb: 'log', text: 'interval' }],
    ['set Input 1 Level=-6', { values: [-6], wait: 0, fade: 0 }],
    ['set "Bus 1 Position" = 5 -5 wait 1 fade 2', { values: [5, -5], wait: 1, fade: 2 }],
    ['set Input 1 Label = "a = b"', { values: ['a = b'] }],
  ])('read %s', (line, order) => expect(parse(line)).toMatchObject(order));

  it.each([
    ['og', /"og" is not understood/],
    ['go 0', /player cannot be 0/],
    ['go 1 2', /one word too many/],
    ['moveby', /count is missing/],
    ['recall 3', /"3" is not understood/],
    ['delete cue', /ID or name is missing/],
    ['set Input 1 Level -6', /"=" is missing/],
    ['set Input 1 Level =', /value is missing/],
    ['set Input 1 Level = 0 fade -1', /fade cannot be -1/],
  ])('refuse %s', (line, message) => expect(() => parse(line)).toThrow(message));
});
