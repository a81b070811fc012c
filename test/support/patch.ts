import { parseAtoms, positionAt, presetLayout } from 'periphon/sdk';
import type { Atom, GainPanner, Layout, Plugin, Problem } from 'periphon/sdk';
import { createShowFiles } from '../../core/src/show/show-files.js';
import { createHostContainer, createProjectContainer } from '../../core/src/kernel/container.js';
import { registerPlugin } from '../../core/src/kernel/container.js';
import { instantiate } from '../../core/src/graph/instantiate.js';
import { layoutOf, type Rig } from './rigs.js';
import { RATE, render, ROOT } from './show.js';

export interface PatchOptions {
  /** A preset's name, a rig or a layout. */
  layout?: string | Rig | Layout;
  messages?: string[];
  inputs?: number;
  outputs?: number;
}

export async function buildPatch(plugin: Plugin, line: string, options: PatchOptions) {
  const { layout: given, messages = [], inputs, outputs } = options;
  const layout =
    typeof given === 'string'
      ? presetLayout(given)
      : Array.isArray(given)
        ? layoutOf(given)
        : (given as Layout | undefined);
  const warnings: string[] = [];
  const warn = (problem: string | Problem) =>
    void warnings.push(typeof problem === 'string' ? problem : problem.message);
  const host = createHostContainer(RATE);
  registerPlugin(host, plugin);
  const files = createShowFiles({ show: ROOT, folders: [] });
  const log = { info: warn, warn, error: warn };
  const [name, ...args] = parseAtoms(line);
  const origin = { file: 'rig.txt' };
  const built = await instantiate(createProjectContainer(host, { log, files, layout }), {
    patch: {
      name: String(name),
      args,
      origin,
      messages: messages.map((text) => ({ value: parseAtoms(text), origin })),
    },
    role: inputs === undefined ? 'panner' : 'transform',
    inputs: inputs ?? 1,
    outputs,
  });
  return { built, warnings, layout: built.layout! };
}

/** A gain panner, built by the host's kernel from a `patch =` line. */
export async function buildPanner(plugin: Plugin, line: string, options: PatchOptions = {}) {
  const { built, warnings, layout } = await buildPatch(plugin, line, options);
  const { panner } = built as { panner: GainPanner };
  const { matrix } = panner;
  /** The gain of each output, after the shared matrix if there is one. */
  const at = (
    azimuth: number,
    elevation = 0,
    more: { distance?: number; spread?: number; verticalSpread?: number; coord?: Atom[] } = {},
  ) => {
    const { distance = 1, spread = 0, verticalSpread, coord } = more;
    const out = new Float32Array(matrix?.inputs ?? built.outputs);
    panner.gains(
      { ...positionAt(azimuth, elevation, distance), index: 0, spread, verticalSpread, coord },
      out,
    );
    if (!matrix) return [...out];
    return Array.from({ length: built.outputs }, (_, row) =>
      out.reduce((sum, gain, i) => sum + gain * matrix.gains[row * out.length + i], 0),
    );
  };
  const atCoord = (...coord: Atom[]) => {
    const position = { azimuth: 0, elevation: 0, distance: 1 };
    panner.locate!(coord, position);
    return at(position.azimuth, position.elevation, { distance: position.distance, coord });
  };
  return { panner, layout, warnings, at, atCoord };
}

/** A transform with `inputs` channels arriving. */
export async function buildTransform(
  plugin: Plugin,
  line: string,
  options: PatchOptions & { inputs: number },
) {
  const { built, warnings, layout } = await buildPatch(plugin, line, options);
  if (built.kind !== 'signal') throw new Error(`${line} is no signal block`);
  const [block] = built.blocks;
  /** Feeds each input a constant level, and returns every output's samples. */
  const play = (levels: ArrayLike<number>, frames = 64) => {
    const inputs = Array.from(levels, (level) => new Float32Array(64).fill(level));
    const played = Array.from({ length: built.outputs }, (): number[] => []);
    for (let done = 0; done < frames; done += 64) {
      const count = Math.min(64, frames - done);
      const outputs = played.map(() => new Float32Array(64));
      block.process(inputs, outputs, { frames: count } as never);
      outputs.forEach((output, c) => played[c].push(...output.subarray(0, count)));
    }
    return played;
  };
  return { layout, warnings, play, send: (text: string) => block.message!(parseAtoms(text), 0) };
}

/**
 * Renders a show whose source is a constant 1, sending one list of messages at each step. Returns
 * the outputs at the end of each step, when the gains have settled.
 */
export function gainsAfter(show: string, steps: string[][], seconds = 0.032) {
  const score = steps.flatMap((messages, i) => messages.map((one) => `${i * seconds} ${one}`));
  const { at } = render(show, { duration: steps.length * seconds, score: score.join('\n') });
  return steps.map((_, i) => at((i + 0.95) * seconds));
}
