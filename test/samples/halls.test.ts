import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { describeHall, loadHall } from '../support/halls.js';
import { needs, SAMPLES } from '../support/needs.js';
import { gainsAfter } from '../support/patch.js';
import { makeShow, periphon, render } from '../support/show.js';

needs('samples');

const FOLDER = path.join(SAMPLES, 'layouts');
const HALLS = fs.existsSync(FOLDER)
  ? fs.readdirSync(FOLDER).filter((name) => !name.endsWith('.md'))
  : [];

describe('real halls', () => {
  const read = (name: string) => fs.readFileSync(path.join(FOLDER, name), 'utf8');

  describe.each(HALLS)('%s', (name) => describeHall(name, read(name)));

  it("renders through the matrix in the IEM cube's own file", async () => {
    const transform = 'Transform {\npatch = ambisonic.decode 7\nmsg = decoder file\n}';
    const show = makeShow({
      panner: `layout = cube.json\npatch = panner.ambisonic.encode 7\nuse_transform = 1\n${transform}`,
      outputs: 25,
      files: { 'cube.json': read('iem-cube.json') },
    });
    const { speakers } = await loadHall('cube.json', read('iem-cube.json'));
    const steps = speakers.map((one) => [`/P/source/1/aed ${one.azimuth} ${one.elevation} 1`]);
    const loudest = gainsAfter(show, steps).map((gains) => gains.indexOf(Math.max(...gains)) + 1);
    expect(loudest).toEqual(speakers.map(({ channel }) => channel));
  });
});

describe('a real hall', () => {
  it.each([
    ['iem-cube.json', 25, '25 speakers on 25 channels; 1 imaginary'],
    ['iem-produktionsstudio.json', 12, '12 speakers, 1 subwoofer on 13 channels; 2 imaginary'],
    ['spatgris-legacy-satosphere-31.xml', 31, '31 speakers, 4 direct outs on 35 channels'],
    ['spatgris-v3-satosphere-93.xml', 93, '93 speakers, 5 direct outs on 104 channels'],
    ['spatgris-v3-zkm-kubus-43.xml', 43, '43 speakers, 4 direct outs on 51 channels'],
    ['spatgris-v4-sat-studio.xml', 157, '157 speakers, 4 direct outs on 188 channels'],
    ['ssr-all-features.asd', 39, '39 speakers, 1 subwoofer on 44 channels'],
    ['openal-3d7.1.ambdec', 7, '7 speakers on 7 channels'],
  ])('%s loads, and sounds on every speaker', (name, speakers, census) => {
    const show = makeShow({
      panner: `patch = panner.3d.vbap\nlayout = ${name}`,
      outputs: 188,
      sources: [{ signal: 'dc', spread: 1 }],
      files: { [name]: fs.readFileSync(path.join(FOLDER, name)) },
    });
    expect(periphon(['layout', show]).stdout).toContain(census);
    const samples = render(show, { duration: 0.01 }).at(0.005);
    expect(samples.filter((x) => x !== 0)).toHaveLength(speakers);
    expect(Math.hypot(...samples)).toBeCloseTo(1);
  });
});
