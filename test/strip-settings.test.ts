import { expect, it } from 'vitest';
import { Filter, FILTER_TYPES } from 'periphon/sdk';
import { makeShow, periphon, RATE, render, rms } from './support/show.js';

it("sets an output's strip from the config", () => {
  const show = makeShow({ sections: 'Strips {\noutput/1/level = -6\noutput/1/invert = 1\n}' });
  expect(render(show).at(0.09)[0]).toBeCloseTo(-(10 ** (-6 / 20)), 4);
});

it('names each faulty line of Strips', () => {
  const lines = ['output/9/level = 0', 'system/level = 0', 'output/1/eq/1/type = wide'];
  const { status, output } = periphon([
    'check',
    makeShow({ sections: `Strips {\n${lines.join('\n')}\n}` }),
  ]);
  expect(status).toBe(1);
  for (const line of [12, 13, 14]) expect(output).toContain(`am_config.txt:${line}:`);
});

it.each([
  ["panel: 'panel.js'", 'its `panel` is not the text of a file: URL'],
  ["bands: [{ frequency: 'hz' }]", 'its `bands` name "hz", which is none of its parameters'],
])('refuses a patch that declares %s', (field, reason) => {
  const patches = `{ odd: { kind: 'signal', ${field}, create: () => ({ process() {} }) } }`;
  const files = { 'odd.js': `export default { name: 'odd', contract: 1, patches: ${patches} };` };
  const { output } = periphon(['check', makeShow({ configs: 'Plugins = odd.js', files })]);
  expect(output).toContain(reason);
});

it.each(FILTER_TYPES)('gives the response that a %s filter has', (type) => {
  for (const hertz of [300, 1100, 9000]) {
    const filter = Object.assign(new Filter(RATE), { type, frequency: 1000, gain: 9, q: 2 });
    filter.design();
    const sine = Float32Array.from({ length: 9600 }, (_, i) =>
      Math.sin((2 * Math.PI * hertz * i) / RATE),
    );
    filter.process(sine, sine, sine.length);
    const measured = 20 * Math.log10(Math.SQRT2 * rms(sine.subarray(4800)));
    expect(filter.responseAt(hertz)).toBeCloseTo(measured, 2);
  }
});
