import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { EXAMPLES, exampleShow, PAGE, RAIN } from './support/extending.js';
import { periphon, render, ROOT, tempFolder } from './support/show.js';
import { largestDifference } from './support/sound.js';

describe('the page on decoders and drivers', () => {
  it('has two examples, whose types check', () => {
    expect(Object.keys(EXAMPLES)).toEqual(['au.ts', 'tape.ts']);
    const cwd = tempFolder({ ...EXAMPLES, 'package.json': '{ "type": "module" }' });
    fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(cwd, 'node_modules'));
    const tsc =
      'node_modules/typescript/bin/tsc --noEmit --strict --skipLibCheck --module nodenext --types node au.ts tape.ts';
    const checked = spawnSync(process.execPath, tsc.split(' '), { cwd, encoding: 'utf8' });
    expect(checked).toMatchObject({ status: 0, stdout: '' });
  });

  it.each(['decoder.ts', 'driver.ts'])('has a row for every member in sdk/%s', (file) => {
    const source = fs.readFileSync(path.join(ROOT, 'core/src/sdk', file), 'utf8');
    const members = Array.from(source.matchAll(/^ {2}(?:readonly )?(\w+)\??[:(]/gm), (m) => m[1]);
    const documented = PAGE.match(/^\| `[^|]*/gm)!.join('');
    expect(members.length).toBeGreaterThan(10);
    expect(members.filter((name) => !new RegExp(`\`${name}[\`(]`).test(documented))).toEqual([]);
  });

  it('has a decoder that `check` uses, also for its refusals', () => {
    expect(periphon(['check', exampleShow()])).toMatchObject({ status: 0, stderr: '' });
    const { status, stderr } = periphon(['check', exampleShow({ files: { 'rain.au': '.snd' } })]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/project.yaml:\d+: rain.au is damaged: its header is cut short/);
  });

  it('has a decoder that renders a source, and an --input', () => {
    const show = exampleShow({
      configs: 'Inputs = 1-2',
      sources: [
        { file: 'rain.au', channel: 2 },
        { input: 2, azimuth: -90 },
      ],
    });
    const { channels } = render(show, { duration: 0.2, args: ['--input', `${show}/rain.au`] });
    for (const played of [channels[0], channels[2]]) {
      expect(largestDifference(played, RAIN.subarray(0, 9600))).toBeLessThan(1e-6);
    }
  });

  it('has a driver that `devices` lists, though another driver fails', () => {
    const show = exampleShow({
      configs: 'Plugins = bad.js',
      files: {
        'bad.js': `export default { name: 'bad', contract: 1, drivers: { bad: { list() { throw new Error('no server') }, open() {} } } };`,
      },
    });
    const { status, stdout, stderr } = periphon(['devices', show, '--json']);
    expect(status).toBe(0);
    expect(stderr).toContain('warning: the driver bad failed to list its devices: no server');
    expect(JSON.parse(stdout)).toContainEqual({
      ...{ name: 'tape:deck', outputs: 64, inputs: 0, sampleRate: 48000 },
      ...{ hostApi: 'tape', isDefault: false, driver: 'tape', ownName: 'deck' },
    });
  });
});
