import { describe, expect, it } from 'vitest';
import { amplitudeAt, between, decibels, residue } from './support/blocks.js';
import { clicks, graphShow, RIG } from './support/graph.js';
import { layoutFile, ring } from './support/rigs.js';
import { peak, periphon, render } from './support/show.js';

/** A ring of four, 4 m from the listener. `out` 1 to 4 are channels 4 to 7. */
const room = (project: object) =>
  graphShow(project, {
    rig: RIG.replace('ring 4', 'room.yaml'),
    files: {
      'room.yaml': `speakers: [${[0, 90, 180, 270].map((a) => `{ azimuth: ${a}, distance: 4 }`).join()}]`,
    },
  });
const acoustics = (parameters: object) => [{ patch: 'acoustics', parameters }];

describe('acoustics in a show', () => {
  it("works in the layout's metres, and turns with `facing`", () => {
    const inserts = acoustics({ directivity: 0.5, doppler: false });
    const sources = [
      { signal: 'dc', to: 'out 1', inserts, facing: 90 },
      {
        signal: 'impulse',
        to: 'out 2',
        y: 34.3 / 4,
        inserts: acoustics({ rolloff: 0, air: false }),
      },
      { signal: 'dc', to: 'out 3', inserts, y: 0.25, facing: 170 },
    ];
    const score = `0.1 /P/source/1/metres 0 -16 0
0.2 /P/source/1/facing 0
0.1 /P/source/3/facing -170 0.1
0.3 /P/source/1/metres 1 2`;
    const { channels, at, output } = render(room({ sources }), { duration: 0.4, score });
    const levels = [0.09, 0.19, 0.39].map((time) => decibels(at(time)[4]));
    expect(levels).toEqual([-18.02, -30.02, -24].map((dB) => expect.closeTo(dB, 1)));
    expect(clicks(channels[5])).toEqual([[100, 1]]);
    // The short way round is by its back.
    expect(peak(between(channels[6], 0.05, 0.4))).toBeLessThan(0.01);
    expect(output).toContain('<x> <y> <z>');
  });

  it('shifts a moving source cleanly while its other values are set, and crossfades a jump', () => {
    const source = {
      signal: 'sine 1000',
      gain: -6,
      y: 10,
      inserts: acoustics({ rolloff: 0, air: false }),
    };
    const sources = [1, 2].map((n) => ({ ...source, to: `out ${n}` }));
    const score = `0 /P/source/1/y 5 1
0.4 /P/source/1/spread 0.5
0.5 /P/source/1/facing 30
0.4 /P/source/2/metres 0 3.3 0`;
    const { channels } = render(room({ sources }), { duration: 0.8, score });
    const [moving, shifted] = [between(channels[4], 0.3, 0.8), 1000 * (1 + 20 / 343)];
    expect(decibels(amplitudeAt(moving, shifted))).toBeCloseTo(-6, 1);
    expect(peak(residue(moving, shifted))).toBeLessThan(3e-4);
    expect(peak(residue(between(channels[5], 0.3, 0.8), 1000))).toBeLessThan(2e-3);
    // The old sound is gone after the 20 ms, and no pitch has been heard on the way.
    for (const hz of [500, 2000])
      expect(amplitudeAt(between(channels[5], 0.38, 0.44), hz)).toBeLessThan(1e-3);
  });

  it('has a send follow distance, with no burst at a jump, up to a limit and through a swap', () => {
    const sends = (mix: string) => ({ [mix]: { level: -30, distance: 6 } });
    const inserts = acoustics({ doppler: false, air: false });
    const project = {
      sources: [
        { signal: 'dc', to: 'out 1', y: 16, inserts, sends: sends('a') },
        { signal: 'dc', gain: -20, to: 'none', sends: sends('b') },
      ],
      mixes: [
        { name: 'a', to: 'out 2' },
        { name: 'b', to: 'out 3' },
      ],
    };
    const score = `0.1 /P/source/1/metres 1 0 0
0.15 /P/source/1/metres 0 0 32
0.1 /P/source/2/metres 9000 0 0
0.2 /P/source/2/send/b/distance -1
0.2 /P/source/2/metres 16 0 0
0.25 /P/panner/patch panner.panaz`;
    const { channels, at } = render(room(project), { duration: 0.5, score });
    expect([0.09, 0.14, 0.49].map((t) => Math.round(decibels(at(t)[4])))).toEqual(
      [-36, 0, -30].map((dB) => expect.closeTo(dB)),
    );
    const wet = between(channels[5], 0.05, 0.5).map((x) => decibels(x) + 30);
    expect(peak(wet)).toBeLessThan(0.5);
    const bare = [0.09, 0.19, 0.49].map((time) => decibels(at(time)[6]) + 20);
    expect(bare).toEqual([-18, 12, -34].map((dB) => expect.closeTo(dB, 1)));
  });

  it('names the line of a slope that is out of range', () => {
    const sources = [{ signal: 'dc', sends: { a: { distance: 60 } } }];
    const { output } = periphon(['check', room({ sources, mixes: [{ name: 'a' }] })]);
    expect(output).toMatch(/project.yaml:7: distance cannot be 60[^]*up to 24/);
  });
});

it('spreads a source round the room and not over it, by `vertical_spread`', () => {
  const files = { 'dome.yaml': layoutFile([...ring(4), ...ring(4, 45, 45), [0, 90]]) };
  const rig = 'Panner {\npatch = panner.3d.vbap\nlayout = dome.yaml\n}\n';
  const sources = [{ signal: 'dc', gain: -6, spread: 1, vertical_spread: 0 }];
  const show = graphShow({ sources }, { rig, files, outputs: 9 });
  const { at } = render(show, { duration: 0.2, score: '0.1 /P/source/1/spread/vertical -1' });
  expect(at(0.09)[8]).toBeLessThan(0.1 * Math.min(...at(0.09).slice(0, 4)));
  expect(at(0.19)[8]).toBeGreaterThan(0.1);
});
