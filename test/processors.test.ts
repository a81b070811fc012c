import { describe, expect, it } from 'vitest';
import { between, decibels } from './support/blocks.js';
import { graphShow } from './support/graph.js';
import { largestStep, render } from './support/show.js';

/** `/read <path>` logs a control point. */
const READER = `export default { name: 'reader', contract: 1, hooks(_, { messages, controls, log }) {
  messages.route('/read', ({ args: [path] }) => log.info('read ' + controls.get(path).toFixed(1)));
} };`;

describe('the stock processors in a show', () => {
  it('duck one source under another, meter it, and hold through a swap', () => {
    const duck = { threshold: -26, ratio: 2, attack: 40, release: 20 };
    const sources = [
      { name: 'voice', signal: 'dc', to: 'none', inserts: [{ patch: 'compressor', parameters: { threshold: -12, ratio: 2 } }] },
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
