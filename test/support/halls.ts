import path from 'node:path';
import { createLayout, speakerMesh, toVector } from 'periphon/sdk';
import { expect, it } from 'vitest';
import formats from '../../plugins/layout-formats/src/index.js';
import ambisonic from '../../plugins/panner-ambisonic/src/index.js';
import vbap from '../../plugins/panner-vbap/src/index.js';
import { buildPanner } from './patch.js';
import { degreesFrom, directions, largestJump, power, resultant } from './rigs.js';

export async function loadHall(name: string, text: string) {
  for (const format of formats.layoutFormats!) {
    const found = format.extensions.includes(path.extname(name)) && (await format.read(text, name));
    if (found) return createLayout(found);
  }
  throw new Error(`no format reads ${name}`);
}

export function describeHall(name: string, text: string) {
  it('has no hole, jump or wrong direction under VBAP', async () => {
    const layout = await loadHall(name, text);
    const { at } = await buildPanner(vbap, 'panner.3d.vbap', { layout });
    const mesh = speakerMesh(layout);
    const faults = directions(7.5).filter((place) => {
      const gains = at(...place);
      const exact = !mesh.flat && mesh.covers(toVector(...place));
      const astray = exact && degreesFrom(resultant(layout, gains, 1), ...place) > 0.1;
      return astray || !(Math.abs(power(gains) - 1) < 1e-5) || Math.min(...gains) < 0;
    });
    expect(faults).toEqual([]);
    for (const up of [-20, 0, 37]) expect(largestJump((t) => at(361 * t, up))).toBeLessThan(0.011);
    expect(Math.min(...at(0, 0, { spread: 1 }))).toBeGreaterThan(0);
  });

  it.each([1, 3, 7])('is as loud everywhere, within 1.5 dB, at ambisonic order %i', async (n) => {
    const layout = await loadHall(name, text);
    const { at } = await buildPanner(ambisonic, `panner.ambisonic ${n}`, { layout });
    const levels = directions(10).map((place) => 10 * Math.log10(power(at(...place))));
    expect(Math.max(...levels) - Math.min(...levels)).toBeLessThan(1.5);
  });
}
