import fs from 'node:fs';
import path from 'node:path';
import * as sdk from 'periphon/sdk';
import { assertConforms } from 'periphon/testing';
import { describe, expect, it } from 'vitest';
import { HostHooks } from '../core/src/kernel/hooks.js';
import { examples, fragments, guide, page, reference } from './support/plugin-docs.js';
import { makeShow, peak, render, tempFolder } from './support/show.js';

const showWith = (name: string, panner: string, azimuth = 0) =>
  makeShow({
    configs: `Plugins = ${name}`,
    files: { [name]: examples[name] },
    panner: `${panner}\nlayout = ring 8`,
    sources: [{ signal: 'dc', azimuth }],
  });

describe('the guide and the reference', () => {
  it('have no example that is left out here', () => {
    expect((guide + reference).match(/```ts/g)).toHaveLength(8);
    expect(fragments).toHaveLength(2);
    expect(Object.keys(examples)).toEqual(
      ['lobe', 'pair', 'flight', 'clip', 'house', 'lobe.test', 'counter', 'project'].map(
        (name) => `${name}.ts`,
      ),
    );
  });

  it.each(['pair.ts', 'flight.ts', 'clip.ts', 'house.ts'])(
    'have a %s that passes the kit',
    (name) => assertConforms(path.join(tempFolder(examples), name)),
  );

  it('open with a panner that plays from the config shown', () => {
    const [, config] = /```\n(Panner \{[^]*?)```/.exec(guide)!;
    const show = makeShow({
      configs: 'Plugins = lobe.ts',
      files: examples,
      rig: `Project {\nvolume = 0\n}\n${config}`,
      sources: [{ signal: 'dc', azimuth: -90 }],
    });
    const gains = render(show).at(0.05);
    expect(Math.hypot(...gains)).toBeCloseTo(1, 4);
    expect(gains[1] / gains[2]).toBeCloseTo(Math.exp(8 * (Math.SQRT1_2 - 1)), 4);
  });

  it('show messages and parameters reaching a panner', () => {
    const panner = 'patch = panner.pair\nmsg = between 3 5\nmsg = law linear';
    const gains = render(showWith('pair.ts', panner, 30)).at(0.05);
    expect(gains).toEqual([0, 0, 0.75, 0, 0.25, 0, 0, 0].map((gain) => expect.closeTo(gain, 4)));
  });

  it('show a transform', () => {
    const transform = 'use_transform = 1\nTransform {\npatch = transform.clip\nmsg = ceiling 0\n}';
    const show = showWith('clip.ts', `patch = panner.3d.vbap\n${transform}`);
    expect(render(show).at(0.05)[0]).toBeCloseTo(Math.tanh(1), 4);
  });

  it('show hooks that rename a patch and take a message', () => {
    const show = showWith('house.ts', 'patch = panner.house');
    const { at } = render(show, { duration: 1, score: '0.2 /blackout' });
    expect([at(0.1)[0], at(0.9)[0]]).toEqual([expect.closeTo(1, 4), expect.closeTo(0, 6)]);
  });

  it('show a project script', () => {
    const files = { 'Projects/P/project.ts': examples['project.ts'] };
    const show = makeShow({ sources: null, files });
    const { channels } = render(show, { duration: 0.4, score: '0.1 /P/side -90' });
    expect(peak(channels[0].subarray(0, 4000))).toBeCloseTo(0.5, 2);
    expect(peak(channels[2].subarray(-4000))).toBeCloseTo(0.5, 2);
  });

  it('show an edit and a recording', () => {
    const [edit, record] = fragments;
    const files = {
      'both.js': `export default { name: 'both', contract: 1, hooks(hooks, host) {
        hooks.hostStart.tap(async () => {
          ${edit.replace('Hall', 'P')}
          ${record}
        });
      } };`,
    };
    const show = makeShow({ configs: 'Plugins = both.js\nInputs = 1-2', files });
    expect(render(show, { duration: 1.5 }).at(1)[0]).toBeCloseTo(10 ** (-12 / 20), 4);
    const { size } = fs.statSync(path.join(show, 'takes/voice.wav'));
    expect(Math.floor(size / 8 / 100)).toBe(480);
  });

  it('list every hook, and only helpers that exist', () => {
    for (const hook of Object.keys(new HostHooks())) expect(reference).toContain(`| \`${hook}\` `);
    const [helpers] = /## Helpers[^]*?\n## /.exec(reference)!;
    const names = Array.from(helpers.matchAll(/`(?:new )?(\w+)[`(]/g), ([, name]) => name);
    expect(Object.keys(sdk)).toEqual(expect.arrayContaining(names));
  });

  it('show a parameters.json that reads', () => {
    const [, json] = /```json\n([^]*?)```/.exec(page('native.md'))!;
    expect(Object.keys(sdk.parseParameters(json))).toEqual(['GAIN', 'MUTE', 'MODE']);
  });
});
