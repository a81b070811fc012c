import { describe, expect, it } from 'vitest';
import { between, decibels, signal } from './support/blocks.js';
import { clicks, graphShow } from './support/graph.js';
import { largestStep, periphon, render, wavBytes } from './support/show.js';

/** `/read <path>` logs a control point. */
const READER = `export default { name: 'reader', contract: 1, hooks(_, { messages, controls, log }) {
  messages.route('/read', ({ args: [path] }) => log.info('read ' + controls.get(path).toFixed(1)));
} };`;

describe('the stock processors in a show', () => {
  it('duck one source under another, meter it, and hold through a swap', () => {
    const duck = { threshold: -26, ratio: 2, attack: 40, release: 20 };
    const sources = [
      {
        name: 'voice',
        signal: 'dc',
        to: 'none',
        inserts: [{ patch: 'compressor', parameters: { threshold: -12, ratio: 2 } }],
      },
      {
        signal: 'dc',
        to: 'out 1',
        inserts: [{ patch: 'compressor', name: 'duck', sidechain: 'voice', parameters: duck }],
      },
    ];
    const show = graphShow(
      { sources },
      { configs: 'Plugins = reader.js', files: { 'reader.js': READER } },
    );
    const score = `0.45 /read /P/source/2/insert/duck/reduction
0.45 /read /P/source/voice/insert/1/reduction
0.5 /P/panner/patch panner.panaz`;
    const { channels, at, output } = render(show, { duration: 0.7, score });
    expect(decibels(at(0.45)[4])).toBeCloseTo(-10, 1);
    expect(output.match(/(?<=read ).*/g)).toEqual(['10.0', '6.0']);
    expect(largestStep(between(channels[4], 0.45, 0.7))).toBeLessThan(1e-5);
  });
});

describe('convolve', () => {
  /** Channel n, from 1, is one tap of n tenths, n × 100 ms in. */
  const taps = (count: number) =>
    wavBytes(
      Array.from({ length: count }, (_, c) =>
        signal(0.5, (_, i) => (i === 4800 * (c + 1) ? (c + 1) / 10 : 0)),
      ),
    );

  it('gives each speaker its channel on time, keeps its gain at another rate, and rings through a swap', () => {
    const slow = signal(0.1, (_, i) => Number(i === 500));
    const project = {
      sources: [
        { signal: 'impulse', to: 'none', sends: { hall: 0 } },
        { signal: 'dc', to: 'out 1', inserts: ['convolve slow.wav'] },
        { signal: 'impulse', to: 'out 2', inserts: ['convolve four.wav'] },
      ],
      mixes: [{ name: 'hall', inserts: ['convolve four.wav'] }],
    };
    const files = { 'four.wav': taps(4), 'slow.wav': wavBytes([slow], 24000) };
    const score = '0.15 /P/panner/patch panner.panaz';
    const { channels, at, output } = render(graphShow(project, { files }), {
      duration: 0.5,
      score,
    });
    expect(channels.slice(0, 4).map(clicks)).toEqual([1, 2, 3, 4].map((n) => [[100 * n, n / 20]]));
    expect(at(0.4)[4]).toBeCloseTo(1, 3);
    expect(clicks(channels[5])).toEqual([[100, 0.1]]);
    expect(output).toContain('four.wav has 4 channels for 1 output');
  });

  it('says what is wrong with its file, at the line that names it', () => {
    const inserts = ['convolve', 'convolve none.wav', 'convolve text.wav'];
    const show = graphShow(
      { mixes: [{ name: 'hall', inserts }] },
      { files: { 'text.wav': 'words' } },
    );
    const { status, output } = periphon(['check', show]);
    expect(status).toBe(1);
    expect(output).toMatch(/project.yaml:6.*takes one argument/);
    expect(output).toMatch(/project.yaml:7.*none.wav/);
    expect(output).toMatch(/project.yaml:8.*text.wav/);
  });
});
