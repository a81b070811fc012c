import { describe, expect, it } from 'vitest';
import { cueShow, expectNear, play } from './support/cues.js';
import { largestStep, makeShow, RATE } from './support/show.js';

const TRAJECTORIES = `trajectories:
  - id: 1
    points: [{ time: 0, x: -1000, y: 1000 }, { time: 0.1, x: 1000 }, { time: 0.3, y: 0, z: 500 }]
  - { id: 2, duration: 0.4, to: 2 * pi, x: 1000 * sin(t), y: 1000 * cos(t) }
  - { id: 3, points: [{ time: 0, azimuth: 0 }, { time: 0.4, azimuth: 180, level: -20 }] }
`;

function move(step: string, score: string, duration: number) {
  const show = cueShow(`${TRAJECTORIES}cues: [{ id: 1, steps: [{ bus: m, ${step} }] }]`);
  const result = play(show, score, duration);
  return { ...result, place: (time: number) => result.at(time).slice(5) };
}

describe('a trajectory', () => {
  it('passes through its points on their blocks, and stays at its end', () => {
    const { place, got } = move(
      'trajectory: 1',
      `0.02 /go
0.17 /get "Bus m Trajectory Position; Bus m Trajectory Duration; Bus m Trajectory PositionPercent"
0.4 /get "Bus m Trajectory Enable"`,
      0.5,
    );
    for (let block = 30; block <= 240; block++) {
      const time = (block * 64) / RATE - 0.02;
      const part = (time - 0.1) / 0.2;
      const expected = time < 0.1 ? [20 * time - 1, 1, 0] : [1, 1 - part, part / 2];
      expectNear(place(time + 0.02), expected, 4);
    }
    expectNear(place(0.5), [1, 0, 0.5], 5);
    expect(got.map((line) => line.split(' = ')[1])).toEqual(['150', '300', '50', 'false']);
  });

  it('draws a formula at its rate, for a number of laps, without drift or steps', () => {
    const { place, channels } = move('trajectory: 2, rate: 0.7, repetitions: 3.25', '0 /go', 2);
    for (const time of [0.1, 0.7, 1.3, 1.8]) {
      const angle = (2 * Math.PI * 0.7 * time) / 0.4;
      expectNear(place(time), [Math.sin(angle), Math.cos(angle), 0], 2);
    }
    expectNear(place(2), [1, 0, 0], 4);
    expect(Math.max(...channels.slice(5).map(largestStep))).toBeLessThan(0.0005);
  });

  it('is scaled, then turned to the left, then offset', () => {
    const { place } = move(
      'trajectory: 1, scale: [0.5, 0.25], rotation: 90, offset: [100, 0, 200]',
      '0 /go',
      0.4,
    );
    expectNear(place(0.1), [-0.15, 0.5, 0.2]);
    expectNear(place(0.4), [0.1, 0.5, 0.7]);
  });

  it('holds, pauses and changes its rate on the block, and carries a level', () => {
    const { place } = move(
      'trajectory: 3',
      `0 /set "Bus m Trajectory Hold" 1
0 /go
0.1 /set "Bus m Trajectory Hold" 0
0.3 /set "Bus m Trajectory Pause" 1
0.4 /set "Bus m Trajectory Pause; Bus m Trajectory Rate" 0 2`,
      0.6,
    );
    expectNear(place(0.1), [0, 1, 0]);
    for (const time of [0.34, 0.4]) expectNear(place(time), [-(10 ** -0.5), 0, 0]);
    expectNear(place(0.5), [0, -0.1, 0]);
  });

  it('gives way to whoever places the source, and to a stop', () => {
    const { place } = move(
      'trajectory: 2, repetitions: forever',
      '0 /go\n0.5 /P/source/m/xyz 0.2 0.3 0\n0.7 /set "Bus m Trajectory Enable" 1\n0.8 /stop',
      1,
    );
    expectNear(place(0.5), [1, 0, 0], 2);
    expectNear(place(0.7), [0.2, 0.3, 0]);
    expectNear(place(1), [1, 0, 0], 2);
  });

  it.each(['panner.3d.vbap', 'panner.ambisonic 3', 'panner.panaz', 'panner.triset', 'panner.dbap'])(
    'moves a source under %s as a message would',
    (patch) => {
      const files = { 'Projects/P/cues.yaml': `version: 1\n${TRAJECTORIES}` };
      const show = makeShow({ panner: `patch = ${patch}\nlayout = ring 8`, files });
      const start = '0 /set "Bus 1 Trajectory ID; Bus 1 Trajectory Enable" 1';
      const { at } = play(show, `${start}\n0.2 /P/source/1/xyz 1 1 0`, 0.3);
      expectNear(at(0.1), at(0.3));
      expect(at(0.1)).not.toEqual(at(0.02));
    },
  );
});
