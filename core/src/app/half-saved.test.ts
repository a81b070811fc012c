import { expect, it } from 'vitest';
import { shapeOf } from './half-saved.js';

const source = (name: string, gain = -12) =>
  `  - name: ${name}\n    file: sounds/${name}.wav\n    gain: ${gain}\n`;
const WHOLE = `sources:\n${source('rain')}${source('wind')}${source('bell')}`;

it('knows a file that is cut at any byte', () => {
  const shapes = Array.from(WHOLE.trimEnd(), (_, length) => shapeOf(WHOLE, WHOLE.slice(0, length)));
  expect(shapes).toEqual(['empty', ...shapes.slice(1).fill('cut short')]);
});

it('knows one that was edited further up before it was cut', () => {
  expect(shapeOf(WHOLE, `sources:\n${source('rain', -3)}${source('wind')}`)).toBe('cut short');
});

it.each([
  ['a shorter last value', `sources:\n${source('rain')}${source('wind')}${source('bell', -6)}`],
  ['a source less in the middle', `sources:\n${source('rain')}${source('bell')}`],
  ['no last line break', WHOLE.trimEnd()],
  ['a source more', WHOLE + source('owl')],
])('takes %s for an edit', (_, text) => expect(shapeOf(WHOLE, text)).toBe('whole'));
