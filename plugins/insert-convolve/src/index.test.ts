import { createLayout, type PatchContext, type SignalBlock } from 'periphon/sdk';
import { describe, expect, it } from 'vitest';
import plugin from './index.js';

/** The first sample of each output, when channel n of the file is a gain of n, and inputs are 1, 10, 100. */
async function gains(channels: number, context: Partial<PatchContext> & { inputs: number }) {
  const warnings: unknown[] = [];
  const responses = Array.from({ length: channels }, (_, c) => Float32Array.of(c + 1));
  const block = (await plugin.patches!.convolve.create({
    args: ['room.wav'],
    sampleRate: 48000,
    log: { warn: (problem) => warnings.push(problem) },
    readSound: async () => ({ channels: responses, fileRate: 48000 }),
    ...context,
  } as PatchContext)) as SignalBlock;
  const count = typeof block.outputs === 'number' ? block.outputs : block.outputs!.speakers.length;
  const inputs = Array.from({ length: context.inputs }, (_, c) => Float32Array.of(10 ** c));
  const outputs = Array.from({ length: count }, () => new Float32Array(1));
  block.process(inputs, outputs, { frames: 1 } as never);
  return [...outputs.map(([x]) => Math.round(x)), ...warnings.map(() => 'warns')];
}

describe("a file's channels", () => {
  it('serve all, go one to each, form a matrix, or are taken in turn', async () => {
    expect(await gains(1, { inputs: 2 })).toEqual([1, 10]);
    expect(await gains(2, { inputs: 2 })).toEqual([1, 20]);
    expect(await gains(4, { inputs: 2 })).toEqual([31, 42]);
    expect(await gains(3, { inputs: 1 })).toEqual([1, 2, 3]);
    expect(await gains(2, { inputs: 3 })).toEqual([1, 20, 100, 'warns']);
    expect(await gains(2, { inputs: 1, outputs: 1 })).toEqual([1, 'warns']);
  });

  it('pass over a subwoofer, unless there is one for it', async () => {
    const speakers = [
      { azimuth: 30 },
      { azimuth: 0, role: 'subwoofer' as const },
      { azimuth: -30 },
    ];
    const context = { inputs: 3, hasLayout: true, layout: createLayout({ speakers }) };
    expect(await gains(2, context)).toEqual([1, 200]);
    expect(await gains(3, context)).toEqual([1, 20, 300]);
  });
});
