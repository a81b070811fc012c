import fs from 'node:fs';
import path from 'node:path';
import { createLayout, speakerMesh, toVector } from 'periphon/sdk';
import { describe, expect, it } from 'vitest';
import formats from '../plugins/layout-formats/src/index.js';
import ambisonic from '../plugins/panner-ambisonic/src/index.js';
import vbap from '../plugins/panner-vbap/src/index.js';
import { buildPanner, gainsAfter } from './support/patch.js';
import { degreesFrom, directions, largestJump, power, resultant } from './support/rigs.js';
import { hasOutside, makeShow, OUTSIDE } from './support/show.js';

const FOLDER = path.join(OUTSIDE, 'layouts');
const HALLS = hasOutside ? fs.readdirSync(FOLDER).filter((name) => !name.endsWith('.md')) : [];

/** A shoebox with uneven rows and two speakers hung inside it, so that it is not convex. */
const OWN_HALL = [
  'x,y,z',
  ...[-4, -1.5, 1.5, 4].flatMap((x) => [`${x},7,0.1`, `${x * 0.9},7,2.5`]),
  ...[-4.5, 4.5].flatMap((x) => [3, -1, -5].map((y) => `${x},${y},0.4`)),
  ...['0,-6,0', '-3,-4,4', '3,-4,4', '-3,2,4.2', '3,2,4.2', '1,1,1.5', '-1.2,-0.5,1.4'],
].join('\n');

async function load(name: string, text: string) {
  for (const format of formats.layoutFormats!) {
    const found = format.extensions.includes(path.extname(name)) && (await format.read(text, name));
    if (found) return createLayout(found);
  }
  throw new Error(`no format reads ${name}`);
}

function describeHall(name: string, text: string) {
  it('has no hole, jump or wrong direction under VBAP', async () => {
    const layout = await load(name, text);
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
    const layout = await load(name, text);
    const { at } = await buildPanner(ambisonic, `panner.ambisonic ${n}`, { layout });
    const levels = directions(10).map((place) => 10 * Math.log10(power(at(...place))));
    expect(Math.max(...levels) - Math.min(...levels)).toBeLessThan(1.5);
  });
}

describe('a hall of our own', () => describeHall('hall.csv', OWN_HALL));

describe.skipIf(!hasOutside)('real halls', () => {
  const read = (name: string) => fs.readFileSync(path.join(FOLDER, name), 'utf8');

  describe.each(HALLS)('%s', (name) => describeHall(name, read(name)));

  it("renders through the matrix in the IEM cube's own file", async () => {
    const transform = 'Transform {\npatch = ambisonic.decode 7\nmsg = decoder file\n}';
    const show = makeShow({
      panner: `layout = cube.json\npatch = panner.ambisonic.encode 7\nuse_transform = 1\n${transform}`,
      outputs: 25,
      files: { 'cube.json': read('iem-cube.json') },
    });
    const { speakers } = await load('cube.json', read('iem-cube.json'));
    const steps = speakers.map((one) => [`/P/source/1/aed ${one.azimuth} ${one.elevation} 1`]);
    const loudest = gainsAfter(show, steps).map((gains) => gains.indexOf(Math.max(...gains)) + 1);
    expect(loudest).toEqual(speakers.map(({ channel }) => channel));
  });
});
