import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { INSTALL, run } from './support/installs.js';
import { buildFader } from './support/native.js';
import { needs } from './support/needs.js';
import { makeShow, peak, readWav, ROOT, tempFolder, wavBytes, writeFiles } from './support/show.js';
import type { ShowOptions } from './support/show.js';

const SLOW = 600_000;

const work = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'periphon-')));
afterAll(() => fs.rmSync(work, { recursive: true }));

const project = (folder: string) => writeFiles(folder, { 'package.json': '{ "private": true }' });
const hostIn = (folder: string) => path.join(folder, 'node_modules/periphon');
const cli = (host: string, cwd: string, ...args: string[]) =>
  run(cwd, process.execPath, path.join(host, 'bin/periphon.js'), ...args);

async function pack(cwd: string, ...args: string[]): Promise<string[]> {
  const output = await run(cwd, 'npm', 'pack', '--json', '--pack-destination', work, ...args);
  return JSON.parse(output).map(({ filename }: { filename: string }) => path.join(work, filename));
}

async function renderWith(host: string, show: string) {
  await cli(host, show, 'render', '.', '--out', 'out.wav', '--duration', '0.2');
  return readWav(path.join(show, 'out.wav'));
}

const atRight = { sources: [{ signal: 'dc', azimuth: -90 }] };
const lastSamples = (channels: Float32Array[]) => channels.map((channel) => channel.at(-1));
const THIRD_OF_EIGHT = [0, 0, 1, 0, 0, 0, 0, 0].map((gain) => expect.closeTo(gain, 4));

describe('the host, installed from its tarball', { timeout: SLOW }, () => {
  const site = project(path.join(work, 'site'));
  const host = hostIn(site);

  // The suite has built the checkout. With no install scripts, naudiodon is left unbuilt.
  beforeAll(async () => {
    const [tarball] = await pack(ROOT, '--ignore-scripts');
    await run(site, 'npm', ...INSTALL, '--ignore-scripts', tarball);
  }, SLOW);

  it('renders without naudiodon', async () => {
    expect(fs.existsSync(path.join(site, 'node_modules/naudiodon/build'))).toBe(false);
    expect(lastSamples(await renderWith(host, makeShow(atRight)))).toEqual(THIRD_OF_EIGHT);
    const demo = path.join(tempFolder(), 'demo');
    fs.cpSync(path.join(host, 'configs/demo'), demo, { recursive: true });
    expect(Math.max(...(await renderWith(host, demo)).map(peak))).toBeGreaterThan(0);
  });

  it('scaffolds a panner that tests, packs, installs into a show and plays', async () => {
    const plugin = path.join(tempFolder(), 'periphon-panner-foo');
    await cli(host, site, 'plugin', 'new', plugin);
    const contents = async () => run(work, 'tar', '-xzOf', (await pack(plugin))[0]);
    const beforeInstall = await contents();

    await run(plugin, 'npm', ...INSTALL);
    await run(plugin, 'npm', 'test');
    expect(await contents()).toBe(beforeInstall);
    const lock = fs.readFileSync(path.join(plugin, 'package-lock.json'), 'utf8');
    expect(beforeInstall + lock).not.toContain(path.basename(work));
    expect(lock).not.toContain('node_modules/periphon');

    const show = project(makeShow({ panner: 'patch = panner.foo\nlayout = ring 8', ...atRight }));
    await run(show, 'npm', ...INSTALL, path.join(work, 'periphon-panner-foo-0.1.0.tgz'));
    expect(fs.existsSync(hostIn(show))).toBe(false);
    expect(lastSamples(await renderWith(host, show))).toEqual(THIRD_OF_EIGHT);
  });

  describe("with only one stock plugin's own tarball", () => {
    const folders = fs.readdirSync(path.join(ROOT, 'plugins'));
    /** They do the duties of every output. */
    const EVERY_SHOW_NEEDS = ['strip', 'dynamics', 'room', 'limiter'].map(
      (job) => `periphon-insert-${job}`,
    );
    const store = project(path.join(work, 'store'));
    // It lies below the site, whose node_modules holds the host's libraries.
    const bare = hostIn(path.join(site, 'bare'));

    beforeAll(async () => {
      const filter = (file: string) => !/node_modules[\\/]periphon-/.test(file);
      fs.cpSync(host, bare, { recursive: true, filter });
      const workspaces = folders.map((folder) => `--workspace=plugins/${folder}`);
      const tarballs = await pack(ROOT, '--ignore-scripts', ...workspaces);
      await run(store, 'npm', ...INSTALL, '--ignore-scripts', ...tarballs);
    }, SLOW);

    const direct = (transform = ''): ShowOptions => ({
      rig: `Project {\nvolume = 0\n}\nAux {\nnum_outputs = 2\noutput_channels = 1 2\n${transform}}\n`,
      sources: [{ signal: 'noise', to: 'aux 1' }],
    });
    const aux = (patch: string) => direct(`use_transform = 1\nTransform {\npatch = ${patch}\n}\n`);
    const panner = (patch: string) => ({ panner: `patch = ${patch}\nlayout = ring 8` });
    const insert = (line: string, files = {}): ShowOptions => ({
      ...direct(),
      sources: [{ signal: 'noise', to: 'aux 1', inserts: [line] }],
      files,
    });
    const sound = (name: string, bytes?: Buffer): ShowOptions => ({
      ...direct(),
      sources: [{ file: name, channel: 1, to: 'aux 1' }],
      files: { [name]: bytes ?? fs.readFileSync(path.join(ROOT, 'test/fixtures/sounds', name)) },
    });
    const half = wavBytes([new Float32Array(64).fill(0.5)]);
    /** A plugin that is not named here has hooks or layouts, and must load beside a plain show. */
    const SHOWS: Record<string, ShowOptions> = {
      'decoder-mp3': sound('long.mp3'),
      'decoder-ogg': sound('long.ogg'),
      'decoder-pcm': sound('half.wav', half),
      'insert-acoustics': insert('acoustics'),
      'insert-convolve': insert('convolve half.wav', { 'half.wav': half }),
      'insert-dynamics': insert('compressor'),
      'insert-reverb': insert('reverb'),
      native: aux('native fader.so'),
      'panner-ambisonic': panner('panner.ambisonic 3'),
      'panner-dbap': panner('panner.dbap'),
      'panner-delay': panner('panner.delay'),
      'panner-panaz': panner('panner.panaz'),
      'panner-triset': panner('panner.triset'),
      'panner-vbap': panner('panner.3d.vbap'),
      'panner-wfs': panner('panner.wfs'),
      'transform-binaural': aux('binaural'),
      'transform-matrix': aux('matrix~ 2 2\nmsg = 0 0 1'),
    };

    it.each(folders)('works with %s, which finds only the peers it declares', async (folder) => {
      const name = `periphon-${folder}`;
      const show = makeShow(SHOWS[folder] ?? direct());
      const [from, to] = [store, show].map(
        (root) => (id: string) => path.join(root, 'node_modules', id),
      );
      const needed = [name, ...EVERY_SHOW_NEEDS];
      // Its impulse response is a WAV file.
      if (folder === 'insert-convolve') needed.push('periphon-decoder-pcm');
      for (const id of needed) fs.cpSync(from(id), to(id), { recursive: true });
      const json = JSON.parse(fs.readFileSync(path.join(to(name), 'package.json'), 'utf8'));
      const peers = Object.keys(json.peerDependencies);
      for (const peer of peers.filter((id) => id !== 'periphon' && !fs.existsSync(to(id)))) {
        fs.mkdirSync(path.dirname(to(peer)), { recursive: true });
        fs.symlinkSync(from(peer), to(peer));
      }
      if (folder === 'native') buildFader(show, undefined, to(name));

      const { patches, extensions } = JSON.parse(await cli(bare, show, 'plugin', 'list', '--json'));
      expect(new Set([...patches, ...extensions].map((one) => one.package))).toEqual(
        new Set([...needed, ...peers.filter((id) => id.startsWith('periphon-'))]),
      );
      expect(Math.max(...(await renderWith(bare, show)).map(peak))).toBeGreaterThan(0.01);
      expect(peers).toEqual(
        expect.arrayContaining(packagesImportedBy(path.join(to(name), 'dist'))),
      );
    });
  });
});

/** Lazy imports included, which a short render may never reach. */
function packagesImportedBy(folder: string) {
  const pattern =
    /(?:^(?:import|export|\}).* from |^import |\bimport\()"((?:@[\w-]+\/)?\w[\w.-]*)[/"]/gm;
  return fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.js'))
    .flatMap((name) => [...fs.readFileSync(path.join(folder, name), 'utf8').matchAll(pattern)])
    .map(([, id]) => id);
}

describe('the last commit', { timeout: SLOW }, () => {
  it('builds itself when installed from a git URL, and renders', async () => {
    needs('git');
    const site = project(tempFolder());
    await run(
      site,
      'npm',
      ...INSTALL,
      '--omit=optional',
      '--allow-git=all',
      `git+${pathToFileURL(ROOT)}`,
    );
    expect(lastSamples(await renderWith(hostIn(site), makeShow(atRight)))).toEqual(THIRD_OF_EIGHT);
  });
});
