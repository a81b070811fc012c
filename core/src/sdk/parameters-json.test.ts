import { describe, expect, it } from 'vitest';
import { formatProblem, toProblem } from './errors.js';
import { parseParameters } from './parameters-json.js';

const gain = { id: 'GAIN', name: 'Gain', type: 'float', min: -60, max: 30 };
const mode = { id: 'MODE', name: 'Mode', type: 'choice', choices: ['A', 'B', 'C'] };
const mono = { id: 'MONO', name: 'Mono', type: 'boolean' };

/** One parameter a line, from line 2. */
const list = (...entries: unknown[]) =>
  `{"parameters": [\n${entries.map((entry) => JSON.stringify(entry)).join(',\n')}\n]}`;

function refusal(text: string) {
  try {
    parseParameters(text, 'p.json');
  } catch (error) {
    expect(error).toHaveProperty('name', 'UserError');
    return formatProblem(toProblem(error));
  }
  throw new Error('it was accepted');
}

describe('parameters.json', () => {
  it('keeps every field, in the order of the list', () => {
    const fader = { unit: 'dB', midpoint: -12, interval: 0.5, fractionDigits: 1 };
    const parameters = parseParameters(
      list(
        { ...mono, defaultValue: true },
        { ...gain, ...fader, defaultValue: -6 },
        { ...mode, defaultValueIndex: 2 },
      ),
    );
    expect(Object.entries(parameters)).toEqual([
      ['MONO', { type: 'boolean', name: 'Mono', default: true }],
      ['GAIN', { type: 'float', name: 'Gain', min: -60, max: 30, default: -6, ...fader }],
      ['MODE', { type: 'choice', name: 'Mode', choices: ['A', 'B', 'C'], default: 'C' }],
    ]);
  });

  it('needs only an id, a name and a type, and lets other tools keep fields of their own', () => {
    const bare = { id: 'MIX', name: 'Mix', type: 'float', unit: null, automatable: true };
    expect(parseParameters(list(bare, mono, mode, { ...gain, min: 20 }))).toMatchObject({
      MIX: { min: 0, max: 1, default: 0 },
      MONO: { default: false },
      MODE: { default: 'A' },
      GAIN: { default: 20 },
    });
  });

  it.each(['B', 1])('takes %j as the default of a choice', (defaultValue) => {
    expect(parseParameters(list({ ...mode, defaultValue })).MODE.default).toBe('B');
  });

  it('forgives stray spaces and capitals', () => {
    const typed = { ...gain, id: 'GAIN ', type: ' Float', name: 'Gain\n' };
    expect(parseParameters(list(typed))).toEqual(parseParameters(list(gain)));
  });

  it('reads a byte-order mark, any line end, comments and a trailing comma', () => {
    const text = `\uFEFF// Levels\r${list(gain).replace('}\n', '},\r\n')}`;
    expect(parseParameters(text)).toEqual(parseParameters(list(gain)));
  });

  it.each([
    [{ ...gain, id: 'mono' }, 'the id "mono" is used twice'],
    [{ ...gain, id: '2ND GAIN' }, 'not an identifier'],
    [{ ...gain, id: '__proto__' }, 'not an identifier'],
    [{ ...gain, name: undefined }, 'has no "name"'],
    [{ ...gain, type: 'flaot' }, 'Did you mean "float"?'],
    [{ ...gain, defaultValue: 31 }, 'from -60 up to 30'],
    [{ ...gain, defaultValue: '0,5' }, '"defaultValue" cannot be "0,5"'],
    [{ ...gain, defaultvalue: 1 }, 'Did you mean "defaultValue"?'],
    [{ ...gain, default: 1 }, '"defaultValue"'],
    [{ ...gain, min: 30 }, 'is empty'],
    [{ ...gain, max: 1e300 }, '"max" cannot be'],
    [{ ...gain, midpoint: 30 }, 'between -60 and 30'],
    [{ ...gain, interval: -1 }, '"interval" cannot be -1'],
    [{ ...gain, fractionDigits: 1.5 }, 'a whole number'],
    [{ ...mode, choices: [] }, 'different names'],
    [{ ...mode, choices: ['A', 'A'] }, 'different names'],
    [{ ...mode, choices: undefined }, 'has no "choices"'],
    [{ ...mode, defaultValueIndex: 3 }, 'from 0 up to 2'],
    [{ ...mode, defaultValue: 'A', defaultValueIndex: 1 }, 'different choices'],
    [{ ...mono, id: 'ON', defaultValue: 'yes' }, 'true or false'],
    [7, 'must be an object'],
  ])('refuses %j at its line', (entry, cause) => {
    const message = refusal(list(mono, entry));
    expect(message).toMatch(/^p\.json:3: /);
    expect(message).toContain(cause);
  });

  it('names every faulty parameter at once', () => {
    const message = refusal(list({ ...gain, max: -70 }, mono, { ...mode, choices: 3 }));
    expect(message.match(/p\.json:\d/g)).toEqual(['p.json:2', 'p.json:4']);
  });

  it.each([
    ['', 'p.json:1: this is not valid JSON'],
    ['[]', 'no "parameters" list'],
    [list(gain).replace('30', '30,5'), 'p.json:2: this is not valid JSON'],
    [list(gain).replace('"min"', '"max"'), '"max" is given twice'],
    ['['.repeat(50_000), 'nested too deeply'],
  ])('refuses a broken file (%#)', (text, cause) => expect(refusal(text)).toContain(cause));
});
