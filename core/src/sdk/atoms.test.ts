import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { expectNumber, formatAtoms, parseAtoms } from './atoms.js';

describe('atoms', () => {
  it('are numbers where they can be, unless they are quoted', () => {
    expect(parseAtoms('aed\t90. -.5 1e3 -inf 0x10 "7" "a b"')).toEqual([
      'aed',
      90,
      -0.5,
      1000,
      -Infinity,
      '0x10',
      '7',
      'a b',
    ]);
  });

  it('survive being written and read', () => {
    const atom = fc.oneof(
      fc.string({ unit: 'binary-ascii' }),
      fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0),
    );
    fc.assert(
      fc.property(
        fc.array(atom),
        (atoms) => void expect(parseAtoms(formatAtoms(atoms))).toEqual(atoms),
      ),
      { seed: 6 },
    );
  });

  it('are refused as numbers with the cause', () => {
    expect(() => expectNumber('0,5', 'the width')).toThrow('decimal comma');
    expect(() => expectNumber(NaN, 'the width')).toThrow('the width cannot be NaN');
    expect(() => expectNumber(-Infinity, 'the width')).toThrow('cannot be');
    expect(expectNumber(-Infinity, 'the level', { min: -Infinity })).toBe(-Infinity);
  });
});
