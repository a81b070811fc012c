import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { flacBytes } from '../../../../test/support/encoders.js';
import { RATE, tempFolder, wavBytes, type Files } from '../../../../test/support/show.js';
import { openSound, readRange } from '../../../../test/support/sound.js';
import { PluginRegistry } from '../../kernel/registry.js';

const HALF = [Float32Array.of(0.5, 0.5)];

/** A package whose decoder takes files that start with its name. It leaves a mark when imported. */
const decoder = (name: string, sound = '', rest = ''): Files => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({
    name,
    type: 'module',
    periphon: { decoders: [`.${name}`] },
  }),
  [`node_modules/${name}/index.js`]: `import fs from 'node:fs';
const mark = (what) => fs.appendFileSync(new URL('../../marks', import.meta.url), what + ' ');
const block = (start, end) => ({ start, end, copy: (channel, from, out) => out.fill(0.25) });
mark('${name}');
export default { name: '${name}', contract: 1, decoders: [{
  recognises: (opening) => opening.startsWith('${name}'),
  open: async () => ({ channels: 1, frames: 8, sampleRate: ${RATE}, decode: async (at) => block(at, at + 2), ${sound} }),
  ${rest}
}] };`,
});

function install(files: Files) {
  const folder = tempFolder({ marks: '', ...files });
  const { packages, revision } = new PluginRegistry({ folder, plugins: [] });
  const plugins = { packages: packages.filter(({ name }) => !name.endsWith('ffmpeg')), revision };
  const open = (name: string) => openSound(path.join(folder, name), RATE, { plugins });
  return {
    open,
    readerOf: async (name: string) => (await open(name)).decodedBy.packages.map((p) => p.name),
    marks: () => fs.readFileSync(path.join(folder, 'marks'), 'utf8').trim(),
  };
}

describe('finding a decoder', () => {
  it('imports only the package that claims the extension, in whatever case', async () => {
    const files = { 'a.wav': wavBytes(HALF), 'b.TWO': 'two' };
    const { readerOf, marks } = install({ ...decoder('one'), ...decoder('two'), ...files });
    expect(await readerOf('a.wav')).toEqual(['periphon-decoder-pcm']);
    expect(marks()).toBe('');
    expect(await readerOf('b.TWO')).toEqual(['two']);
    expect(marks()).toBe('two');
  });

  it('goes by content where the extension is wrong or missing', async () => {
    const files = { 'a.wav': flacBytes(HALF, 16, RATE), 'b.one': wavBytes(HALF), c: 'one' };
    const { readerOf } = install({ ...decoder('one'), ...files });
    expect(await Promise.all(Object.keys(files).map(readerOf))).toEqual([
      ['periphon-decoder-flac'],
      ['periphon-decoder-pcm'],
      ['one'],
    ]);
  });

  it('offers a file that one decoder refuses to the next', async () => {
    const adpcm = wavBytes(HALF).fill(0x11, 20, 21);
    const { readerOf } = install({
      ...decoder('any', '', 'recognises: () => true'),
      'a.wav': adpcm,
    });
    expect(await readerOf('a.wav')).toEqual(['any']);
  });

  it('asks a fallback last, tells it the format, and spares it a damaged file', async () => {
    const open = `async open(file, what) { throw file.damaged('taken for ' + what) }`;
    const shelf = install({
      ...decoder('wav', '', `fallback: true, recognises: () => true, ${open}`),
      'plain.wav': wavBytes(HALF),
      'adpcm.wav': wavBytes(HALF).fill(0x11, 20, 21),
      'cut.wav': wavBytes(HALF).subarray(0, 36),
    });
    expect(await shelf.readerOf('plain.wav')).toEqual(['periphon-decoder-pcm']);
    await expect(shelf.open('adpcm.wav')).rejects.toThrow(
      'taken for a WAV file compressed as ADPCM',
    );
    await expect(shelf.open('cut.wav')).rejects.toThrow('it has no data chunk');
  });

  it('blames a broken plugin only for the files that it claims', async () => {
    const { open, readerOf } = install({
      ...decoder('one'),
      'node_modules/one/index.js': 'throw new Error("no codec")',
      ...{ 'a.one': 'one', 'b.mid': 'MThd', c: wavBytes(HALF) },
    });
    await expect(open('a.one')).rejects.toThrow('one failed while being imported: no codec');
    await expect(open('b.mid')).rejects.toThrow('b.mid is a MIDI file');
    expect(await readerOf('c')).toEqual(['periphon-decoder-pcm']);
  });
});

describe("a stranger's decoder", () => {
  const only = (sound: string, rest = '') => install({ ...decoder('x', sound, rest), 'a.x': 'x' });

  it.each([
    ['', 'open: undefined', 'the plugin x has `decoders` that are not a list of decoders'],
    ['', 'open() { throw new TypeError("oops") }', 'the plugin x failed to decode a.x: oops'],
    ['', 'recognises() { throw new TypeError("oops") }', 'the plugin x failed to decode a.x: oops'],
    ['frames: NaN', '', 'failed to decode a.x: it gave NaN frames'],
    ['channels: 1.5', '', 'a.x is a file of 1.5 channels'],
    ['sampleRate: undefined', '', 'a.x is a file at undefined Hz'],
    ['decode: async () => block(4, 8)', '', 'asked for frame 0, it gave frames 4 to 8'],
    ['decode: async (at) => block(at, at)', '', 'asked for frame 0, it gave frames 0 to 0'],
  ])('is named when it breaks the contract: %s%s', async (sound, rest, message) => {
    await expect(only(sound, rest).open('a.x').then(readRange)).rejects.toMatchObject({
      name: 'UserError',
      message: expect.stringContaining(message),
    });
  });

  it('is never asked for two blocks at once', async () => {
    const { open, marks } = only(
      `async decode(at) { mark('in'); await new Promise(setImmediate); mark('out'); return block(at, at + 2) }`,
    );
    const sound = await open('a.x');
    await Promise.all([readRange(sound, 0, 0, 2), readRange(sound, 0, 4, 2)]);
    expect(marks()).toBe('x in out in out');
  });

  it('is closed with its file, and when the host refuses its figures', async () => {
    const sound = only(`close: () => mark('closed')`);
    await (await sound.open('a.x')).close();
    expect(sound.marks()).toBe('x closed');
    const empty = only(`frames: 0, close: () => mark('closed')`);
    await expect(empty.open('a.x')).rejects.toThrow('a.x holds no sound');
    expect(empty.marks()).toBe('x closed');
  });
});
