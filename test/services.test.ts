import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { cueShow, play } from './support/cues.js';
import { makeShow, periphon, ROOT } from './support/show.js';

interface Sketch {
  provides?: string;
  /** The text of its `requires` list. */
  requires?: string;
  /** The body of its `hooks`. */
  hooks?: string;
}

/** A stranger's plugin in one file, which says when its service is made and when it starts. */
const plugin = (name: string, { provides, requires = '', hooks = '' }: Sketch) => `
import { optional, provide, service } from 'periphon/sdk';
const create = (_, host) => (host.log.info('> made ${provides}'), { from: '${name}' });
export default {
  name: '${name}',
  contract: 1,
  provides: [${provides ? `provide(service('${provides}'), create)` : ''}],
  requires: [${requires}],
  async hooks(_, host) {
    await new Promise((resolve) => setImmediate(resolve));
    host.log.info('> started ${name}');
    ${hooks}
  },
};`;

/** Checks a show that lists these plugins, in this order. */
function check(plugins: Record<string, Sketch>) {
  const entries = Object.entries(plugins);
  const show = makeShow({
    configs: entries.map(([name]) => `Plugins = ${name}.mjs`).join('\n'),
    files: Object.fromEntries(entries.map(([name, one]) => [`${name}.mjs`, plugin(name, one)])),
  });
  const result = periphon(['check', show]);
  expect(result.output).not.toMatch(/^\s+at /m);
  return { ...result, said: result.output.match(/(?<=^> ).*/gm) };
}

const uses = (wanted: string) => `host.log.info('> got ' + host.service(${wanted})?.from);`;

describe('a service', () => {
  it('is made once, and its provider starts before whatever requires it', () => {
    const { status, said } = check({
      desk: { requires: "service('tempo'), service('time')", hooks: uses("service('tempo')") },
      band: { provides: 'tempo', requires: "service('time')", hooks: uses("service('time')") },
      clock: { provides: 'time', hooks: uses("service('time')") },
    });
    expect(said).toEqual([
      ...['made time', 'started clock', 'got clock'],
      ...['made tempo', 'started band', 'got clock'],
      ...['started desk', 'got band'],
    ]);
    expect(status).toBe(0);
  });

  it('may be optional: it is given if it is there, and undefined if not', () => {
    const [time, tide] = ["optional(service('time'))", "optional(service('tide'))"];
    const { status, said } = check({
      desk: { requires: `${time}, ${tide}`, hooks: uses(time) + uses(tide) },
      clock: { provides: 'time' },
    });
    expect(said).toEqual([
      'made time',
      'started clock',
      'started desk',
      'got clock',
      'got undefined',
    ]);
    expect(status).toBe(0);
  });

  it.each<[string, Record<string, Sketch>, RegExp, string[]]>([
    [
      'missing',
      { desk: { requires: "service('tiem')" }, clock: { provides: 'time' } },
      /am_config\.txt:\d+: .*desk\.mjs requires the service "tiem", which no plugin provides[^]*Did you mean "time"/,
      ['made time', 'started clock'],
    ],
    [
      'circular',
      {
        hen: { provides: 'egg', requires: "service('chick')" },
        nest: { provides: 'chick', requires: "service('egg')" },
        other: {},
      },
      /in a circle: hen\.mjs requires "chick", whose provider nest\.mjs requires "egg", which hen\.mjs provides/,
      ['started other'],
    ],
    [
      'provided twice',
      { desk: { requires: "service('time')" }, a: { provides: 'time' }, b: { provides: 'time' } },
      /"time" is claimed by more than one plugin: a\.mjs .* and b\.mjs /,
      ['made time', 'started a', 'made time', 'started b'],
    ],
    [
      'used without being required',
      { clock: { provides: 'time' }, desk: { hooks: uses("service('time')") } },
      /desk\.mjs uses the service "time" without requiring it[^]*List it under `requires`/,
      ['made time', 'started clock', 'started desk'],
    ],
  ])('that is %s is named, and holds up no other plugin', (_, plugins, message, started) => {
    const { status, output, said } = check(plugins);
    expect(output).toMatch(message);
    expect(said).toEqual(started);
    expect(status).toBe(1);
  });
});

it("lets a stranger's plugin fire a cue, as the manual shows, and another hear of it", () => {
  const [, button] = /```js\n([^]*?)```/.exec(fs.readFileSync(`${ROOT}/docs/cues.md`, 'utf8'))!;
  const listener = plugin('listener', {
    requires: "service('cues')",
    hooks: `const cues = host.service(service('cues'));
      cues.subscribe(({ type }) => { if (type === 'recall') throw new Error('oops'); });
      cues.subscribe(({ type, cue }) => type === 'recall' && host.log.info('> ' + cue.name));`,
  });
  const show = cueShow('cues: [{ id: 1, name: Dusk, steps: [set: { source/a/gain: -6 }] }]', {
    configs: 'Plugins = button.mjs\nPlugins = listener.mjs',
    files: { 'button.mjs': button, 'listener.mjs': listener },
  });
  const { level, output } = play(show, '0.1 /button', 0.2);
  expect(level(1, 0.1)).toBeCloseTo(0);
  expect(level(1, 0.2)).toBeCloseTo(-6);
  expect(output).toContain('a listener to the cues threw: oops');
  expect(output).toContain('> Dusk');
});
