import { testPlugin } from 'periphon/testing';
import { describe, expect, it } from 'vitest';
import fs from 'node:fs';
import path from 'node:path';
import { buildFader, crashWhenMuted, throughFader } from './support/native.js';
import {
  largestStep,
  makeShow,
  periphon,
  render,
  ROOT,
  tempFolder,
  writeFiles,
} from './support/show.js';

const close = (...values: number[]) => values.map((value) => expect.closeTo(value, 3));

describe('patch = native', () => {
  it('runs the example as a transform, with parameters from the config and from a score', () => {
    const sources = [{ signal: 'dc', azimuth: 90 }];
    const show = buildFader(makeShow({ panner: throughFader('GAIN -20'), sources }));
    const { at, channels } = render(show, {
      duration: 0.4,
      score: '0.2 /P/panner/transform/msg GAIN 0',
    });
    expect([at(0)[6], at(0.39)[6]]).toEqual(close(0.1, 1));
    expect(largestStep(channels[6])).toBeLessThan(0.01);
  });

  it('runs it as a panner, with a graph for each source', () => {
    const show = makeShow({
      panner: 'patch = native fader\nmsg = MODE Ring\nlayout = ring 8',
      sources: [
        { signal: 'dc', azimuth: 90 },
        { signal: 'dc', azimuth: -22.5 },
      ],
    });
    const half = Math.SQRT1_2;
    expect(render(buildFader(show)).at(0.05)).toEqual(close(half, half, 0, 0, 0, 0, 1, 0));
  });

  it('lands a MIDI event on its sample', () => {
    const show = buildFader(makeShow({ panner: throughFader() }));
    const { channels } = render(show, {
      score: `${1001 / 48000} /P/panner/transform/msg midi 176 7 0`,
    });
    expect(channels[0].findIndex((sample) => sample < 0.999)).toBe(1001);
  });

  it("reports a library's error code, and a faulty parameters.json, each at its line", () => {
    const show = makeShow({ panner: throughFader() });
    buildFader(show, (source) => source.replace('num_channels == 0', 'num_channels > 2'));
    const refused = periphon(['check', show]);
    expect(refused.output).toMatch(/P_config\.txt:9: .*fader\.so .*BBX_ERROR_INVALID_PARAMETER/);
    expect(refused.status).toBe(1);
    writeFiles(show, { 'parameters.json': '{"parameters": [\n{"id": "GAIN"}]}' });
    expect(periphon(['check', show]).output).toContain('parameters.json:2: ');
  });

  it.each([{}, { PERIPHON_PLAIN_SIMD: '1' }])(
    'is named when it crashes a render, with %o',
    (env) => {
      const files = { 'score.txt': '0.1 /P/panner/transform/msg MUTE 1' };
      const show = buildFader(makeShow({ panner: throughFader(), files }), crashWhenMuted);
      // With plain SIMD a render starts with no parent, as it does from Node 22 on.
      const { status, output } = periphon(
        ['render', '.', '-o', 'out.wav', '--score', 'score.txt'],
        {
          cwd: show,
          env: { ...process.env, ...env },
        },
      );
      expect(status).toBe(1);
      expect(output).toMatch(
        /P_config.txt:\d+: native fader.so \(periphon-native\) crashed the render/,
      );
      expect(fs.existsSync(path.join(show, 'out.wav'))).toBe(false);
    },
  );

  it('has an example that passes the kit, which also survives a library that crashes', async () => {
    const kit = (folder: string) =>
      testPlugin(path.join(ROOT, 'plugins/native'), {
        args: [path.join(folder, 'fader.so')],
        messages: [['MODE', 'Ring']],
        layouts: ['quad'],
      });
    const sound = await kit(buildFader(tempFolder()));
    expect(sound).toMatchObject({
      passed: true,
      patches: [{ layouts: ['quad'] }, { layouts: ['quad'] }],
    });
    const { checks } = await kit(buildFader(tempFolder(), crashWhenMuted));
    expect(checks.at(-1)?.detail).toContain('SIGSEGV');
  });
});
