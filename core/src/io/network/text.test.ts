import fc from 'fast-check';
import { expect, it } from 'vitest';
import { message } from '../../../../test/support/osc.js';
import { isUserError } from '../../sdk/index.js';
import { tagAtom } from './decoded.js';
import { datagramLines, decodeLine, encodeLine } from './text.js';

const atomsOf = (line: string) =>
  decodeLine(Buffer.from(line)).flatMap(({ address, args }) => [address, ...args]);

it.each([
  ['/AM/Volume -6', ['/AM/Volume', -6]],
  ['  /AM/Volume\t-6.5  ', ['/AM/Volume', -6.5]],
  ['/AM/Volume -6;', ['/AM/Volume', -6]],
  ['/AM/Mute ;\n', ['/AM/Mute']],
  ['/AM/Mute\0\0', ['/AM/Mute']],
  ['\uFEFF/AM/Mute', ['/AM/Mute']],
  ['/AM/Volume -inf', ['/AM/Volume', -Infinity]],
  ['/AM/Project/Volume /P -Infinity', ['/AM/Project/Volume', '/P', -Infinity]],
  ['/a "two words;" "7" 90. é', ['/a', 'two words;', '7', 90, 'é']],
  [' ; ', []],
])('reads %j', (line, atoms) => expect(atomsOf(line)).toEqual(atoms));

it.each([
  ['AM/Mute', /starts with "\/"/],
  ['12 13', /starts with "\/"/],
  ['"/a\\nb"', /control characters/],
  [`/${'a'.repeat(600)}`, /longer than 512/],
  [`/a${' 1'.repeat(5000)}`, /more than 4096 arguments/],
])('says why it refuses bad line %#', (line, reason) => {
  expect(() => atomsOf(line)).toThrow(reason);
});

it('splits a datagram of several lines', () => {
  expect(datagramLines(Buffer.from('/a 1;\r\n/b 2;\n')).map(String)).toEqual(['/a 1;', '/b 2;']);
});

it('runs no line of a binary datagram', () => {
  expect(() => datagramLines(message('/a', 's', '\n/AM/Mute\n'))).toThrow(/this port takes text/);
});

it('reads back any message that it writes, as one line', () => {
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0);
  const awkward = fc.constantFrom(...' \t\r\n;"\\1.-e\u00a0é');
  const text = fc.oneof(fc.string({ unit: awkward }), fc.string({ unit: 'grapheme' }));
  const property = fc.property(fc.array(fc.oneof(number, fc.constant(-Infinity), text)), (args) => {
    const line = encodeLine('/a', args.map(tagAtom)).toString();
    expect(line).toMatch(/^[^\r\n]*\n$/);
    expect(atomsOf(line)).toEqual(['/a', ...args]);
  });
  fc.assert(property, { seed: 3, numRuns: 500 });
});

it('makes a sound message of any bytes, or refuses them with a UserError', () => {
  const property = fc.property(fc.uint8Array(), fc.boolean(), (junk, slash) => {
    try {
      const [decoded] = decodeLine(Buffer.from([...(slash ? [47] : []), ...junk]));
      return !decoded || (/^\/\P{Cc}*$/u.test(decoded.address) && !decoded.args.includes(NaN));
    } catch (error) {
      return isUserError(error);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 1000 });
});
