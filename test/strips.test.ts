import path from 'node:path';
import { expect, it } from 'vitest';
import { largestStep, makeShow, RATE, render, wavBytes } from './support/show.js';

const dB = (gain: number) => 20 * Math.log10(Math.abs(gain));

it("works CueStation's dynamics, EQ and delay on inputs, outputs and auxes", () => {
  // Inputs 1 and 2 reach outputs 1 and 2, constants outputs 3 and 4, and the auxes 5 to 7.
  const show = makeShow({
    configs: 'Inputs = 1-2',
    rig: `Project {\nvolume = 0\noutput_channels = 1-4\n}\nAux {\noutput_channels = 5-7\n}
Panner {\npatch = panner.panaz 1\noutput_channels = 8\n}\n`,
    sources: [
      ...[1, 2].map((input) => ({ input, to: `out ${input}` })),
      { signal: 'dc', to: ['out 3', 'aux 1'] },
      { signal: 'dc', gain: -40, to: ['out 4', 'aux 2'] },
      { name: 'late', signal: 'dc', to: 'aux 3' },
    ],
    files: { 'in.wav': wavBytes([1, 0.01].map((x) => new Float32Array(2 * RATE).fill(x))) },
  });
  const all = (point: string) =>
    ['Input 1-2', 'Output 3-4', 'Aux 1-2'].map((strips) => `${strips} Dynamics ${point}`).join(';');
  const score = `0 /set "Aux 3 Delay" 150
0 /set "Aux 3 EQ 2 Type" lowshelf
0 /set "Aux 3 EQ 2 Level" -6
0 /set "${all('2 ReleaseTime')}" 60
0.1 /set "${all('2 BandEnabled')}" true
0.29 /get "Input 1 Dynamics Meter; Output 3-4 Dynamics Meter; Aux 1 Dynamics Meter; Aux 3 EQ Status"
0.3 /set "${all('Link Channel')}" 1 0 3 2 1 0
0.3 /set "${all('Link Enable')}" true
0.5 /set "${all('Link Enable')}" false
0.5 /set "${all('2 Type')}" limiter
0.5 /set "${all('2 Level')}" 3
0.7 /set "${all('2 Type')}" gate
0.7 /set "${all('2 Threshold')}" -30
0.7 /set "${all('2 Level')}" 0
0.9 /P/panner/patch panner.panaz
1.2 /set "${all('2 Band Enabled')}" false`;
  const args = ['--input', path.join(show, 'in.wav')];
  const { at, channels, output } = render(show, { score, duration: 1.4, args });
  expect(output).not.toMatch(/dropped|error/);
  const expectLevels = (time: number, loud: number, quiet: number) =>
    expect(at(time).slice(0, 6).map(dB), `at ${time} s`).toEqual(
      [loud, quiet, loud, quiet, loud, quiet].map((level) => expect.closeTo(level, 1)),
    );
  expectLevels(0.09, 0, -40);
  expectLevels(0.29, -15, -40);
  expectLevels(0.49, -15, -55);
  expectLevels(0.69, -17, -37);
  expectLevels(0.89, 0, -70);
  expectLevels(1.19, 0, -70);
  expectLevels(1.39, 0, -40);
  expect(output.match(/(?<=(Meter|Status) = ).*/g)?.map(Number)).toEqual(
    [-15, -15, 0, -15, 2].map((value) => expect.closeTo(value, 1)),
  );
  // A switch at full scale would step by 0.8; an attack of 5 ms moves by under 0.01 a sample.
  for (const channel of channels.slice(0, 6)) expect(largestStep(channel)).toBeLessThan(0.01);
  expect(at(0.149)[6]).toBe(0);
  // The aux's delay and EQ hold through the swap.
  const delayed = channels[6].subarray(0.3 * RATE);
  expect([Math.min(...delayed), Math.max(...delayed)].map(dB)).toEqual([
    expect.closeTo(-6, 1),
    expect.closeTo(-6, 1),
  ]);
});
