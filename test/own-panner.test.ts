import { describe, expect, it } from 'vitest';
import { between, signal } from './support/blocks.js';
import { clicks, graphShow, near, widestGap } from './support/graph.js';
import { largestStep, periphon, render, wavBytes } from './support/show.js';

describe('a source that names a panner', () => {
  it('has its parameters and messages, and keeps them through a swap of the other', () => {
    const sources = [
      { signal: 'dc', gain: -6.0206 },
      { name: 'own', signal: 'dc', panner: 'pick', parameters: { output: 2 } },
    ];
    const score = `0.1 /P/source/own/param/output 3
0.2 /P/panner/patch panner.panaz
0.5 /P/source/2/panner/msg output 4
0.5 /P/source/1/panner/msg output 4
0.5 /P/source/2/param/outptu 4
0.6 /P/sources/add guest signal dc panner pick parameters/output 2`;
    const { at, channels, output } = render(graphShow({ sources }), { duration: 0.9, score });
    expect([0.09, 0.19, 0.49, 0.59, 0.89].map((time) => at(time).slice(0, 4))).toEqual([
      near([0.5, 1, 0, 0]),
      near([0.5, 0, 1, 0]),
      near([0.5, 0, 1, 0]),
      near([0.5, 0, 0, 1]),
      near([0.5, 1, 0, 1]),
    ]);
    expect(Math.max(...channels.map((one) => largestStep(between(one, 0.01, 0.9))))).toBeLessThan(
      0.002,
    );
    expect(output).toContain('no source "1" with a panner of its own');
    expect(output).toContain('Did you mean "output"? For this source, pick has: output.');
  });

  it('sounds as it does under that panner, moving or wide or by a raw coordinate', () => {
    const files = {
      'pair.wav': wavBytes([1, 2].map((n) => signal(0.2, (t) => Math.sin(900 * n * t) / 4))),
    };
    const sources = [
      { signal: 'sine 500', distance: 3, azimuth: { lfo: 'saw', hz: 1, min: 0, max: 360 } },
      { file: 'pair.wav', azimuth: 70 },
      { signal: 'sine 300', coord: 0.5 },
    ];
    for (const panner of ['panner.delay', 'panner.panaz']) {
      const rig = `Panner {\npatch = ${panner}\nlayout = ring 4\n}\n`;
      const own = graphShow({ sources: sources.map((one) => ({ ...one, panner })) }, { files });
      const [a, b] = [own, graphShow({ sources }, { files, rig })].map(
        (show) => render(show).channels,
      );
      expect(clicks(b[1]).length).toBeGreaterThan(1000);
      expect(widestGap(a, b)).toBeLessThan(1e-6);
    }
  });

  it("passes by a decoder that the project's panner encodes for", () => {
    const rig = `Panner {\npatch = panner.ambisonic.encode 1\nlayout = ring 4\nuse_transform = 1\nTransform {\npatch = ambisonic.decode 1\n}\n}\n`;
    const sources = [{ signal: 'dc', panner: 'pick', parameters: { output: 3 } }];
    expect(render(graphShow({ sources }, { rig })).at(0.05).slice(0, 4)).toEqual(
      near([0, 0, 1, 0]),
    );
  });

  it('is told what is wrong, at its line', () => {
    const check = (...sources: object[]) => periphon(['check', graphShow({ sources })]).output;
    expect(check({ panner: 'pick', to: 'out 1' })).toMatch(
      /yaml:4: this source names a panner, but is not panned/,
    );
    const output = check(
      { panner: 'panner.vbpa' },
      { panner: 'eq' },
      { panner: 'panner.ambisonic.encode 2' },
      { panner: 'pick', parameters: { outptu: 1 } },
    );
    expect(output).toMatch(/yaml:4: no plugin provides "panner.vbpa"/);
    expect(output).toMatch(/yaml:7: eq is a transform/);
    expect(output).toMatch(/yaml:10: .* has 9 outputs, but the project's panner has 4/);
    expect(output).toMatch(/yaml:15: .*outptu/);
  });
});
