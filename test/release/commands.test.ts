import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { holdToRelease, run, thaw } from './pin.js';

const COMMANDS = [
  ...'run render check init demo devices convert layout status do'.split(' '),
  ...'new test list codegen build'.split(' ').map((name) => `plugin ${name}`),
];

/** Each spelling of each flag, with whether it takes a value, and the choices that it lists. */
function flagsIn(help: string) {
  const entries = help.split(/\n(?= {2}\S)/).filter((entry) => entry.startsWith('  -'));
  return entries.flatMap((entry) => {
    const [usage] = entry.trim().split(/ {2,}/);
    const listed = /choices:((?:\s*"[^"]*",?)+)/.exec(entry)?.[1].match(/\w+/g) ?? [];
    const choices = Object.fromEntries(listed.map((choice) => [choice, true]));
    const flags = usage.match(/(?<!\S)--?[\w-]+/g)!;
    return flags.map((flag) => [flag, { value: usage.includes('<'), choices }] as const);
  });
}

it('has every released command and flag, and requires no more arguments', async () => {
  const found: Record<string, unknown> = {};
  for (const command of COMMANDS) {
    const { stdout } = await run(...command.split(' '), '--help');
    const required = stdout.split('\n')[0].split('<').length - 1;
    found[command] = { required, ...Object.fromEntries(flagsIn(stdout)) };
  }
  holdToRelease('commands', found);
});

it.each(['--version', '-V', '-v'])('prints its version for %s', async (flag) => {
  expect((await run(flag)).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});

it('lists every released patch, with its parameters and messages', async () => {
  const prose = ['description', 'usage', 'version'];
  const { stdout } = await run('plugin', 'list', '--json');
  const { patches } = JSON.parse(stdout, (key, value) =>
    prose.includes(key) ? undefined : key === 'choices' ? { ...value } : value,
  );
  const named = patches.map((patch: { name: string }) => [patch.name, patch]);
  holdToRelease('patches', Object.fromEntries(named), 0);
});

it('converts and checks a released show', async () => {
  const show = thaw('shows/theatre');
  await run('convert', show);
  expect(fs.existsSync(path.join(show, 'periphon.yaml'))).toBe(true);
  expect((await run('check', show)).stdout).toContain('panner.3d.vbap');
});

it('builds and passes a released plugin', async () => {
  const plugin = thaw('plugins/periphon-old-gain');
  fs.rmSync(path.join(plugin, 'dist'), { recursive: true });
  await run('plugin', 'build', plugin);
  const { stdout } = await run('plugin', 'test', plugin, '--json', '--no-plots', '--layout=quad');
  expect(JSON.parse(stdout)).toMatchObject({ package: 'periphon-old-gain', passed: true });
});
