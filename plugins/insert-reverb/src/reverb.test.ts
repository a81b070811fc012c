import { describe, expect, it } from 'vitest';
import { amplitudeAt, between, buildBlock, decibels } from '../../../test/support/blocks.js';
import { impulse, levelOf, residue, signal, sine } from '../../../test/support/blocks.js';
import { peak, RATE, rms } from '../../../test/support/show.js';
import { Filter } from 'periphon/sdk';
import plugin from './index.js';
import { parametersFor, PRESET_NAMES } from './presets.js';

const build = (settings: string, outputs = 2, line = 'reverb') =>
  buildBlock(plugin, line, { outputs, messages: settings.split(', ') });

const respond = async (settings: string, seconds: number, outputs = 2) =>
  (await build(settings, outputs)).play([impulse(seconds)]);

const dot = (a: Float32Array, b: Float32Array) => a.reduce((sum, x, i) => sum + x * b[i], 0);

/** T30: Schroeder's backward integral, from 5 to 35 dB down. */
function decayOf(response: Float32Array) {
  const total = dot(response, response);
  const timeTo = (level: number) => {
    let left = total;
    return response.findIndex((x) => (left -= x * x) < total * 10 ** (level / 10)) / RATE;
  };
  return 2 * (timeTo(-35) - timeTo(-5));
}

function octave(samples: Float32Array, frequency: number) {
  const band = samples.slice();
  for (let pass = 0; pass < 2; pass++) {
    const filter = Object.assign(new Filter(RATE), { type: 'bandpass', frequency, q: 1.4 });
    filter.design();
    filter.process(band, band, band.length);
  }
  return band;
}

describe('the decay', () => {
  it.each([
    [0.2, 0],
    [0.2, 0.5],
    [0.2, 1],
    [1, 1],
    [2.4, 0.5],
    [8, 0],
    [30, 0.5],
  ])('is within a tenth of %d s at size %d', async (decay, size) => {
    for (const response of await respond(
      `decay ${decay}, size ${size}, damping 0`,
      0.85 * decay + 0.1,
    ))
      expect(Math.abs(decayOf(response) / decay - 1)).toBeLessThan(0.1);
  });

  it.each(PRESET_NAMES)('of the preset %s is its own at 1 kHz, damping and all', async (name) => {
    const decay = parametersFor([name]).decay.default;
    const { play } = await buildBlock(plugin, `reverb ${name}`, { outputs: 2 });
    const [left, right] = play([impulse(0.8 * decay + 0.1)]).map((one) =>
      decayOf(octave(one, 1000)),
    );
    expect(Math.abs((left + right) / 2 / decay - 1)).toBeLessThan(0.1);
  });

  it('is shortened by damping in the treble alone', async () => {
    const [response] = await respond('decay 2, damping 0.5', 2);
    expect(Math.abs(decayOf(octave(response, 500)) / 2 - 1)).toBeLessThan(0.1);
    expect(decayOf(octave(response, 8000))).toBeLessThan(1.1);
  });
});

describe('the outputs', () => {
  it.each([
    [0.2, 32],
    [1, 40],
  ])(
    "at %d s on %d speakers are unalike, level, and carry the input's energy",
    async (decay, count) => {
      const responses = await respond(`decay ${decay}, damping 0`, decay / 2, count);
      const energies = responses.map((one) => dot(one, one));
      const correlations = responses.flatMap((a, i) =>
        responses
          .slice(0, i)
          .map((b, j) => Math.abs(dot(a, b)) / Math.sqrt(energies[i] * energies[j])),
      );
      expect(Math.max(...correlations)).toBeLessThan(0.2);
      expect(decibels(Math.max(...energies) / Math.min(...energies)) / 2).toBeLessThan(1.5);
      // The early reflections add a quarter.
      expect(energies.reduce((sum, one) => sum + one)).toBeCloseTo(1.25, 1);
    },
  );

  it('are as dense as noise from 60 ms on', async () => {
    const [response] = await respond('decay 2', 0.5);
    for (let time = 0.06; time < 0.48; time += 0.02) {
      // Abel and Huang's echo density: of Gaussian noise, 31.7% lies beyond one deviation.
      const part = between(response, time, time + 0.02);
      const deviation = rms(part);
      expect(
        part.filter((x) => Math.abs(x) > deviation).length / part.length / 0.317,
      ).toBeGreaterThan(0.85);
    }
  });

  it('are flat, and have no mode that stands out of the tail', async () => {
    const [response] = await respond('decay 4, damping 0, early -inf', 2);
    const octaves = [250, 500, 1000, 2000, 4000].map(
      (hz) => levelOf(octave(response, hz)) - decibels(hz) / 2,
    );
    expect(Math.max(...octaves) - Math.min(...octaves)).toBeLessThan(2);
    const late = between(response, 1.5, 1.75);
    const bins = Float32Array.from({ length: 300 }, (_, k) => amplitudeAt(late, 200 + 4 * k));
    // The highest of as many bins of noise is about 8 dB over their mean.
    expect(decibels(peak(bins)) - levelOf(bins)).toBeLessThan(11);
  });

  it('wait for the pre-delay', async () => {
    const [response] = await respond('predelay 50', 0.1);
    expect(response.findIndex((x) => x !== 0) / RATE).toBeCloseTo(0.052, 2);
  });
});

it('makes no click when a parameter jumps', async () => {
  const changes = ['decay 30', 'decay 0.2', 'early 6', 'early -inf', 'predelay 33', 'damping 1'];
  const tone = sine(0.9, 200).map((x, i) => x * Math.min(1, i / 2400));
  const [output] = (await build('decay 1')).play([tone], { changes });
  expect(peak(residue(output, 200)) / peak(output)).toBeLessThan(0.005);
});

it('comes to rest in silence, and wakes again', async () => {
  const { play } = await build('decay 0.2');
  const [output] = play([signal(1.2, (t) => Number(t === 0 || t === 1))]);
  expect(peak(between(output, 0.7, 1))).toBe(0);
  expect(levelOf(between(output, 1, 1.2))).toBeCloseTo(levelOf(between(output, 0, 0.2)), 2);
});

it('takes its defaults from a preset, and names the presets to one who mistypes', async () => {
  const [response] = (await build('damping 0', 1, 'reverb room')).play([impulse(0.7)]);
  expect(decayOf(response)).toBeCloseTo(0.7, 1);
  await expect(build('damping 0', 1, 'reverb hal')).rejects.toThrow('no preset "hal"');
});
