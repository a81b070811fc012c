import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { cueShow, expectNear, play } from './support/cues.js';
import { largestStep, RATE, render, rms, wavBytes } from './support/show.js';

const gain = (level: number) => 10 ** (level / 20);

describe('control points', () => {
  it('add levels and trims along the path, and are off at -90 dB', () => {
    const { at, got, channels } = play(
      cueShow(),
      `0.1 /set "bus a level; Bus 1 Trim; OUTPUT 1 LEVEL; Output 1 Trim" -1 -2 -3 -4
0.1 /set "Bus b Level" -90
0.1 /set "Aux 1 Invert; Output 3 Mute" 1
0.2 /set "System Level; System Trim; Master Level" -2
0.2 /get "Bus 1-2 Level; Output 3 Mute"
0.3 /set "System Mute" 1`,
      0.4,
    );
    expectNear(at(0.2).slice(0, 5), [gain(-10), 0, 0, 0, -1]);
    expect(at(0.2)[1]).toBe(0);
    expect(at(0.3)[0]).toBeCloseTo(gain(-16));
    expect(at(0.4).every((sample) => sample === 0)).toBe(true);
    expect(got).toEqual(['Bus a Level = -1', 'Bus b Level = -90', 'Output 3 Mute = true']);
    expect(Math.max(...channels.map(largestStep))).toBeLessThan(0.01);
  });

  it('wait and fade to the block, and mix crosspoints in beside the other routes', () => {
    const { level, at } = play(
      cueShow(),
      '0 /setwf "Bus a Level" 0.1 0.4 -20\n0 /setblockwf "Bus b Output 3-4 Level" 0.2 0.2 -6 0',
      0.6,
    );
    expectNear(
      [0.1, 0.12, 0.3, 0.5].map((time) => level(1, time)),
      [0, -1, -10, -20],
    );
    expect(level(1, 0.5 - 64 / RATE)).toBeGreaterThan(-19.95);
    expect(level(4, 0.3)).toBeCloseTo(-45);
    expectNear(at(0.6).slice(1, 4), [1, 1 + gain(-6), 1]);
  });

  it('solo in place, within one kind of strip, and leave mutes as they were', () => {
    const { at } = play(
      cueShow(),
      `0.1 /set "Bus b Solo; Bus c Mute" 1
0.2 /set "Bus a,c Solo" 1
0.3 /set "Bus 1-5 Solo" 0
0.4 /set "Output 2 Solo" on
0.5 /set "Output 2 Solo; Bus a Channel Enable; System Aux Mute" 0 0 1`,
      0.6,
    );
    const heard = (time: number) => at(time).slice(0, 5).join('');
    expect([0.2, 0.3, 0.4, 0.5, 0.6].map(heard)).toEqual([
      '01000',
      '11000',
      '11001',
      '01000',
      '01000',
    ]);
  });

  it('follow their VGroups through a fade, a mute, a solo and an inversion', () => {
    const { level, at, got } = play(
      cueShow(),
      `0 /set "Bus a,b VGroup 1; Bus a VGroup 2; Bus b VGroup 2" 0 0 "VGroup 2" 0
0 /set "VGroup 2 Trim" -3
0.1 /setwf "VGroup 1 Level" 0 0.4 -20
0.2 /set "Output 3 VGroup 2" 0
0.6 /set "VGroup 1 Level; VGroup 2 Trim; VGroup 2 Mute" 0 0 1
0.7 /set "VGroup 2 Mute; VGroup 2 Solo; VGroup 2 Invert" 0 1
0.7 /get "Bus a Level; Bus a Invert; Bus a VGroup 1-2"
0.8 /set "Bus a VGroup 2" -1`,
      0.9,
    );
    expectNear(
      [1, 2, 3].map((output) => level(output, 0.3)),
      [-13, -10, -10],
    );
    expectNear(
      [1, 2, 3].map((output) => level(output, 0.5)),
      [-23, -20, -20],
    );
    expectNear(at(0.7).slice(0, 3), [0, 1, 1]);
    expectNear(at(0.8).slice(0, 3), [-1, 0, 0]);
    expectNear(at(0.9).slice(0, 3), [1, 1, 1]);
    expect(got.map((line) => line.split(' = ')[1])).toEqual([
      '0',
      'false',
      '"VGroup 1"',
      '"VGroup 2"',
    ]);
  });

  it('delay and equalise inputs and outputs, and meter them', () => {
    const sine = Array.from({ length: RATE / 2 }, (_, i) => 0.5 * Math.sin((2 * Math.PI * i) / 48));
    const click = sine.map((_, i) => (i === 9600 ? 1 : 0));
    const show = cueShow(undefined, {
      sources: [1, 2].map((input) => ({ input, to: `out ${input}` })),
      files: { 'in.wav': wavBytes([sine, click]) },
    });
    const { channels, output } = render(show, {
      duration: 0.5,
      args: ['--input', path.join(show, 'in.wav')],
      score: `0 /set "Input 1 EQ 3 Type; Input 1 EQ 3 Frequency; Input 1 EQ 3 Level" peak 1000 -6
0 /set "Input 2 Delay; Output 2 Delay; Output 2 Level" 10 5 6
0.4 /get "Output 1 Meter; Output 1-2 Clip"`,
    });
    expect(rms(channels[0].subarray(9600, 14400))).toBeCloseTo(0.5 * Math.SQRT1_2 * gain(-6), 3);
    expect(channels[1].findIndex((sample) => sample > 0.5)).toBe(9600 + 15 * 48);
    expect(output).toMatch(/Output 1 Meter = -1[12]\.\d+[^]*1 Clip = false[^]*2 Clip = true/);
  });

  it('place a bus, reach plugin parameters, and reach another project', () => {
    const show = cueShow(undefined, {
      projects: '/Q = Q autoload',
      files: {
        'Projects/Q/Q_config.txt': 'Project {\nvolume = 0\noutput_channels = 4\n}\n',
        'Projects/Q/project.yaml': 'sources: [{ signal: dc, to: out 1 }]',
      },
    });
    const { at, got } = play(
      show,
      `0.1 /set "Bus m Position; Bus m Position Z" -500 250 100
0.2 /set "Panner Parameter size; Panner Parameter 2; Project /Q Bus 1 Level" 2 1 -6
0.2 /get "Bus m Position; panner parameter MODE; Project /Q Bus 1 Level; Bus a Level"`,
      0.3,
    );
    expectNear(at(0.2).slice(5), [-0.5, 0.25, 0.1]);
    expectNear(at(0.3).slice(3), [gain(-6), 1, -1, 0.5, 0.2]);
    expect(got).toEqual([
      'Bus m Position = -500 250',
      'Panner Parameter mode = fancy',
      'Project /Q Bus 1 Level = -6',
      'Bus a Level = 0',
    ]);
  });

  it('refuse a bad command whole, and say why', () => {
    const { at, output } = play(
      cueShow(),
      `0 /set "Bus a,b Level" -6 loud
0 /set "Bus 1-99999999999 Output 1-64 Level" -6
0 /setwf "Bus a Level" 0 1001 -6
0 /set "Bus a Meter" 0
0 /set "Output 9 Level" -6
0 /go
0 /set "Bus 3-64 Mute" 1`,
      0.1,
    );
    expectNear(at(0.1).slice(0, 3), [1, 1, 0]);
    for (const reason of [
      'Bus b Level cannot be "loud"',
      'the limit is 16384',
      'the fade cannot be 1001',
      'Bus a Meter is read-only',
      'this show has no "Output 9 Level"',
      'no loaded project has cues',
      'left out "Bus 6 Mute" and 58 more',
    ]) {
      expect(output).toContain(reason);
    }
  });

  it('hand /python to the script as text', () => {
    const script = `export default ({ on, log }) => on('/python', (text) => log.info('got ' + text));`;
    const show = cueShow(undefined, { files: { 'Projects/P/project.js': script } });
    expect(play(show, '0 /python 0 "process.exit(3)"', 0.1).output).toContain(
      'got process.exit(3)',
    );
  });
});
