import { describe, expect, it } from 'vitest';
import { levelAt } from './support/ears.js';
import { makeShow, periphon, RATE, render, rms } from './support/show.js';

const decibels = (gain: number) => 20 * Math.log10(gain);
const hall = (...speakers: object[]) => ({ 'hall.yaml': JSON.stringify({ speakers }) });
const sounding = (samples: number[]) => samples.flatMap((x, c) => (x === 0 ? [] : c + 1));

describe('a layout file', () => {
  it('keeps its gaps, and pans nothing to a subwoofer or a direct out', () => {
    const files = { 'hall.csv': 'ch;az;role\n70;22,5;\n2;-90;\n9;180;\n1;;sub\n3;;direct\n' };
    const sources = [{ signal: 'dc', azimuth: 22.5 }];
    const show = makeShow({
      panner: 'patch = panner.3d.vbap\nlayout = hall.csv',
      outputs: 70,
      files,
      sources,
    });
    const { at } = render(show, { score: '0.03 /P/source/1/spread 1' });
    expect(at(0.01)[69]).toBeCloseTo(1);
    expect(sounding(at(0.09))).toEqual([2, 9, 70]);
  });

  it('fails a check with its own name and line', () => {
    const files = { 'hall.csv': 'name,az,ch\nL,30,1\nR,-30,1\n' };
    const show = makeShow({ panner: 'patch = panner.3d.vbap\nlayout = hall.csv', files });
    const { status, stderr } = periphon(['check', show]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/hall.csv:3: duplicate channel 1: speaker 2 \("R"\)/);
  });

  it('brings its matrix to the ambisonic decoder', () => {
    const Decoder = {
      ExpectedInputNormalization: 'n3d',
      Matrix: [
        [0.5, 0.25, 0, 0],
        [0.5, -0.25, 0, 0],
      ],
      Routing: [3, 1],
    };
    const show = makeShow({
      panner: `patch = panner.ambisonic.encode 1\nlayout = hall.json\nuse_transform = 1
        Transform {\npatch = ambisonic.decode 1\nmsg = decoder file\n}`,
      sources: [{ signal: 'dc', azimuth: 90 }],
      files: { 'hall.json': JSON.stringify({ Decoder }) },
    });
    const [right, gap, left] = render(show).at(0.05);
    expect([left, gap, right]).toEqual(
      [1, 0, -1].map((y) => expect.closeTo(y && 0.5 + (y * Math.sqrt(3)) / 4)),
    );
  });

  it("may be in the format of a show's own plugin", () => {
    const reader = `export default { name: 'angles', contract: 1, layoutFormats: [{
      name: 'Angles', extensions: ['.angles'],
      read: (text) => ({ speakers: text.trim().split(/\\s+/).map((word) => ({ azimuth: Number(word) })) }),
    }] };`;
    const show = makeShow({
      panner: 'patch = panner.3d.vbap\nlayout = hall.angles',
      configs: 'Plugins = angles.mjs',
      files: { 'angles.mjs': reader, 'hall.angles': '120 0 -120' },
    });
    expect(render(show).at(0.05)[1]).toBeCloseTo(1);
  });
});

describe("the room's part", () => {
  const near = { azimuth: 90, distance: 2 };
  const far = { azimuth: -90, distance: 5.43 };

  /** What each output makes of an impulse that is panned to both sides. */
  function responses(keys: string, speakers: object[], patch = 'panner.3d.vbap') {
    const sources = [90, -90].map((azimuth) => ({ signal: 'impulse', azimuth }));
    const panner = `patch = ${patch}\nlayout = hall.yaml\n${keys}`;
    return render(makeShow({ panner, sources, files: hall(...speakers) }), { duration: 0.2 })
      .channels;
  }

  const arrival = (samples: Float32Array) => {
    const frame = samples.findIndex((x) => Math.abs(x) > 1e-3);
    return [frame, Number(samples[frame].toFixed(3))];
  };

  it.each([
    ['', [0, 1]],
    ['align = 1', [480, 0.368]],
    ['align = delay', [480, 1]],
    ['align = level', [0, 0.368]],
  ])('with "%s" brings the near speaker in at %j', (keys, expected) => {
    expect(responses(keys, [near, far]).slice(0, 2).map(arrival)).toEqual([expected, [0, 1]]);
  });

  it.each(['panner.ambisonic 1', 'panner.dbap', 'panner.panaz'])(
    'is the same under %s',
    (patch) => {
      const [plain, aligned] = ['', 'align = 1'].map((keys) => responses(keys, [near, far], patch));
      expect(aligned[0][480] / plain[0][0]).toBeCloseTo(2 / 5.43);
      expect(aligned[1]).toEqual(plain[1]);
    },
  );

  it("always applies a file's own trim and delay", () => {
    const [first, second] = responses('', [
      { ...near, trim: -20, delay: 5 },
      { ...far, trim: '-inf' },
    ]);
    expect(arrival(first)).toEqual([240, 0.1]);
    expect(rms(second)).toBe(0);
  });

  it('leaves subwoofers silent and speakers whole without a crossover', () => {
    const [first, , sub] = responses('', [{ ...near, highpass: 200 }, far, { role: 'subwoofer' }]);
    expect(levelAt(first, 30, RATE)).toBeCloseTo(1);
    expect(rms(sub)).toBe(0);
  });

  it("splits at the crossover or a speaker's own frequency, and adds up flat", () => {
    const subs = [{ role: 'subwoofer' }, { role: 'subwoofer' }];
    const outputs = responses('crossover = 80', [{ ...near, highpass: 200 }, far, ...subs]);
    expect(decibels(levelAt(outputs[0], 200, RATE))).toBeCloseTo(-6, 1);
    expect(decibels(levelAt(outputs[1], 80, RATE))).toBeCloseTo(-6, 1);
    expect(decibels(levelAt(outputs[2], 2000, RATE))).toBeLessThan(-70);
    expect(outputs[3]).toEqual(outputs[2]);

    const plain = responses('crossover = 80', [near, far, ...subs]);
    const sum = plain[0].map((_, i) => plain.reduce((total, samples) => total + samples[i], 0));
    for (const hertz of [25, 80, 160, 5000]) expect(levelAt(sum, hertz, RATE)).toBeCloseTo(2, 1);
  });
});

it('sends bass to the subwoofers near its source, and keeps its sum', () => {
  const speakers = [45, -45, 135, -135, 0].map((azimuth) => ({ azimuth }));
  const subs = [60, -60].map((azimuth) => ({ azimuth, role: 'subwoofer' }));
  const show = makeShow({
    panner: 'patch = panner.3d.vbap\nlayout = room.yaml\ncrossover = 100\nbass = nearest',
    sources: [{ signal: 'dc', azimuth: 45 }],
    files: { 'room.yaml': JSON.stringify({ speakers: [...speakers, ...subs] }) },
  });
  const score = '0.1 /P/source/1/azimuth 0\n0.2 /P/source/1/azimuth -45';
  const { at } = render(show, { duration: 0.3, score });
  const bass = [0.09, 0.19, 0.29].flatMap((time) => at(time).slice(5, 7));
  expect(bass).toEqual([1, 0, 0.5, 0.5, 0, 1].map((gain) => expect.closeTo(gain, 2)));
});
