import { createLayout } from 'periphon/sdk';
import { expect, it } from 'vitest';
import ambisonic from '../plugins/panner-ambisonic/src/index.js';
import dbap from '../plugins/panner-dbap/src/index.js';
import panaz from '../plugins/panner-panaz/src/index.js';
import triset from '../plugins/panner-triset/src/index.js';
import vbap from '../plugins/panner-vbap/src/index.js';
import { buildPanner } from './support/patch.js';
import { power } from './support/rigs.js';

const RING = [30, -30, 90, -90, 150, -150].map((azimuth) => ({ azimuth }));
const DOME = [...RING, ...[45, -45, 180].map((azimuth) => ({ azimuth, elevation: 45 }))];

it.each([
  ['panner.3d.vbap', vbap],
  ['panner.panaz', panaz],
  ['panner.stereo', panaz],
  ['panner.dbap', dbap],
  ['panner.triset', triset],
  ['panner.ambisonic 2', ambisonic],
])('%s shares the sound equally between speakers at one spot', async (line, plugin) => {
  for (const speakers of [RING, DOME]) {
    const [single, doubled] = await Promise.all(
      [speakers, [...speakers, speakers[0]]].map((all) =>
        buildPanner(plugin, line, { layout: createLayout({ speakers: all }) }),
      ),
    );
    for (const [azimuth, spread] of [
      [30, 0],
      [10, 0],
      [50, 0.5],
    ]) {
      const gains = doubled.at(azimuth, 0, { spread });
      expect(gains[0]).toBeGreaterThan(0.1);
      expect(gains[speakers.length]).toBeCloseTo(gains[0], 5);
      const louder = 10 * Math.log10(power(gains) / power(single.at(azimuth, 0, { spread })));
      expect(Math.abs(louder)).toBeLessThan(1.5);
    }
  }
});
