import fc from 'fast-check';
import { expect, it } from 'vitest';
import { blockTime } from '../../../test/support/engine.js';
import { LFO_SHAPES } from '../sdk/index.js';
import { Lanes } from './lanes.js';
import { Modulation } from './modulation.js';

it('follows an LFO, jumps included, as if it asked for every block', () => {
  const lfo = fc.record({
    shape: fc.constantFrom(...LFO_SHAPES),
    hz: fc.constantFrom(0, 0.7, -0.7, 3, -3, 12.5, 60),
    min: fc.constantFrom(-180, 40, -Infinity),
    phase: fc.constantFrom(0, 0.25, 0.6),
    width: fc.constantFrom(0.01, 0.3),
  });
  const property = fc.property(lfo, (settings) => {
    const motion = { modulator: { kind: 'lfo', max: 6, seed: 3, ...settings }, start: 0 } as const;
    const time = blockTime();
    const [used, plain] = [0, 1].map(() => new Modulation(motion, time.sampleRate));
    const lanes = new Lanes(1, [0]);
    lanes.apply(new Float64Array(16), time, used);
    let wrong = 0;
    for (; time.block < 2000; time.step()) {
      lanes.settle();
      lanes.advance(time);
      plain.frame = time.frame + 64;
      plain.evaluate();
      if (Math.abs(lanes.values[0] - plain.value) > 1e-9) wrong++;
      if ((lanes.changes[0] === 3) !== plain.jumped) wrong++;
    }
    expect([wrong, lanes.values[0]]).toEqual([0, expect.closeTo(plain.value, 8)]);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
