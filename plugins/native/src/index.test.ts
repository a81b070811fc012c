import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { positionAt, ringLayout, type Atom, type SignalBlock } from 'periphon/sdk';
import type { SignalBlockFactory } from 'periphon/sdk';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { needs } from '../../../test/support/needs.js';
import plugin from './index.js';

needs('gcc');

const native = plugin.patches!.native as SignalBlockFactory;
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'periphon-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

const files = {
  resolve: (name: string) => path.resolve(folder, name),
  readText: (name: string) => fs.readFileSync(path.resolve(folder, name), 'utf8'),
  label: (file: string) => path.basename(file),
};

let built = 0;

/** A library from the bodies of its functions. `live` counts its graphs. */
function library(bodies: Partial<Record<'create' | 'prepare' | 'reset' | 'process', string>>) {
  const name = `lib${built++}.so`;
  const input = `#include <stdlib.h>
    #include "bbx_ffi.h"
    struct BbxGraph { int prepared; };
    static int live;
    BbxGraph *bbx_graph_create(void) { ${bodies.create ?? ''} live++; return calloc(1, 4); }
    void bbx_graph_destroy(BbxGraph *g) { live--; free(g); }
    BbxError bbx_graph_prepare(BbxGraph *g, double rate, uint32_t size, uint32_t channels) {
      ${bodies.prepare ?? ''} g->prepared = 1; return 0; }
    BbxError bbx_graph_reset(BbxGraph *g) { ${bodies.reset ?? ''} return g->prepared ? 0 : 4; }
    void bbx_graph_process(BbxGraph *g, const float *const *in, float *const *out, uint32_t channels,
      uint32_t frames, const float *params, uint32_t count, const BbxMidiEvent *midi, uint32_t events) {
      if (!g->prepared) abort();
      ${bodies.process ?? ''} }`;
  const include = fileURLToPath(new URL('../include', import.meta.url));
  const flags = ['-shared', '-fPIC', '-I', include, '-x', 'c', '-', '-o', files.resolve(name)];
  execFileSync('gcc', flags, { input });
  return name;
}

function parameters(...entries: [id: string, min: number, max: number][]) {
  const list = entries.map(([id, min, max]) => ({ id, name: id, type: 'float', min, max }));
  fs.writeFileSync(files.resolve(`${built}.json`), JSON.stringify({ parameters: list }));
  return `${built++}.json`;
}

async function start(args: Atom[], { role = 'transform', inputs = 2, outputs = inputs } = {}) {
  const log = { warn: vi.fn() };
  const layout = ringLayout(outputs);
  const context = { args, files, role, inputs, outputs, layout, hasLayout: false, log };
  const block: SignalBlock = await native.create(context as never);
  await block.prepare!({ sampleRate: 48000, maxFrames: 64 });
  block.reset!();
  /** Input c holds c + 1. */
  const given = Array.from({ length: inputs }, (_, c) => new Float32Array(64).fill(c + 1));
  const run = ({ frames = 64, modulation = [0, 0, 0, 0, 0], source = {} } = {}) => {
    const out = Array.from({ length: outputs }, () => new Float32Array(64));
    const at = { ...positionAt(0), spread: 0, ...source };
    block.process(given, out, { frames, modulation, source: at } as never);
    return out.map((channel) => [...channel]);
  };
  return { block, run, given, log };
}

const firsts = (channels: number[][]) => channels.map(([first]) => first);

describe('a native library', () => {
  const echo = library({ process: 'for (int p = 0; p < count; p++) out[0][p] = params[p];' });
  const doubler = (most: string) =>
    library({
      process: `for (int c = 0; c < channels && c < ${most}; c++)
        for (int i = 0; i < frames; i++) out[c][i] += 2 * in[c][i];`,
    });
  const [wide, stereo] = [doubler('1024'), doubler('2')];

  it('gets each channel, with its outputs zeroed for every block', async () => {
    const { run } = await start([wide], { inputs: 5 });
    run();
    expect(firsts(run())).toEqual([2, 4, 6, 8, 10]);
  });

  it('gets silence on the inputs beyond those that arrive', async () => {
    expect(firsts((await start([wide], { inputs: 1, outputs: 3 })).run())).toEqual([2, 0, 0]);
  });

  it('runs once for each pair of channels if it handles only two', async () => {
    expect(firsts((await start([stereo], { inputs: 5 })).run())).toEqual([2, 4, 6, 8, 10]);
  });

  it('stays whole if it mixes every input down to two outputs', async () => {
    const process = 'for (int c = 0; c < channels; c++) out[c % 2][0] += in[c][0];';
    const { run } = await start([library({ process })], { inputs: 4 });
    expect(firsts(run())).toEqual([4, 6, 0, 0]);
  });

  it('draws a warning as a panner that reaches two speakers of four', async () => {
    const args = [stereo, parameters(['PAN', -100, 100])];
    const { run, log } = await start(args, { role: 'panner', inputs: 1, outputs: 4 });
    expect(firsts(run())).toEqual([2, 2, 0, 0]);
    expect(log.warn.mock.calls[0][0].message).toContain('only 2 of its 4 outputs');
  });

  it('gets its parameters as a flat array, whatever they are called', async () => {
    const { run } = await start([echo, parameters(['A', 0, 9], ['AZIMUTH', 0, 9])]);
    expect(run({ modulation: [3, 7] })[0].slice(0, 3)).toEqual([3, 7, 0]);
  });

  it("as a panner, gets the source's position in the parameters named for it", async () => {
    const declared = parameters(
      ['azimuth', 0, 360],
      ['PAN', -100, 100],
      ['DISTANCE', 0, 2],
      ['COORD_2', -9, 9],
      ['GAIN', 0, 9],
    );
    const { run } = await start([echo, declared], { role: 'panner', inputs: 1, outputs: 2 });
    const seen = (source: object) => run({ source, modulation: [1, 1, 1, 1, 1] })[0].slice(0, 5);
    expect(seen(positionAt(-15, 0, 5))).toEqual([345, 50, 2, 1, 1]);
    expect(seen(positionAt(90))).toEqual([90, -100, 1, 1, 1]);
    expect(seen({ coord: [-20, 4] })).toEqual([0, -20, 1, 4, 1]);
  });

  it('gets MIDI events once, in order of time, and within the block', async () => {
    const { block, run } = await start([
      library({
        process: `for (int e = 0; e < events; e++) {
          BbxMidiMessage m = midi[e].message;
          float fields[] = { m.channel, m.status, m.data_1, m.data_2, midi[e].sample_offset };
          for (int f = 0; f < 5; f++) out[0][5 * e + f] = fields[f];
        }`,
      }),
    ]);
    block.message!(['midi', 0xe0, 0, 64], 50);
    block.message!(['midi', 0x93, 60, 100], 17);
    block.message!(['midi', 0xcf, 5], 17);
    expect(run({ frames: 32 })[0].slice(0, 15)).toEqual(
      [
        [3, 2, 60, 100, 17],
        [15, 5, 5, 0, 17],
        [0, 7, 0, 64, 31],
      ].flat(),
    );
    expect(Math.max(...run()[0])).toBe(0);
  });

  it('never gets a malformed MIDI message, or more than its queue holds', async () => {
    const { block } = await start([echo]);
    const midi = (...bytes: Atom[]) => block.message!(['midi', ...bytes], 0);
    expect(() => midi(0xf0, 1, 2)).toThrow('status byte cannot be 240');
    expect(() => midi(0x90, 128, 2)).toThrow('data byte cannot be 128');
    expect(() => midi(0x90, 60)).toThrow('second MIDI data byte is missing');
    expect(() => Array.from({ length: 257 }, () => midi(0x90, 60, 1))).toThrow('more than 256');
  });

  it('has each of its error codes put into words', async () => {
    const failing = library({ prepare: 'return channels;' });
    const names = ['NULL_POINTER', 'INVALID_PARAMETER', 'INVALID_BUFFER_SIZE'];
    const causes = [...names, 'GRAPH_NOT_PREPARED', 'ALLOCATION_FAILED', 'unknown code 6'];
    for (const [index, cause] of causes.entries()) {
      await expect(start([failing], { inputs: index + 1 })).rejects.toThrow(cause);
    }
    await expect(start([library({ reset: 'return 4;' })])).rejects.toThrow('bbx_graph_reset');
    await expect(start([library({ create: 'return 0;' })])).rejects.toThrow('returned NULL');
  });

  it('is refused, with no harm done, if it crashes before it has played', async () => {
    await expect(start([library({ prepare: 'abort();' })])).rejects.toThrow(
      /crashed \(SIGABRT\) in bbx_graph_prepare/,
    );
    const { log } = await start([library({ process: 'abort();' })], { inputs: 4 });
    expect(log.warn.mock.calls[0][0].message).toContain('in bbx_graph_process');
  });

  it('has each graph destroyed once, and none used afterwards', async () => {
    const counting = library({ prepare: 'if (channels == 1) return 2;', process: '**out = live;' });
    await expect(start([counting], { inputs: 1 })).rejects.toThrow();
    const [first, second] = [await start([counting], { inputs: 4 }), await start([counting])];
    first.block.dispose!();
    first.block.dispose!();
    expect(firsts(first.run())).toEqual([0, 0, 0, 0]);
    expect(second.run()[0][0]).toBe(1);
  });

  it("is stopped when it writes past a buffer, and cannot spoil the host's inputs", async () => {
    const process = '((float *)in[0])[0] = 9; for (int i = 0; i < 4096; i++) out[1][i] = 0;';
    const { run, given } = await start([library({ process })]);
    expect(run).toThrow('wrote past the end of output 2');
    expect(given[0][0]).toBe(1);
  });

  it('is never given a longer block than it was prepared for', async () => {
    const { run } = await start([wide]);
    expect(() => run({ frames: 65 })).toThrow('longer than the 64 prepared');
  });

  it('is loaded afresh once it has been rebuilt', async () => {
    needs('linux');
    const name = library({ process: '**out = 1;' });
    const old = await start([name]);
    fs.renameSync(files.resolve(library({ process: '**out = 2;' })), files.resolve(name));
    expect([old.run()[0][0], (await start([name])).run()[0][0]]).toEqual([1, 2]);
  });

  it('is refused by name if it is no library, or lacks a function', async () => {
    fs.writeFileSync(files.resolve('text.so'), 'not a library');
    await expect(start(['text.so'])).rejects.toThrow(/^cannot load the library text.so: [^/]+$/);
    const flags = ['-shared', '-x', 'c', '-', '-o', files.resolve('part.so')];
    execFileSync('gcc', flags, { input: 'void *bbx_graph_create(void) { return 0; }' });
    await expect(start(['part.so'])).rejects.toThrow('does not export bbx_graph_destroy, ');
    await expect(start([])).rejects.toThrow('native needs a library');
  });
});
