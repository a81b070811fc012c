import { formatProblem, positionAt, toPolar, type Layout, type Problem } from 'periphon/sdk';
import { expect } from 'vitest';
import { parseYaml } from '../../core/src/show/yaml-value.js';
import { triset } from '../../plugins/panner-triset/src/patch.js';

/** The patch over these map files, or over the layout's own map. */
export async function build(
  maps: string[],
  layout?: Layout,
  more: { args?: (string | number)[]; outputs?: number } = {},
) {
  const parameters = { divergence: 0, pan: 0, map_a: 1, map_b: 2 };
  const warnings: string[] = [];
  const panner = await triset.create({
    args: ['a.yaml', 'b.yaml'].slice(0, maps.length),
    parameters,
    layout,
    hasLayout: layout !== undefined,
    files: { readYaml: (name: string) => parseYaml(maps[name === 'a.yaml' ? 0 : 1], name) },
    log: { warn: (problem: Problem) => warnings.push(formatProblem(problem)) },
    ...more,
  } as never);
  const count =
    typeof panner.outputs === 'number' ? panner.outputs : panner.outputs!.speakers.length;
  const aed = (azimuth: number, elevation = 0, distance = 1, spread = 0) => {
    const out = new Float32Array(count);
    panner.gains(
      { ...positionAt(azimuth, elevation, distance), index: 0, spread, coord: undefined },
      out,
    );
    return [...out];
  };
  const at = (x: number, y: number, spread = 0) => {
    const { azimuth, distance } = toPolar({ x, y, z: 0 });
    return aed(azimuth, 0, distance / 1000, spread);
  };
  return { panner, parameters, warnings, aed, at };
}

export const gainsOf = (...powers: number[]) =>
  powers.map((power) => (power === 0 ? 0 : expect.closeTo(Math.sqrt(power), 5)));
export const power = (gains: number[]) => gains.reduce((sum, gain) => sum + gain * gain, 0);
export const apart = (a: number[], b: number[]) => Math.hypot(...a.map((gain, i) => gain - b[i]));
