import { describe, expect, it } from 'vitest';
import { CUES, expectNear } from './support/cues.js';
import { constant, deskShow, playDesk } from './support/desk.js';
import { largestStep, peak, periphon, RATE, rms, wavBytes } from './support/show.js';
import { largestDifference } from './support/sound.js';

const HALF = -6.0206;
const EVEN = Math.SQRT1_2;
/** A jump of 1 is spread over 20 ms. */
const SMOOTH = 1.1 / (0.02 * RATE);

const between = (samples: Float32Array, from: number, to: number) =>
  samples.subarray(Math.round(from * RATE), Math.round(to * RATE));

describe('aux sends', () => {
  it('are taken before or after the fader, panned, faded, and carried through a swap', () => {
    const show = deskShow({ inputs: [constant(1, 2.2), constant(0.25, 2.2)] });
    const { at, channels, output } = playDesk(
      show,
      `0 Input 1 Level = ${HALF}
0.1 Input 1 Aux 1 Level = 0
0.2 Input 1 Aux 1 AffectPost = false
0.3 Input 1 Mute = true
0.4 Input 1 Mute = false
0.4 Input 1 Aux 1 Pan = 0.5
0.5 Input 2 Aux 2 Level = 0
0.6 Aux 2 Level = ${HALF}
0.6 Aux 1 Delay = 100
0.8 /P/panner/patch panner.panaz
1.3 Aux 1 Delay = 0
1.5 /setwf "Input 1 Aux 1 Pan" 0 0.4 1
2 Input 1-2 Aux 1-2 Level = -90`,
      2.1,
    );
    expect(output).not.toMatch(/warning|error/);
    const auxes = (time: number) => at(time).slice(4, 6);
    expectNear([0.09, 0.19, 0.29, 0.39].flatMap(auxes), [0, 0, 0.5, 0, 1, 0, 0, 0]);
    expectNear([0.49, 0.59].flatMap(auxes), [EVEN, EVEN, EVEN, EVEN + 0.25]);
    for (let time = 0.75; time < 1.3; time += 0.005)
      expectNear(auxes(time), [EVEN, (EVEN + 0.25) / 2]);
    expect(auxes(1.72)[0]).toBeCloseTo(Math.cos((3 * Math.PI) / 8), 1);
    expectNear([1.99, 2.09].flatMap(auxes), [0, 0.625, 0, 0]);
    expect(largestStep(between(channels[4], 0, 0.6))).toBeLessThan(SMOOTH);
    expect(largestStep(between(channels[4], 1.5, 2))).toBeLessThan(SMOOTH / 10);
    expect(channels.slice(0, 4).map(peak)).toEqual([0, 0, 0, 0]);
  });

  it('obey cues unless the input is isolated', () => {
    const cues = `version: 1
cues: [{ id: 1, steps: [{ set: { Input 1-2 Aux 1 Level: 0 }, fade: 0.05 }] }]`;
    const show = deskShow({
      inputs: [constant(1, 0.3), constant(0.25, 0.3)],
      files: { [CUES]: cues },
    });
    const { at, output } = playDesk(
      show,
      '0 Input 1 Isolate = 1\n0 /go\n0 Input 1 Aux 3 Level = 0',
      0.2,
    );
    expectNear(at(0.19).slice(4, 6), [0.25, 0]);
    expect(output).toMatch(/no "Input 1 Aux 3 Level"[^]*Aux section/);
  });
});

it('assigns inputs to buses through their pan, ahead of what each bus does', () => {
  const show = deskShow({
    inputs: [constant(1, 1), constant(0.25, 1)],
    sources: [
      { name: 'left', signal: 'silence', azimuth: 0 },
      { name: 'right', file: 'one.wav', autoplay: false, azimuth: -90, gain: HALF },
    ],
    files: { 'one.wav': wavBytes([constant(1, 0.1)]) },
  });
  const { at, channels, output } = playDesk(
    show,
    `0.1 Input 1 Assign 1-2 Enable = true
0.2 Input 1 Pan = 1
0.3 Input 2 Assign 5 Index = 0
0.3 Input 2 Pan = 0
0.3 Input 2 Assign 5 Enable = true
0.4 /P/panner/patch panner.3d.vbap
0.6 Bus right Status = playing
0.8 Input 1 Mute; Bus left Mute = true
0.9 Input 1 Assign 3 Enable = true`,
    0.95,
  );
  const pair = (time: number) => at(time).slice(0, 2);
  expectNear([0.09, 0.19, 0.29, 0.39].flatMap(pair), [0, 0, EVEN, EVEN / 2, 0, 0.5, 0.25, 0.5]);
  expectNear(
    [0.42, 0.59, 0.65, 0.79, 0.89].flatMap(pair),
    [0.25, 0.5, 0.25, 0.5, 0.25, 1, 0.25, 0.5, 0, 0],
  );
  expect(largestStep(channels[0])).toBeLessThan(SMOOTH);
  expect(output).toMatch(/input 1 is assigned to bus 3, which \/P does not declare/);
});

describe('the listen buses', () => {
  const options = {
    inputs: [constant(0.5, 1.6), constant(4, 1.6)],
    sources: [{ input: 1, azimuth: 0, to: ['panner', 'aux 1'] }],
    configs: 'LimiterLevel = 0',
  };
  const house = `0 Input 1 Level; Output 1 Level = ${HALF}
0 Aux 1 Level = -20
0 Input 2 Mute = true
0 Bus 1 VGroup 1; Input 1 VGroup 2 = 2
0.7 /P/panner/patch panner.3d.vbap
1.4 System Mute = true`;

  it('hear inputs before the fader and the rest after it, and leave the house alone', () => {
    const show = deskShow(options);
    const { channels: before } = playDesk(show, house, 1.5);
    const { at, channels, got, output } = playDesk(
      show,
      `${house}
0.1 Input 1 Listen 1 Enable = true
0.2 Output 1 Listen 1-2 Enable = true
0.3 Aux 1 Listen 1 Enable = true
0.35 Input 1 Listen 1 Enable; Output 1 Listen 1-2 Enable?
0.4 Input Listen Hold = true
0.4 Input 1 Listen 1 Enable = true
0.5 VGroup 3 Listen Enable = true
0.6 Listen 1 Level = ${HALF}
1 Input 2 Listen 2 Enable = true
1.2 Input 2 Listen 2 Enable = false`,
      1.5,
    );
    expect(output).not.toMatch(/warning|error/);
    const cans = (time: number) => at(time).slice(6);
    expectNear([0.09, 0.19, 0.29, 0.39].flatMap(cans), [0, 0, 0.5, 0, 0.125, 0.125, 0.025, 0.125]);
    expectNear([0.49, 0.59].flatMap(cans), [0.525, 0.125, 0.75, 0.125]);
    for (let time = 0.65; time < 1; time += 0.005) expectNear(cans(time), [0.375, 0.125]);
    expect([...got.values()]).toEqual(['false', 'false', 'true']);
    // A muted input, 12 dB over the ceiling.
    expect(peak(channels[7])).toBeCloseTo(1, 5);
    expect(at(1.49)[6]).toBeGreaterThan(0.3);
    expect(largestStep(between(channels[6], 0, 1))).toBeLessThan(SMOOTH);
    for (let c = 0; c < 6; c++)
      expect(largestDifference(channels[c], before[c])).toBeLessThan(1e-6);
  });

  it('say what the config lacks', () => {
    const bare = deskShow({ ...options, sections: '' });
    expect(playDesk(bare, '0 Input 1 Listen 1 Enable = true', 0.01).output).toMatch(
      /Listen \{ Bus1/,
    );
    const wrong = periphon([
      'check',
      deskShow({ ...options, sections: 'Listen {\nBus1 = 9\nBus2 = 4-5\n}' }),
    ]);
    expect(wrong.output).toMatch(/am_config.txt:\d+: .*a listen output cannot be 9/);
    expect(wrong.status).toBe(1);
    expect(wrong.output).toMatch(/output 4 carries a listen bus, and \/P plays through it too/);
  });
});

it('has ALC map the average of a meter onto a level', () => {
  const room = Float32Array.from(
    { length: 4 * RATE },
    (_, i) => [0.001, 0.1, 1, 0.001][Math.floor(i / RATE)],
  );
  const show = deskShow({ inputs: [room], sources: [{ signal: 'dc', azimuth: 0 }] });
  const { at, channels, got, output } = playDesk(
    show,
    `0 ALC 1 Source; ALC 1 Destination = "Input 1 Meter" "Bus 1 Trim"
0 ALC 1 Source Minimum; ALC 1 Source Maximum; ALC 1 Offset; ALC 1 Duration = 60 80 90 0.1
0 ALC 2 Source; ALC 2 Destination = "Input 1 Meter" "Bus 1 Mute"
0 ALC 1-2 Enable = true
1.95 ALC 1 Meter; ALC 2 Enable?
3 ALC 1 Hold = true`,
    4,
  );
  const levels = [0.95, 1.95, 2.95, 3.95].map((time) => 20 * Math.log10(at(time)[0]));
  expectNear(levels, [-12, -6, 0, 0], 1);
  expect(Number(got.get('ALC 1 Meter'))).toBeCloseTo(70, 1);
  expect(largestStep(channels[0])).toBeLessThan(SMOOTH);
  expect(output).toMatch(/ALC 2 has stopped: its destination, "Bus 1 Mute", is not in decibels/);
  expect(got.get('ALC 2 Enable')).toBe('false');
});

it('has VRAS work the reverb, and feed it from inputs', () => {
  // A click in each second.
  const clicks = Float32Array.from({ length: 7 * RATE }, (_, i) => Number(i % RATE === RATE / 10));
  const show = deskShow({
    inputs: [constant(0, 7), clicks],
    mixes: [{ name: 'hall', inserts: ['eq', { patch: 'reverb', parameters: { damping: 0 } }] }],
  });
  const { channels, got, output } = playDesk(
    show,
    `0 VRAS 1 Reverb Duration = 0.3
0 VRAS 1 Channel 1 Input; VRAS 1 Channel 1 Attenuation = 1 0
1 VRAS 1 Reverb Level = 0.5
1 VRAS 1 Channel 1 VGroup 2; VGroup 1 Level = 0 ${HALF}
2 VRAS 1 Channel 1 Mute = true
2 VRAS 1 EarlyReflections 1 Delay = 0.2
3 VRAS 1 Channel 1 Mute; VGroup 1 Level; VRAS 1 Reverb Level = false 0 1
4 VRAS 1 EarlyReflections 1 Delay; VRAS 1 Reverb 1 Damping Level = 0 1
5 VRAS 1 Reverb 1 Damping Level; VRAS 1 Reverb Duration = 0 0.6
6 VRAS 1 Reverb Duration; VRAS 1 Reverb Level; VRAS 1 Reverb 2 Damping Level?`,
    6.1,
  );
  const level = (from: number, to: number) =>
    20 * Math.log10(Math.hypot(...channels.map((one) => rms(between(one, from, to)))));
  expect(level(1, 2) - level(0, 1)).toBeCloseTo(2 * HALF, 0);
  expect(level(2, 3)).toBeLessThan(-150);
  expect(level(3, 3.299)).toBeLessThan(-150);
  expect(level(3.3, 3.5)).toBeCloseTo(level(0.1, 0.3), 0);
  expect(level(4.25, 4.35)).toBeLessThan(level(0.25, 0.35) - 4);
  const fall = (second: number) =>
    level(second + 0.25, second + 0.3) - level(second + 0.35, second + 0.4);
  expectNear([fall(0) / 20, fall(5) / 10], [1, 1], 0.5);
  expect([...got.values()]).toEqual(['0.6', '1']);
  expect(output).toMatch(/left out "VRAS 1 Reverb 2 Damping Level"/);
});

it('reports the machine as a frame', () => {
  const show = deskShow({ inputs: [constant(0, 0.1)], configs: 'Outputs = 11-18\nSmoothing = 15' });
  const { got } = playDesk(
    show,
    `0 Input 1 Aux 1-2 Level = 0
0 Input 1 Channel Position; Output 2 Channel Position; AuxOut 1 Channel Position?
0 Frame 1 MixPoints; System LowLevel FadeTime; System Type; Server Memory?`,
    0.01,
  );
  expect([...got.values()].map(Number)).toEqual([0, 11, 14, 2, 15, 0, expect.closeTo(0.25, 0.3)]);
});
