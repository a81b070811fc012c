import fs from 'node:fs';
import path from 'node:path';
import { XMLValidator } from 'fast-xml-parser';
import { assertConforms, formatReport, testPlugin, type KitOptions } from 'periphon/testing';
import { describe, expect, it } from 'vitest';
import { ROOT, periphon, tempFolder } from './support/show.js';

interface Parts {
  /** Fields of the factory. */
  fields?: string;
  /** Statements in `create`. */
  setup?: string;
}

const pluginFile = (factory: string) =>
  path.join(
    tempFolder({
      'p.js': `import { Delay, delayPanner, dot, float, gainPanner, signalBlock, UserError } from 'periphon/sdk';
        export default { name: 'p', contract: 1, patches: { p: ${factory} } };`,
    }),
    'p.js',
  );

/** A sound panner, with room to spoil each gain and then the normalised set. */
const gains = ({
  fields = '',
  setup = '',
  each = '',
  after = '',
}: Parts & Record<string, string>) =>
  pluginFile(`gainPanner({ ${fields} create({ layout: { speakers }, parameters }) { ${setup}
    return { gains(source, out) {
      let power = 0;
      for (let i = 0; i < out.length; i++) {
        out[i] = Math.exp(6 * dot(source.direction, speakers[i].direction) - 6); ${each}
        power += out[i] * out[i];
      }
      for (let i = 0; i < out.length; i++) out[i] /= Math.sqrt(power);
      ${after}
    } }; } })`);

const block = (process: string, { fields = "channels: 'parallel',", setup = '' }: Parts = {}) =>
  pluginFile(`signalBlock({ ${fields} create({ layout: { speakers } }) { ${setup}
    return { process(ins, outs, { frames, source }) { const x = ins[0], y = outs[0]; ${process} } };
  } })`);

/** Each failed check's text, by name. */
async function failures(file: string, options: KitOptions = {}) {
  const report = await testPlugin(file, { layouts: ['ring 8'], ...options });
  const failed = [report, ...report.patches]
    .flatMap(({ checks }) => checks)
    .filter(({ status }) => status === 'failed');
  expect(report.passed).toBe(failed.length === 0);
  return Object.fromEntries(failed.map(({ check, detail, fix }) => [check, `${detail}\n${fix}`]));
}

const WIDTH = 'parameters: { width: float({ min: 0, max: 4, default: 1 }) },';

describe('the conformance kit', () => {
  it('passes a sound panner', async () => expect(await failures(gains({}))).toEqual({}));

  it.each([
    ['finite', /NaN at .*distance 0\b/, { each: 'out[i] /= source.distance;' }],
    ['finite', /NaN at .*with width 0/, { fields: WIDTH, each: 'out[i] *= parameters.width;' }],
    [
      'finite',
      /p\.js:\d+: on ring 8, it threw: too far/,
      { after: "if (source.distance > 9) throw new Error('too far');" },
    ],
    [
      'power',
      /sum to 0\.25, not 1 \(6 dB off\)[^]*square root/,
      { after: 'for (let i = 0; i < 8; i++) out[i] /= 2;' },
    ],
    [
      'continuity',
      /jumps from 0(\.\d+)? to 0(\.\d+)? at azimuth/,
      { each: 'if (source.elevation === 0 && out[i] < 0.1) out[i] = 0;' },
    ],
    ['symmetry', /speaker [28] gets .* mirror image/, { each: 'if (i === 1) out[i] *= 1.3;' }],
    [
      'direction',
      /azimuth -?90, elevation 0 is heard from azimuth -?90[^]*Positive azimuth is left/,
      { setup: 'speakers = speakers.map((_, i) => speakers[(8 - i) % 8]);' },
    ],
    [
      'allocation',
      /gains allocates about \d+ bytes a call, mostly in gains at .*p\.js:3/,
      { setup: 'let kept;', after: 'kept = [source.x, source.y];' },
    ],
    [
      'allocation',
      /gains allocates/,
      { setup: 'const log = [];', after: 'log.push(source.index);' },
    ],
    [
      'allocation',
      /while parameters change[^]*rebuild: true/,
      {
        fields: WIDTH,
        setup: 'let table = [1];',
        after: 'if (table[0] !== parameters.width) table = [parameters.width];',
      },
    ],
  ])('fails only %s, saying %s', async (check, message, parts) => {
    expect(await failures(gains(parts))).toEqual({ [check]: expect.stringMatching(message) });
  });

  it('lets a panner reach its parameters through the context', async () => {
    const file =
      pluginFile(`gainPanner({ ${WIDTH} conformance: { direction: false, symmetry: false },
      create: (context) => ({ gains(source, out) { out[0] = context.parameters.width; } }) })`);
    expect(await failures(file)).toEqual({});
  });

  it('finds the silence below a dome', async () => {
    const holed = gains({ after: 'if (source.elevation < -60) out.fill(0);' });
    expect((await failures(holed, { layouts: ['dome'] })).power).toContain('is silent');
  });

  it('finds gains that depend on the call before', async () => {
    const setup = 'const last = new Float32Array(8);';
    const smoothed = gains({ setup, each: 'last[i] = out[i] += last[i] / 2;' });
    expect((await failures(smoothed)).reset).toContain('on a later visit');
  });

  it('honours what a patch declares', async () => {
    const file = gains({
      fields: 'conformance: { power: 0.25, symmetry: false },',
      each: 'if (i === 1) out[i] *= 1.3;',
      after: 'for (let i = 0; i < 8; i++) out[i] /= 2;',
    });
    const report = await testPlugin(file, { layouts: ['ring 8'] });
    expect(report.passed).toBe(true);
    expect(formatReport(report)).toMatch(/waived symmetry/);
  });

  const state = 'const state = new Float64Array(1);';
  it.each([
    ['block size', /context\.frames/, 'for (let i = 1; i < frames; i++) y[i] = x[i - 1];'],
    [
      'reset',
      /Add a reset\(\) method/,
      'for (let i = 0; i < frames; i++) y[i] = state[0] += (x[i] - state[0]) / 9;',
    ],
    ['contract', /changed input 1/, 'for (let i = 0; i < frames; i++) y[i] = x[i] /= -1;'],
    ['allocation', /process allocates/, 'y.set(x.subarray(0, frames));'],
  ])('fails a transform only on %s, saying %s', async (check, message, process) => {
    const found = await failures(block(process, { setup: state }), { layouts: ['stereo'] });
    expect(found).toEqual({ [check]: expect.stringMatching(message) });
  });

  it('hears a delay that chirps on a jump', async () => {
    const signal = path.join(ROOT, 'test/release/frozen/plugins/periphon-old-signal/dist/index.js');
    const file = path.join(tempFolder({ 'old.js': fs.readFileSync(signal) }), 'old.js');
    expect(await failures(file)).toEqual({ continuity: expect.stringMatching(/chirps as a tone/) });
  });

  it('hears a source from the speakers that sound first', async () => {
    const delayed = (sign: string) =>
      pluginFile(`delayPanner({ conformance: { power: false }, create: ({ layout: { speakers } }) => ({
        longestDelay: 0.01,
        gains({ direction }, out, delays) {
          for (let i = 0; i < out.length; i++) {
            out[i] = 1 + dot(direction, speakers[i].direction) / 4;
            delays[i] = (1 ${sign} dot(direction, speakers[i].direction)) / 500;
          }
        } }) })`);
    expect(await failures(delayed('-'))).toEqual({});
    expect(await failures(delayed('+'))).toEqual({
      direction: expect.stringMatching(/sound first/),
    });
  });

  it('finds a jump and an uneven power that only some settings have', async () => {
    const after = 'if (parameters.width > 3 && source.azimuth > 40) out[0] += 3;';
    expect(await failures(gains({ fields: WIDTH, after }))).toEqual({
      power: expect.stringMatching(/with width 4, the power varies by 1\d/),
      continuity: expect.stringMatching(/with width 4, output 1 jumps/),
    });
  });

  it('hears a signal panner that steps its gains once a block', async () => {
    const stepped = block(
      `for (let s = 0; s < 8; s++) {
        const gain = Math.exp(6 * dot(source.direction, speakers[s].direction) - 6);
        for (let i = 0; i < frames; i++) outs[s][i] = gain * x[i];
      }`,
      { fields: "role: 'panner', conformance: { power: false }," },
    );
    expect(await failures(stepped)).toEqual({
      continuity: expect.stringMatching(/clicks[^]*Ramp/),
    });
  });

  it('outlives a patch that never returns, or that ends its process', async () => {
    const stuck = await failures(gains({ after: 'for (;;);' }), { timeout: 2 });
    expect(stuck.contract).toContain('did not return within 2 s');
    const fatal = await failures(gains({ after: 'process.exit(3);' }));
    expect(fatal.contract).toMatch(/exit code 3\) while the \w+ check ran on ring 8/);
  });

  it('lets a patch refuse some layouts, but not all', async () => {
    const picky = gains({ setup: "if (speakers.length < 8) throw new UserError('too few');" });
    const report = await testPlugin(picky, { layouts: ['quad', 'ring 8'] });
    expect(report).toMatchObject({
      passed: true,
      patches: [{ notes: ['it refuses quad: too few'] }],
    });
    expect((await failures(picky, { layouts: ['quad'] })).contract).toContain('cannot be built');
  });

  it('holds a manifest to the code', async () => {
    const folder = path.dirname(gains({}));
    const json = { name: 'x', type: 'module', main: 'p.js', periphon: { patches: ['old'] } };
    fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify(json));
    await expect(assertConforms(folder, { layouts: ['quad'] })).rejects.toThrow(
      'Set "patches" to ["p"]',
    );
  });
});

describe('periphon plugin test', () => {
  it('reports the cost, and draws each layout', () => {
    const file = gains({});
    const room =
      'speakers:\n' + [30, -30, 110, -140].map((a) => `  - { azimuth: ${a} }\n`).join('');
    const cwd = tempFolder({ 'room.yaml': room });
    const layouts = ['--layout', 'ring 8', '--layout', 'room.yaml'];
    const { status, stdout } = periphon(['plugin', 'test', file, ...layouts], { cwd });
    expect(stdout).toMatch(/cost +\d+ ns a block for each moving source on ring 8/);
    expect(status).toBe(0);
    const plots = path.join(path.dirname(file), 'conformance');
    expect(fs.readdirSync(plots)).toHaveLength(2);
    const svg = fs.readFileSync(path.join(plots, 'p-ring-8.svg'), 'utf8');
    expect(XMLValidator.validate(svg)).toBe(true);
    expect(svg.match(/<polyline/g)).toHaveLength(8);
    expect(svg).toMatch(/Energy by .*: 0 dB everywhere[^]*Direction error/);
    expect(svg).not.toContain('NaN');
  });

  it('exits 1 on a failure, and on a name that it cannot find', () => {
    const loud = periphon(['plugin', 'test', gains({ after: 'out[0] += 1;' }), '--layout', 'quad']);
    expect(loud).toMatchObject({ status: 1, stdout: expect.stringContaining('FAILED power') });
    const missing = periphon(['plugin', 'test', 'panner.dbp']);
    expect(missing).toMatchObject({ status: 1, stderr: expect.stringContaining('"panner.dbap"?') });
  });
});

// The slow suite takes every stock plugin through every layout.
it.each(['panner-vbap', 'transform-matrix'])('passes the stock %s on one layout', (name) =>
  assertConforms(path.join(ROOT, 'plugins', name), { layouts: ['7.1.4'] }),
);

it.each([
  [99, false],
  [200, true],
])('holds a block that rings for 200 frames to a tail of %s', async (tail, passed) => {
  const file =
    pluginFile(`signalBlock({ channels: 'parallel', create() { const delay = new Delay(200);
    return { tail: ${tail}, reset: () => delay.reset(), process: (ins, outs, { frames }) => delay.process(ins[0], outs[0], frames) };
  } })`);
  const report = await testPlugin(file, { layouts: ['stereo'] });
  expect([report.passed, formatReport(report).includes('still sounds after its tail')]).toEqual([
    passed,
    !passed,
  ]);
});
