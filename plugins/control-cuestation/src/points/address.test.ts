import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatAddress, parseAddress } from './address.js';
import { fill, KINDS } from './kinds.js';

const tidy = (text: string) => formatAddress(parseAddress(text));

describe('the address language', () => {
  it.each([
    ['input 1-8 level ', 'Input 1-8 Level'],
    ['BUS 1,4,9 INVERT', 'Bus 1,4,9 Invert'],
    ['Bus 1 - 3  Output 5, 7, 15–20 Level', 'Bus 1-3 Output 5,7,15-20 Level'],
    [
      'Input 1-4 Mute;output 8-1 level ; System Level;',
      'Input 1-4 Mute; Output 8-1 Level; System Level',
    ],
    [
      'project Fx bus rain,"big; wave",2 position x',
      'Project /Fx Bus rain,"big; wave",2 Position X',
    ],
    ['Bus level Level', 'Bus level Level'],
    ['Output 2 Isolate 0', 'Output 2 Isolate'],
    ['Input 1 EQ Enable; Input 1 EQ 2 Q', 'Input 1 EQ Enable; Input 1 EQ 2 Q'],
    ['panner parameter level', 'Panner Parameter level'],
  ])('reads %s', (text, expected) => expect(tidy(text)).toBe(expected));

  it('tells every kind of point from every other', () => {
    for (const kind of KINDS) {
      expect(parseAddress(fill(kind.template, [3, 2]))[0].kind).toBe(kind);
    }
  });

  it.each([
    ['', /address is missing/],
    ['Input 1', /stops short/],
    ['Input 0 Level', /index of 0/],
    ['Input 1.5 Level', /"1.5" where an index belongs/],
    ['Input 1,', /nothing where an index belongs/],
    ['Input 1 Level Input 2 Level', /"Input" does not fit/],
    ['Input 1 Phantom Enable', /"Phantom" does not fit/],
    ['Project /P Output 1 Level', /belongs to the system/],
  ])('refuses "%s"', (text, message) => expect(() => parseAddress(text)).toThrow(message));

  it('suggests the word that was meant', () => {
    expect(() => parseAddress('Input 1 Levle')).toThrow(
      expect.objectContaining({ fix: expect.stringContaining('Did you mean "Level"?') }),
    );
  });

  it('either reads what it would write again, or refuses cleanly', () => {
    const word = fc.constantFrom(...'Bus Output Project Level 1 2-3 , ; " # x /P 0 -'.split(' '));
    const property = fc.property(fc.array(word, { maxLength: 7 }), (words) => {
      let text;
      try {
        text = tidy(words.join(' '));
      } catch (error) {
        expect(error).toHaveProperty('name', 'UserError');
        return;
      }
      expect(tidy(text)).toBe(text);
    });
    fc.assert(property, { seed: 5, numRuns: 2000 });
  });
});
