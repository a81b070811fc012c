import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { makeShow, periphon, render, wavBytes } from './support/show.js';

const check = (options: Parameters<typeof makeShow>[0]) => periphon(['check', makeShow(options)]);

describe('check, on what only a live show uses', () => {
  it('knows every stock port, and warns of any other', () => {
    const names = ['console', 'cuestation', 'spatgris', 'adm-osc-reply', 'am-udp-osc', 'consol'];
    const { stdout, stderr } = check({
      sections: `Ports {\n${names.map((name) => `${name} = off`).join('\n')}\n}`,
    });
    expect(stderr).toMatch(/warning: there is no port called "consol"[^]*Did you mean "console"/);
    expect(stdout).toContain('OK, 1 warning');
  });

  it('leaves the ports alone if a plugin starts only when live', () => {
    const manifest = { name: 'periphon-desk', main: 'index.js', periphon: { hooks: ['run'] } };
    const files = { 'node_modules/periphon-desk/package.json': JSON.stringify(manifest) };
    const result = check({ sections: 'Ports {\ndesk = 9000\n}', files });
    expect(result).toMatchObject({ status: 0, stderr: '' });
  });

  it('refuses an unknown key of the Console section', () => {
    const { status, stderr } = check({ sections: 'Console {\nTokn = secret\n}' });
    expect(stderr).toMatch(/^am_config\.txt:\d+: the Console section has no key "tokn"/);
    expect(status).toBe(1);
  });
});

describe('a syntax error', () => {
  const BROKEN = `export default {
    create: (context) => ({
      gains: (source, out) => {
        out[0] = = 1;
      },
    }),
  };`;

  it.each(['own.ts', 'own.js'])('in the plugin %s is reported first, at its line', (name) => {
    const { stderr } = check({
      configs: `Plugins = ${name}`,
      panner: 'patch = panner.own',
      files: { [name]: BROKEN },
    });
    expect(stderr).toMatch(/^\S*own\.[jt]s:4: .*Unexpected token\n {2}4 \| +out\[0\] = = 1;/);
  });

  it.each(['project.ts', 'project.js'])('in %s is reported at its line', (name) => {
    const { stderr } = check({ files: { [`Projects/P/${name}`]: BROKEN } });
    expect(stderr).toContain(`Projects/P/${name}:4: Unexpected token`);
  });

  it('in a plugin is reported again by a reload', () => {
    const show = makeShow({ configs: 'Plugins = own.ts', files: { 'own.ts': BROKEN } });
    expect(render(show, { score: '0.05 /AM/Reload' }).stderr.match(/own\.ts:4: /g)).toHaveLength(2);
  });
});

describe('a file to write', () => {
  const sound = wavBytes([new Float32Array(480).fill(0.5)]);
  const files = { 'Projects/P/rain.wav': sound, 'take.wav': sound, 'take.txt': '0 /AM/Mute' };
  const RUN = 'run --device none --port-offset 9';

  it.each([
    'render --out Projects/P/rain.wav',
    'render --input take.wav --out ./take.wav',
    `${RUN} --record Projects/P/rain.wav`,
    `${RUN} --score take.txt --record-score take.txt`,
    `${RUN} --record-score am_config.txt`,
  ])('never replaces one in use: %s', (line) => {
    const cwd = makeShow({ sources: [{ file: 'rain.wav' }], files });
    const args = line.split(' ');
    const target = path.join(cwd, args[args.length - 1]);
    const before = fs.readFileSync(target);
    const { status, stderr } = periphon(args, { cwd });
    expect([status, stderr]).toEqual([1, expect.stringContaining('would replace a file in use')]);
    expect(fs.readFileSync(target)).toEqual(before);
  });

  it.each(['render --out', `${RUN} --record`])('must be named as WAV: %s', (line) => {
    const { status, stderr } = periphon([...line.split(' '), 'mix.mp3'], { cwd: makeShow() });
    expect([status, stderr]).toEqual([1, expect.stringContaining('ends in .wav')]);
  });
});

describe('a name that is nearly right', () => {
  it.each(['vbap', 'panner.vbap'])('leads from %s to the patch', (name) => {
    expect(check({ panner: `patch = ${name} 8` }).stderr).toContain('mean "panner.3d.vbap"?');
  });

  it('leads to a sound file in another letter case', () => {
    const files = { 'Projects/P/Rain.WAV': wavBytes([[0]]) };
    expect(check({ sources: [{ file: 'rains.wav' }], files }).stderr).toContain('mean "Rain.WAV"?');
  });

  it('serves for cues.yml', () => {
    const cues = 'version: 1\ncues:\n  - { id: 1, steps: [{ set: { Bus 1 Mute: true } }] }';
    const show = makeShow({ files: { 'Projects/P/cues.yml': cues } });
    expect(render(show, { score: '0 /go' }).at(0.09)[0]).toBe(0);
  });
});
