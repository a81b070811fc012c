import { describe, expect, it } from 'vitest';
import { withPlugin } from './support/plugins.js';
import { expectGains, loudest } from './support/rigs.js';
import { largestStep, makeShow, periphon, readWav, render, writeFiles } from './support/show.js';

/** Shows what reaches its ports, as gains. */
const PROBE = `patches: { probe: gainPanner({
  parameters: { size: float({ min: 0, max: 1, default: 0.5 }), flip: boolean(), law: choice(['a', 'b']) },
  messages: { add: {}, times: {} },
  create({ parameters, args }) {
    let sum = 0;
    return {
      outputs: args[0],
      message([verb, value]) { sum = verb === 'add' ? sum + value : sum * value; },
      gains(source, out) {
        out.set([sum, parameters.size, +parameters.flip, parameters.law === 'b' ? 1 : 0, source.coord?.[1] ?? 0, source.x]);
      },
    };
  },
}) }`;

describe('a gain panner', () => {
  const probe = (lines: string, more = {}) =>
    makeShow(withPlugin(PROBE, { panner: `patch = probe 6\n${lines}`, outputs: 6, ...more }));

  it('gets its messages once and in order, its parameters, and raw coordinates', () => {
    const show = probe('msg = add 1\nmsg = times 3\nmsg = add 2\nmsg = flip 1\nmsg = law b');
    const score = [
      '0.1 /P/panner/msg times 2',
      '0.1 /P/panner/msg size 7',
      '0.1 /P/source/1/coord row 4',
      '0.2 /P/source/1/xyz 1 0 0',
    ].join('\n');
    const { at, stderr } = render(show, { score, duration: 0.3 });
    expectGains(at(0), [5, 0.5, 1, 1, 0, 0]);
    expectGains(at(0.19), [10, 1, 1, 1, 4, 0]);
    expectGains(at(0.29), [10, 1, 1, 1, 0, 1]);
    expect(stderr).toContain('7 is outside 0 to 1');
  });

  it('has its parameters modulated, from a msg line or from project.yaml', () => {
    const yaml =
      'sources: [{ signal: dc }]\nparameters: { panner: { size: { lfo: saw, hz: 1, min: 0, max: 1 } } }';
    for (const show of [
      probe('msg = size lfo saw hz 1 min 0 max 1'),
      probe('', { files: { 'Projects/P/project.yaml': yaml } }),
    ]) {
      expect(render(show, { duration: 0.5 }).at(0.4)[1]).toBeCloseTo(0.4, 5);
    }
  });

  it('has every bad msg line refused at once', () => {
    const { status, stderr } = periphon([
      'check',
      probe('msg = size -0.05\nmsg = law c\nmsg = tims 2'),
    ]);
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /txt:6: size cannot be -0.05[^]*txt:7: law cannot be "c"[^]*txt:8: probe has no message or parameter "tims"[^]*Did you mean "times"/,
    );
  });
});

describe('signal blocks', () => {
  const BLOCKS = `patches: {
    echo: signalBlock({ role: 'panner', create() {
      let last = 0;
      return { outputs: 2, process([input], outputs, { frames, source }) {
        for (let i = 0; i < frames; i++) { outputs[0][i] = last; last = input[i]; }
        outputs[1].fill(Math.abs(source.azimuth) / 360);
      } };
    } }),
    sum: signalBlock({ channels: 'parallel', parameters: { by: float({ min: 0, max: 1, default: 1 }) }, create() {
      let total = 0;
      return { process([input], [output], { frames, modulation }) {
        for (let i = 0; i < frames; i++) output[i] = modulation[0] * (total += input[i]);
      } };
    } }),
    meter: signalBlock({ create: () => ({
      outputs: 1,
      modulationOutputs: [{ name: 'level', min: 0, max: 2 }],
      process([input], _, { modulationOut }) { modulationOut[0] = input[0]; },
    }) }),
  }`;

  it('pan with an instance for each source, whose jumps glide the short way', () => {
    const sources = [
      { signal: 'impulse', azimuth: 170 },
      { signal: 'impulse', gain: -20 },
    ];
    const { channels } = render(
      makeShow(withPlugin(BLOCKS, { panner: 'patch = echo', outputs: 2, sources })),
      { score: '0.05 /P/source/1/aed -170 0 1' },
    );
    expectGains(channels[0].subarray(0, 3), [0, 1.1, 0]);
    expect(Math.min(...channels[1])).toBeCloseTo(170 / 360, 6);
    expect(Math.max(...channels[1])).toBeGreaterThan(179 / 360);
  });

  it('run once for each channel when parallel, with jumps of a parameter smoothed', () => {
    const panner =
      'patch = panner.3d.vbap\nlayout = stereo\nuse_transform = 1\nTransform {\npatch = sum\n}';
    const show = makeShow(
      withPlugin(BLOCKS, { panner, outputs: 2, sources: [{ signal: 'impulse', azimuth: 30 }] }),
    );
    const { at, channels } = render(show, { score: '0.05 /P/panner/transform/msg by 0' });
    expectGains([...at(0.04), ...at(0.09)], [1, 0, 0, 0]);
    expect(largestStep(channels[0])).toBeLessThan(1.01 / 15);
  });

  it('drive other values through their modulation outputs', () => {
    const rig =
      'Project {\n}\nPanner {\npatch = panner.3d.vbap\nlayout = ring 8\n}\nAux {\nnum_outputs = 1\noutput_channels = 8\nuse_transform = 1\nTransform {\npatch = meter\n}\n}';
    const follower = (follow: string) => [
      {
        signal: 'dc',
        to: ['panner', 'aux 1'],
        azimuth: { follow, stage: 'aux/transform', min: 0, max: -180 },
      },
    ];
    expect(
      loudest(render(makeShow(withPlugin(BLOCKS, { rig, sources: follower('level') }))).at(0.09)),
    ).toBe(2);
    expect(
      periphon(['check', makeShow(withPlugin(BLOCKS, { rig, sources: follower('levle') }))]).stderr,
    ).toContain('Did you mean "level"?');
  });
});

describe('hooks', () => {
  it('fire in order, can redirect a patch and take a message, and survive one that throws', () => {
    const hooks = `hooks(hooks, { log }) {
      hooks.projectLoad.tap(() => {});
      hooks.pannerSwapped.tap(() => { throw new Error('oops'); });
      for (const name of Object.keys(hooks)) if (name !== 'log') hooks[name].tap(() => void log.info('> ' + name));
      hooks.resolvePatch.tap((request) => (request.name === 'mine' ? { ...request, name: 'panner.panaz' } : undefined));
      hooks.message.tap(({ address }) => address === '/taken');
    }`;
    const { stdout, stderr } = render(makeShow(withPlugin(hooks)), {
      score: '0.01 /taken\n0.02 /P/panner/patch mine\n0.03 /lost',
    });
    expect(stdout.match(/(?<=> )\w+/g)!.join(' ')).toBe(
      'configLoaded resolvePatch pannerCreated projectLoad hostStart message message resolvePatch pannerCreated pannerSwapped projectChanged message messageDropped hostStop',
    );
    expect(stderr).toContain('the plugin local.js threw in its pannerSwapped hook: oops');
  });
});

describe('discovery', () => {
  it("imports a show's package only when a patch of it is named", () => {
    const show = makeShow();
    writeFiles(`${show}/node_modules/@someone/loud`, {
      'package.json': JSON.stringify({
        name: '@someone/loud',
        type: 'module',
        periphon: { patches: ['loud'] },
      }),
      'index.js': `import { gainPanner } from 'periphon/sdk'; console.error('imported');
export default { name: 'loud', contract: 1, patches: { loud: gainPanner({ create: () => ({ gains: (_, out) => void out.fill(2) }) }) } };`,
    });
    expect(render(show).stderr).toBe('');
    const { at, stderr } = render(show, { score: '0 /P/panner/patch loud' });
    expect([stderr.includes('imported'), at(0.09)[7]]).toEqual([true, 2]);
  });
});

describe('a fault in a render', () => {
  const faulty = (fault: string) =>
    `patches: { shaky: gainPanner({ create: () => ({ gains(source, out) { out[0] = 1; if (source.elevation > 0) { ${fault} } } }) }) }`;

  it.each([
    ['throw new Error("oops")', /local.js:2: \/P: shaky \(local.js\) threw: oops/],
    ['out[1] = NaN', /shaky \(local.js\) gave gains that are NaN/],
    ['for (;;);', /shaky \(local.js\) never returned/],
  ])('from %s names the plugin, brings in the fallback and fails the command', (fault, named) => {
    const panner = 'patch = shaky\nlayout = ring 8\nfallback = panner.3d.vbap';
    const show = makeShow(
      withPlugin(faulty(fault), {
        panner,
        sources: [{ signal: 'dc', azimuth: -90 }],
        files: { 'score.txt': '0.1 /P/source/1/elevation 1' },
      }),
    );
    const { status, stderr } = periphon([
      'render',
      show,
      '--out',
      `${show}/out.wav`,
      '--score',
      `${show}/score.txt`,
      '--duration',
      '0.5',
    ]);
    const channels = readWav(`${show}/out.wav`);
    expect([status, named.test(stderr)]).toEqual([1, true]);
    expect(loudest(channels.map((channel) => channel.at(-1)!))).toBe(2);
    expect(Math.max(...channels.map(largestStep))).toBeLessThan(1 / 250);
  });
});

describe('project.js', () => {
  const rig =
    'Project {\noutput_channels = 9\n}\nPanner {\npatch = panner.3d.vbap\nlayout = ring 8\n}\nAux {\noutput_channels = 10\n}';
  const scripted = (script: string, sources: object[] | null = null) =>
    makeShow({ rig, outputs: 10, sources, files: { 'Projects/P/project.js': script } });

  it('reaches out, panner, aux and the messages, and keeps its time through a swap', () => {
    const show = scripted(`export default function ({ out, aux, panner, on, send }) {
      const [direct, sub, bell] = [out(1), aux(1), panner('bell')];
      on('/ring', (azimuth) => { bell.aed(azimuth); send('/source/bell/gain', -20); });
      return { process({ time }) { direct.fill(time); sub.fill(0.5); bell.signal.fill(1); } };
    }`);
    const { at } = render(show, {
      score: '0.1 /P/ring -90\n0.2 /P/panner/patch panner.panaz',
      duration: 0.4,
    });
    expectGains(at(0.064), [1, 0, 0, 0, 0, 0, 0, 0, 0.064, 0.5]);
    for (const time of [0.192, 0.384])
      expectGains(at(time), [0, 0, 0.1, 0, 0, 0, 0, 0, time, 0.5], 1e-5);
  });

  it('is named with its line when it fails to set up', () => {
    const { status, stderr } = periphon([
      'check',
      scripted('export default function ({ out }) {\n  out(3);\n}'),
    ]);
    expect([status, stderr.split('\n')[0]]).toEqual([
      1,
      'Projects/P/project.js:2: the channel of out() cannot be 3',
    ]);
  });
});
