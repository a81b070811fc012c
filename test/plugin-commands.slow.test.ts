import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { assertConforms } from 'periphon/testing';
import { describe, expect, it } from 'vitest';
import { needs } from './support/needs.js';
import { makeShow, periphon, render, rms, ROOT, tempFolder, writeFiles } from './support/show.js';

const read = (...parts: string[]) => fs.readFileSync(path.join(...parts), 'utf8');

function scaffold(name: string, ...options: string[]) {
  const folder = path.join(tempFolder(), name);
  const { status, output } = periphon(['plugin', 'new', folder, ...options]);
  expect(status, output).toBe(0);
  return folder;
}

describe('periphon plugin new', () => {
  it.each([
    ['periphon-panner-foo', 'periphon-panner-foo', { patches: ['panner.foo'] }],
    ['foo', 'foo', { patches: ['panner.foo'] }],
    ['@me/periphon-panner-foo', '@me/periphon-panner-foo', { patches: ['panner.foo'] }],
    ['Großer Dôme', 'gro-er-dome', { patches: ['panner.gro-er-dome'] }],
    ['periphon-transform-foo', 'periphon-transform-foo', { patches: ['transform.foo'] }],
    ['periphon-control-foo', 'periphon-control-foo', { hooks: true }],
  ])('makes the folder %s the package %s', (folder, name, manifest) => {
    const json = JSON.parse(read(scaffold(folder), 'package.json'));
    expect(json).toMatchObject({ name, keywords: ['periphon-plugin'], periphon: manifest });
  });

  it.each(['gain', 'delay', 'signal', 'transform', 'hooks'])(
    'writes a %s plugin that conforms and plays before any install',
    async (template) => {
      const folder = scaffold('foo', '--template', template);
      await assertConforms(folder);
      const { channels } = render(path.join(folder, 'example'), { duration: 4 });
      expect(channels.map((channel) => rms(channel) > 0.001)).toEqual(Array(8).fill(true));
      expect(read(folder, 'README.md') + read(folder, 'src/index.ts')).not.toMatch(/\bmy[-.]/);
    },
  );

  it('writes hooks that answer their message', () => {
    const show = makeShow({ configs: `Plugins = "${scaffold('foo', '-t', 'hooks')}"` });
    expect(render(show, { duration: 1, score: '0 /foo/dim 20' }).at(0.9)[0]).toBeCloseTo(0.1, 3);
  });

  it('replaces nothing, and refuses a name that npm or another plugin would', () => {
    const cwd = tempFolder({ 'foo/README.md': 'mine' });
    const refusal = (...args: string[]) => periphon(['plugin', 'new', ...args], { cwd }).stderr;
    expect(refusal('foo')).toContain('foo/README.md exists already');
    expect(refusal('bar', '--name', 'Two Words')).toContain('cannot be called "Two Words"');
    expect(refusal('stereo')).toContain('panner.stereo is already provided');
    expect(fs.readdirSync(cwd, { recursive: true })).toEqual(['foo', 'foo/README.md']);
  });
});

describe('periphon plugin build', () => {
  it('names the line that does not compile, and keeps the last build', () => {
    const cwd = scaffold('foo');
    const built = read(cwd, 'dist/index.js');
    writeFiles(cwd, { 'src/index.ts': '\nexport const = 1;' });
    expect(periphon(['plugin', 'build'], { cwd }).stderr).toMatch(/^src\/index\.ts:2: /);
    expect(read(cwd, 'dist/index.js')).toBe(built);
  });
});

describe('periphon plugin list', () => {
  const plugin = (patch: string, contract = 1) =>
    `export default { name: 'x', contract: ${contract}, patches: { '${patch}': {
      kind: 'gain', usage: '<size>', messages: { aim: { usage: '<degrees>' } },
      parameters: { width: { type: 'float', min: 1, max: 4, default: 2 } },
      create: () => ({ gains() {} }) } } };`;
  const installed = (sources: Record<string, string>) =>
    Object.fromEntries(
      Object.entries(sources).flatMap(([name, source]) => [
        [`node_modules/${name}/index.js`, source],
        [
          `node_modules/${name}/package.json`,
          JSON.stringify({ name, version: '1.2.3', type: 'module', keywords: ['periphon-plugin'] }),
        ],
      ]),
    );

  it('shows each patch with its package, version, arguments, messages and parameters', () => {
    const files = { ...installed({ wide: plugin('panner.wide') }), 'own.js': plugin('panner.own') };
    const show = makeShow({ configs: 'Plugins = own.js', files });
    const { status, stdout } = periphon(['plugin', 'list'], { cwd: show });
    expect(stdout).toContain(
      [
        'panner.wide <size>    gain panner, from wide 1.2.3',
        '    parameters  width (1 to 4, default 2)',
        '    messages    aim <degrees>',
      ].join('\n'),
    );
    expect(stdout).toMatch(/^panner\.3d\.vbap [^]*^panner\.own /m);
    expect(status).toBe(0);
  });

  it('names each broken package, while a show that uses none of them still plays', () => {
    const show = makeShow({
      files: installed({
        future: plugin('panner.future', 2),
        empty: 'export const nothing = 1;',
        throws: 'throw new Error("no licence");',
        'twin-a': plugin('panner.twin'),
        'twin-b': plugin('panner.twin'),
      }),
    });
    const { status, stdout, stderr } = periphon(['plugin', 'list', show]);
    expect(stderr).toMatch(/plugin future declares contract 2/);
    expect(stderr).toMatch(/plugin empty has no default export/);
    expect(stderr).toMatch(/plugin throws failed while being imported: no licence/);
    expect(stderr).toMatch(/"panner.twin" is claimed .*twin-a .*twin-b /);
    expect([status, stdout.includes('panner.3d.vbap')]).toEqual([1, true]);
    expect(render(show).at(0.05)[0]).toBeCloseTo(1, 4);
  });
});

describe('periphon plugin codegen', () => {
  const json = (...ids: string[]) =>
    JSON.stringify({ parameters: ids.map((id) => ({ id, name: id, type: 'boolean' })) });
  const codegen = (cwd: string, ...args: string[]) =>
    periphon(['plugin', 'codegen', ...args], { cwd });
  const MAIN = `#include <stdio.h>
    #include "bbx_params.h"
    #include "bbx_params.h"
    int main(void) { for (int i = 0; i < PARAM_COUNT; i++) printf("%s ", PARAM_IDS[i]); return 0; }`;

  function compileAndRun(cwd: string) {
    needs('gcc');
    const flags = '-std=c99 -Wall -Wextra -Werror -pedantic -I. -x c - -o main';
    execFileSync('gcc', flags.split(' '), { cwd, input: MAIN });
    return execFileSync(path.join(cwd, 'main'), { encoding: 'utf8' });
  }

  it('writes the same indices in C, Rust and TypeScript', async () => {
    const cwd = tempFolder({
      'parameters.json': Buffer.from(`\uFEFF${json('GAIN', 'wet')}`, 'utf16le'),
    });
    expect(codegen(cwd).status).toBe(0);
    expect(compileAndRun(cwd)).toBe('GAIN wet ');
    expect(read(cwd, 'bbx_params.h')).toContain('#define PARAM_GAIN 0\n#define PARAM_WET 1\n');
    expect(read(cwd, 'params.rs')).toContain(
      'pub const PARAM_WET: usize = 1;\npub const PARAM_COUNT: usize = 2;\n',
    );
    expect({ ...(await import(pathToFileURL(path.join(cwd, 'params.ts')).href)) }).toEqual({
      PARAM_GAIN: 0,
      PARAM_WET: 1,
      PARAM_COUNT: 2,
      PARAM_IDS: ['GAIN', 'wet'],
    });
  });

  it('writes a header that compiles when there are no parameters', () => {
    const cwd = tempFolder({ 'parameters.json': json() });
    codegen(cwd);
    expect(compileAndRun(cwd)).toBe('');
  });

  it('reads parameters that are declared in code', () => {
    const cwd = tempFolder();
    codegen(cwd, path.join(ROOT, 'plugins/panner-dbap'), '--c', 'bbx_params.h');
    expect(fs.readdirSync(cwd)).toEqual(['bbx_params.h']);
    expect(compileAndRun(cwd)).toBe('rolloff blur ');
  });

  it('replaces only what was generated, and writes nothing from a faulty source', () => {
    const cwd = tempFolder({ 'parameters.json': json('A'), 'count.json': json('count') });
    expect(codegen(cwd, 'count.json').stderr).toContain('PARAM_COUNT, which is taken');
    expect([codegen(cwd).status, codegen(cwd).status]).toEqual([0, 0]);
    writeFiles(cwd, { 'params.rs': 'mine' });
    expect(codegen(cwd).stderr).toContain('params.rs exists already');
    expect(read(cwd, 'params.rs')).toBe('mine');
  });

  it("agrees with the native example's header", () => {
    const [example, cwd] = [path.join(ROOT, 'plugins/native/example'), tempFolder()];
    codegen(cwd, example, '--out', '.');
    expect(read(example, 'bbx_params.h')).toBe(read(cwd, 'bbx_params.h'));
  });
});
