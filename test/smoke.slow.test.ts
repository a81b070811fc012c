import { spawn, spawnSync } from 'node:child_process';
import dgram from 'node:dgram';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { INSTALL, linuxNode, run, USER_ENV, windowsNode } from './support/installs.js';
import { freshOffset, until } from './support/live.js';
import { needs } from './support/needs.js';
import { makeShow, peak, readWav, ROOT, tempFolder, writeFiles } from './support/show.js';

const work = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'periphon-')));
afterAll(() => fs.rmSync(work, { recursive: true, maxRetries: 5 }));

const LAST_SPEAKER = `import { definePlugin, gainPanner } from 'periphon/sdk';
const last = gainPanner({
  create: () => ({
    gains(_source: unknown, out: Float32Array): void {
      out.fill(0)[out.length - 1] = 0.5;
    },
  }),
});
export default definePlugin({ name: 'last', contract: 1, patches: { 'panner.last': last } });
`;
const ON_FIRST = [1, 0, 0, 0, 0, 0, 0, 0];
const ON_LAST = [0, 0, 0, 0, 0, 0, 0, 0.5];

interface System {
  /** The words that start Node. */
  readonly node: string[];
  readonly env: NodeJS.ProcessEnv;
  readonly npmFlags: string[];
}

async function linux(): Promise<System> {
  return { node: [await linuxNode()], env: USER_ENV, npmFlags: [] };
}

async function windows(major: 20 | 22): Promise<System> {
  needs('wine');
  const env = {
    ...USER_ENV,
    WINEPREFIX: path.join(work, 'wine'),
    WINEDEBUG: '-all',
    // No offer to download Mono or Gecko, no menu entries, and no dialog on a crash.
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe,winedbg.exe=',
    DISPLAY: '',
  };
  // A prefix has a server of its own, so this ends only what the test started.
  onTestFinished(() => {
    for (const flag of ['--kill', '--wait']) spawnSync('wineserver', [flag], { env });
  });
  // Node refuses the Windows 7 that Wine claims to be.
  const setUp = spawn('wine', ['winecfg', '-v', 'win10'], { env, stdio: 'ignore' });
  expect(await once(setUp, 'exit')).toEqual([0, null]);
  return { node: ['wine', await windowsNode(major)], env, npmFlags: ['--os=win32', '--cpu=x64'] };
}

/** Installs the checkout's tarball, and gives a function that starts its command line. */
async function install({ node: [program, ...words], env, npmFlags }: System) {
  const site = writeFiles(tempFolder(), { 'package.json': '{ "private": true }' });
  await run(ROOT, 'npm', 'pack', '--ignore-scripts', '--silent', '--pack-destination', site);
  const tarball = fs.readdirSync(site).find((name) => name.endsWith('.tgz'))!;
  await run(site, 'npm', ...INSTALL, '--ignore-scripts', ...npmFlags, `./${tarball}`);
  const cli = path.join(site, 'node_modules/periphon/bin/periphon.js');
  return (cwd: string, ...args: string[]) => {
    // Under Wine, Node can use a file for its streams but not a pipe.
    const log = path.join(tempFolder({ log: '' }), 'log');
    const [input, output] = [fs.openSync(log, 'r'), fs.openSync(log, 'a')];
    const child = spawn(program, [...words, cli, ...args], {
      ...{ cwd, env },
      stdio: [input, output, output],
    });
    [input, output].forEach((file) => fs.closeSync(file));
    onTestFinished(() => void child.kill('SIGKILL'));
    return { exited: once(child, 'exit'), printed: () => fs.readFileSync(log, 'utf8') };
  };
}

/** The last frame of a file that may still be growing, or not yet there. */
function lastGains(file: string) {
  if (!(fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0)) return [];
  return readWav(file).map((channel) => Math.round(1000 * (channel.at(-1) ?? NaN)) / 1000 + 0);
}

describe('the installed host', { timeout: 900_000 }, () => {
  needs('linux');

  it.each([
    ['Node 24', linux],
    // Node 20 alone launches its engine and its renders with a flag of V8's.
    ['Windows Node 20 under Wine', () => windows(20)],
    ['Windows Node 22 under Wine', () => windows(22)],
  ])('starts, checks, renders and runs a show on %s', async (_, system) => {
    const start = await install(await system());
    const periphon = async (cwd: string, ...args: string[]) => {
      const { exited, printed } = start(cwd, ...args);
      const [code] = await exited;
      expect(code, printed()).toBe(0);
      return printed();
    };

    const home = tempFolder();
    await periphon(home, 'init', 'my show');
    expect(await periphon(home, 'check', 'my show')).toContain('panner.3d.vbap');
    await periphon(home, 'render', 'my show', '--out', 'hello.wav', '--duration', '1');
    expect(Math.min(...readWav(path.join(home, 'hello.wav')).map(peak))).toBeGreaterThan(0.01);

    const plugged = { configs: 'Plugins = last.ts', files: { 'last.ts': LAST_SPEAKER } };
    const rendered = makeShow({ ...plugged, panner: 'patch = panner.last\nlayout = ring 8' });
    await periphon(rendered, 'render', '.', '--out', 'out.wav', '--duration', '0.2');
    expect(lastGains(path.join(rendered, 'out.wav'))).toEqual(ON_LAST);

    const [show, offset] = [makeShow(plugged), freshOffset()];
    const flags = ['--device=none', `--port-offset=${offset}`, '--record=live.wav'];
    const host = start(show, 'run', '.', ...flags);
    const waitFor = (found: () => boolean, what: string) =>
      until(found, what, 120_000).catch((error) => expect.fail(`${error}\n${host.printed()}`));
    const hears = (gains: number[]) =>
      waitFor(() => `${lastGains(path.join(show, 'live.wav'))}` === `${gains}`, `${gains}`);
    await waitFor(() => host.printed().includes('ready:'), 'the host to be ready');
    await hears(ON_FIRST);
    const socket = dgram.createSocket('udp4');
    socket.send('/P/panner/patch panner.last', 15001 + offset, '127.0.0.1', () => socket.close());
    await hears(ON_LAST);
    expect(await periphon(show, 'status', `--port-offset=${offset}`)).toContain('panner.last');
  });
});
