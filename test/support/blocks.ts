import { parseAtoms, positionAt } from 'periphon/sdk';
import type { BlockContext, Plugin } from 'periphon/sdk';
import { randomNumbers } from './engine.js';
import { buildPatch, type PatchOptions } from './patch.js';
import { RATE, rms } from './show.js';

export const signal = (seconds: number, sample: (time: number, frame: number) => number) =>
  new Float32Array(64 * Math.ceil((seconds * RATE) / 64)).map((_, i) => sample(i / RATE, i));

export const sine = (seconds: number, hz: number, level = 1) =>
  signal(seconds, (t) => level * Math.sin(2 * Math.PI * hz * t));

export const impulse = (seconds: number) => signal(seconds, (_, i) => Number(i === 0));

export const noise = (seconds: number, seed = 1) => signal(seconds, randomNumbers(seed));

export const decibels = (gain: number) => 20 * Math.log10(Math.abs(gain));

export const levelOf = (samples: Float32Array) => decibels(rms(samples));

export const between = (samples: Float32Array, from: number, to: number) =>
  samples.subarray(Math.round(from * RATE), Math.round(to * RATE));

/** The amplitude of one frequency, under a Hann window. */
export function amplitudeAt(samples: Float32Array, hz: number, rate = RATE) {
  let [re, im] = [0, 0];
  samples.forEach((x, i) => {
    const windowed = x * Math.sin((Math.PI * i) / samples.length) ** 2;
    re += windowed * Math.cos((2 * Math.PI * hz * i) / rate);
    im += windowed * Math.sin((2 * Math.PI * hz * i) / rate);
  });
  return (4 * Math.hypot(re, im)) / samples.length;
}

/** What is left once a tone of `hz` is notched out: a click, a zip or a chirp. */
export function residue(samples: Float32Array, hz: number) {
  const twice = 2 * Math.cos((2 * Math.PI * hz) / RATE);
  return samples.subarray(2).map((x, i) => x - twice * samples[i + 1] + samples[i]);
}

export interface Playing {
  sidechain?: Float32Array[];
  /** Settings such as `gain 6`, of which one is made every tenth of a second. */
  changes?: string[];
  /** Adds to the context of the block that starts at a time. */
  each?: (time: number) => Partial<BlockContext>;
}

/** A signal block, built as the host builds it, that plays whole signals. */
export async function buildBlock(plugin: Plugin, line: string, options: PatchOptions = {}) {
  const { built, warnings } = await buildPatch(plugin, line, { inputs: 1, ...options });
  if (built.kind !== 'signal') throw new Error(`${line} is no signal block`);
  const [block] = built.blocks;
  const modulationOut = new Float32Array(block.modulationOutputs?.length ?? 0);
  const source = { ...positionAt(0), index: 0, spread: 0, coord: undefined };
  let ramp: number | undefined;
  const set = (text: string) => {
    const [id, value] = parseAtoms(text);
    built.parameters.set(String(id), value);
    ramp = 64;
  };
  const play = (inputs: Float32Array[], { sidechain, changes = [], each }: Playing = {}) => {
    const outputs = Array.from({ length: built.outputs }, () => new Float32Array(inputs[0].length));
    for (let at = 0; at < inputs[0].length; at += 64) {
      const part = (all: Float32Array[]) => all.map((one) => one.subarray(at, at + 64));
      const change = changes[(10 * at) / RATE - 1];
      if (change) set(change);
      block.process(part(inputs), part(outputs), {
        ...{ frames: 64, source, ramp, modulationOut, sidechain: sidechain && part(sidechain) },
        ...each?.(at / RATE),
      } as BlockContext);
      ramp = undefined;
    }
    return outputs;
  };
  return { block, warnings, modulationOut, set, play };
}
