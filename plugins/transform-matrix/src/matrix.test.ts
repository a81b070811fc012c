import { assertConforms } from 'periphon/testing';
import { expect, it } from 'vitest';
import { buildTransform } from '../../../test/support/patch.js';
import { expectGains } from '../../../test/support/rigs.js';
import plugin from './index.js';

async function build(args: string, ...messages: string[]) {
  const matrix = await buildTransform(plugin, `matrix~ ${args}`, { inputs: 2, messages });
  /** The outputs once every ramp is over, for inputs of 1 and 10. */
  const settled = () => matrix.play([1, 10], 512).map((samples) => samples[511]);
  return { ...matrix, settled };
}

const line = (from: number, to: number, frames: number, length = frames) =>
  Array.from({ length }, (_, i) => from + (to - from) * Math.min(1, (i + 1) / frames));

it('passes the conformance kit', () => assertConforms(new URL('..', import.meta.url)));

it('starts with nothing connected', async () => {
  expect((await build('2 2 1.')).settled()).toEqual([0, 0]);
});

it("plays a config's cells from the first frame, and sums them", async () => {
  const { play } = await build('2 3 0.', '0 0 0.5', '1 0 -0.25 500', '1 2 2');
  expect(play([1, 10]).map(([first]) => first)).toEqual([-2, 0, 20]);
});

it('connects at the gain argument, disconnects and clears', async () => {
  const { send, settled } = await build('2 3 0.5', 'connect 0 0 2', 'connect 1 1 2');
  expect(settled()).toEqual([0.5, 5, 5.5]);
  send('disconnect 1 1 2');
  expect(settled()).toEqual([0.5, 0, 0.5]);
  send('clear');
  expect(settled()).toEqual([0, 0, 0]);
  send('connect 1 2');
  expect(settled()).toEqual([0, 0, 5]);
});

it('knows only on and off without a gain argument', async () => {
  const { settled } = await build('2 3', '0 0 0.25', 'connect 1 1 2', '1 2 0');
  expect(settled()).toEqual([1, 10, 0]);
});

it("ramps in a straight line over 10 ms, the ramp time or the message's own", async () => {
  const { send, play } = await build('2 1 1.');
  send('0 0 1');
  expectGains(play([1, 0], 500)[0], line(0, 1, 480, 500));
  send('ramp 2');
  send('0 0 -1');
  expectGains(play([1, 0], 100)[0], line(1, -1, 96, 100));
  send('0 0 0.5 0');
  expectGains(play([1, 0], 2)[0], [0.5, 0.5]);
});

it('turns round from where a ramp has got to', async () => {
  const { send, play } = await build('2 1 1.');
  send('connect 0 0');
  play([1, 0], 240);
  send('clear');
  expectGains(play([1, 0], 480)[0], line(0.5, 0, 480));
});

it.each([
  ['connect 0 0 2', /no output 2/],
  ['2 0 1', /no input 2/],
  ['connect 0', /output is missing/],
  ['0 0', /gain is missing/],
  ['0.5 0 1', /input cannot be 0.5/],
  ['0 0 0,5', /decimal comma/],
  ['0 0 1 -5', /ramp time in ms cannot be -5/],
  ['0 0 1 5 5', /not expected/],
])('refuses "%s" and changes nothing', async (message, error) => {
  const { send, settled } = await build('2 2 1.');
  expect(() => send(message)).toThrow(error);
  expect(settled()).toEqual([0, 0]);
});

it.each([
  ['2', /outputs is missing/],
  ['2 5000', /outputs cannot be 5000/],
  ['8 8', /has 8 inputs, but 2 channels arrive/],
])('refuses the arguments "%s"', (args, error) => expect(build(args)).rejects.toThrow(error));
