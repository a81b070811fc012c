import { expect, it } from 'vitest';
import { power } from './support/rigs.js';
import { makeShow, render } from './support/show.js';

it('keeps the power flat where a sawtooth comes round to the same place, and smooths any other', () => {
  const score = [
    '0 /AM/Set /P/panner/param/pos lfo saw hz 8 min -1 max 1',
    '0.3 /AM/Set /P/source/1/coord lfo saw hz 8 min 3 max -1',
    '0.6 /AM/Set /P/source/1/coord lfo saw hz 8 min 0 max 1',
  ];
  const panner = 'patch = panner.panaz 8\nmsg = width 3\nmsg = level 0.5';
  const { at } = render(makeShow({ panner }), { score: score.join('\n'), duration: 0.9 });
  const during = (from: number) => Array.from({ length: 4800 }, (_, i) => at(from + i / 24000));
  for (const from of [0.08, 0.38]) {
    const powers = during(from).map(power);
    expect(Math.max(...powers) / Math.min(...powers)).toBeLessThan(1.03);
  }
  const steps = during(0.68).map((gains, i, all) =>
    Math.abs(gains[0] - all[Math.max(0, i - 1)][0]),
  );
  expect(Math.max(...steps)).toBeLessThan(0.005);
});
