import { assertConforms } from 'periphon/testing';
import { describe, expect, it } from 'vitest';
import { buildPanner, type PatchOptions } from '../../../test/support/patch.js';
import { expectGains, loudest } from '../../../test/support/rigs.js';
import plugin from './index.js';

const build = (line: string, options?: PatchOptions) => buildPanner(plugin, line, options);

it('passes the conformance kit', () => assertConforms(new URL('..', import.meta.url)));

describe('panner.3d.vbap', () => {
  it.each(['define_loudspeakers', 'define-loudspeakers', 'define\\_loudspeakers'])(
    'takes clockwise azimuths from %s',
    async (name) => {
      const { at } = await build('panner.3d.vbap 4', { messages: [`${name} 2 0 90 180 270`] });
      expect(at(90)).toEqual([0, 0, 0, 1]);
    },
  );

  it('takes pairs of azimuth and elevation, and needs no output count with them', async () => {
    const messages = ['define_loudspeakers 3 -45 0 45 0 180 0 0 60'];
    const { at, layout } = await build('panner.3d.vbap', { messages });
    expect([at(45), at(0, 60)].map(loudest)).toEqual([0, 3]);
    expect(layout.channels).toBe(4);
  });

  it('leaves outputs without an angle silent, and says so', async () => {
    const messages = ['define_loudspeakers 2 315 0 45 90 180 225 270'];
    const { layout, warnings } = await build('panner.3d.vbap 8', { messages });
    expect([layout.speakers.length, layout.channels]).toEqual([7, 8]);
    expect(warnings).toEqual([expect.stringContaining('output 8 is silent')]);
  });

  it("re-aims a layout's speakers and keeps their channels", async () => {
    const messages = ['define_loudspeakers 2 -40 40 0 -120 120'];
    const { layout, warnings } = await build('panner.3d.vbap', { layout: '5.1', messages });
    expect(layout.speakers[4]).toMatchObject({ azimuth: -120, channel: 6 });
    expect([layout.subwoofers.length, warnings.length]).toEqual([1, 0]);
  });

  it('makes an even clockwise ring when it is given only a count', async () => {
    expect((await build('panner.3d.vbap', { outputs: 4 })).at(-90)).toEqual([0, 1, 0, 0]);
  });

  it.each([5, 6])('accepts %i outputs with 5.1', async (count) => {
    expect((await build(`panner.3d.vbap ${count}`, { layout: '5.1' })).layout.channels).toBe(6);
  });

  it.each([
    ['panner.3d.vbap', {}, /does not know how many speakers/],
    ['panner.3d.vbap 0', {}, /output count cannot be 0/],
    ['panner.3d.vbap 8 8', {}, /"8" at the end is not expected/],
    ['panner.3d.vbap 8', { layout: 'quad' }, /8 outputs, but the layout has 4 speakers/],
    ['panner.3d.vbap 2', { messages: ['define_loudspeakers 2 0 90 180'] }, /lists 3 speakers/],
    ['panner.3d.vbap 2', { messages: ['define_loudspeakers 30 -30'] }, /start with 2 or 3/],
    ['panner.3d.vbap 2', { messages: ['define_loudspeakers 2'] }, /lists no speakers/],
    ['panner.3d.vbap 2', { messages: ['define_loudspeakers 2 22,5'] }, /decimal comma/],
    ['panner.3d.vbap 2', { messages: ['define_loudspeakers 3 0 0 9'] }, /speaker 2 is missing/],
    ['panner.surround', {}, /needs a format/],
    ['panner.surround 9.1', {}, /no format "9.1"/],
  ])('refuses %s with %j', (line, options, error) =>
    expect(build(line, options)).rejects.toThrow(error),
  );
});

describe('panner.surround', () => {
  it.each([
    ['5.1', [30, -30, 0, 110, -110], [1, 2, 3, 5, 6]],
    ['7.1', [30, -30, 0, 90, -90, 150, -150], [1, 2, 3, 5, 6, 7, 8]],
  ])('skips the LFE channel of %s', async (format, azimuths, channels) => {
    const { at, layout } = await build(`panner.surround ${format}`);
    expect(azimuths.map((a) => layout.speakers[loudest(at(a))].channel)).toEqual(channels);
  });

  it('follows a layout, and warns if that is another format', async () => {
    const { at, warnings } = await build('panner.surround 5.1', { layout: 'quad' });
    expectGains(at(90), [Math.SQRT1_2, 0, Math.SQRT1_2, 0]);
    expect(warnings).toHaveLength(1);
  });
});
