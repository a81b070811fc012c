import { describe, expect, it } from 'vitest';
import { between, buildBlock, decibels, residue } from '../../../test/support/blocks.js';
import { noise, signal, sine } from '../../../test/support/blocks.js';
import { peak, RATE } from '../../../test/support/show.js';
import plugin from './index.js';

const build = (line: string, settings: string, inputs = 1) =>
  buildBlock(plugin, line, { inputs, messages: settings.split(', ') });

const steady = (level: number, seconds = 0.3) => signal(seconds, () => 10 ** (level / 20));
const stepped = (before: number, during: number) =>
  signal(1, (t) => 10 ** ((t >= 0.1 && t < 0.4 ? during : before) / 20));
const reductionAt = (input: Float32Array, output: Float32Array, time: number) =>
  decibels(input[Math.round(time * RATE)] / output[Math.round(time * RATE)]);

describe('the static curves', () => {
  it.each([
    ['compressor', 'threshold -24, ratio 4', -30, -30],
    ['compressor', 'threshold -24, ratio 4', -6, -19.5],
    ['compressor', 'threshold -24, ratio 4, gain 6', -6, -13.5],
    ['compressor', 'threshold -24, ratio 4, knee 12', -24, -25.125],
    ['compressor', 'threshold -24, ratio 4, knee 12', -30, -30],
    ['compressor', 'threshold -24, ratio 4, range 6', -6, -12],
    ['gate', 'threshold -40', -39, -39],
    ['gate', 'threshold -40', -45, -125],
    ['gate', 'threshold -40, range 20', -45, -65],
    ['gate', 'threshold -40, ratio 2', -50, -60],
  ])('%s with %s turns a tone of %d dB into %d', async (line, settings, level, wanted) => {
    const [output] = (await build(line, settings)).play([sine(0.3, 997, 10 ** (level / 20))]);
    expect(Math.abs(decibels(peak(between(output, 0.2, 0.3))) - wanted)).toBeLessThan(0.1);
  });

  it('leaves a signal under the threshold bit for bit', async () => {
    const quiet = noise(0.1);
    expect((await build('compressor', 'threshold 1')).play([quiet])).toEqual([quiet]);
  });
});

describe('the times', () => {
  const times = 'attack 10, hold 50, release 100';

  it('take a compressor 63% of the way', async () => {
    const input = stepped(-40, 0);
    const [output] = (await build('compressor', `threshold -20, ratio 2, ${times}`)).play([input]);
    const measured = [0.11, 0.445, 0.55].map((time) => reductionAt(input, output, time));
    expect(measured).toEqual([6.3, 10, 3.7].map((dB) => expect.closeTo(dB, 0.5)));
  });

  it('open a gate by the attack, and close it by the release', async () => {
    const input = stepped(-60, 0);
    const [output] = (await build('gate', `range 10, ${times}`)).play([input]);
    const measured = [0.05, 0.11, 0.445, 0.55].map((time) => reductionAt(input, output, time));
    expect(measured).toEqual([10, 3.7, 0, 6.3].map((dB) => expect.closeTo(dB, 0.5)));
  });

  it('hold a gate open between the peaks of a low tone', async () => {
    const tone = sine(0.3, 20, 0.012);
    const [output] = (await build('gate', 'threshold -40')).play([tone]);
    expect(between(output, 0.1, 0.3)).toEqual(between(tone, 0.1, 0.3));
  });
});

describe('the key', () => {
  const last = (outputs: Float32Array[]) => outputs.map((one) => Math.round(decibels(one.at(-1)!)));

  it('is the loudest channel, until the link is off', async () => {
    const { play, set, modulationOut } = await build('compressor', 'ratio 2, release 10', 2);
    expect(last(play([steady(0), steady(-30)]))).toEqual([-10, -40]);
    set('link 0');
    expect(last(play([steady(0), steady(-30)]))).toEqual([-10, -30]);
    expect(modulationOut[0]).toBeCloseTo(10, 3);
  });

  it('is the side-chain, of any width', async () => {
    for (const sidechain of [[steady(0)], [steady(-60), steady(-60), steady(0)]]) {
      const { play } = await build('compressor', 'ratio 2, link 0', 2);
      expect(last(play([steady(-30), steady(-40)], { sidechain }))).toEqual([-40, -50]);
    }
  });
});

it('makes no click when a parameter jumps', async () => {
  const { play } = await build('compressor', 'threshold 0');
  const changes = ['gain 12', 'threshold -40', 'ratio 20', 'knee 30', 'range 3', 'gain -12'];
  const [output] = play([sine(0.8, 200, 0.25)], { changes });
  expect(peak(residue(output, 200))).toBeLessThan(0.005);
});
