import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { cueShow } from './support/cues.js';
import { startHost, until } from './support/live.js';
import { periphon } from './support/show.js';
import { point, status } from './support/status.js';

/** A MIDI system whose one port is there while the folder `desk` is. It talks through files in it. */
const SYSTEM = `import fs from 'node:fs';
const at = (name) => new URL('../../desk/' + name, import.meta.url);
const ports = {
  list() {
    if (fs.existsSync(at('crash'))) fs.rmSync(at('crash')), process.kill(process.pid, 'SIGKILL');
    const names = fs.existsSync(at('')) ? ['Big Desk 1'] : [];
    return { inputs: names, outputs: names };
  },
  openInput(_, receive) {
    const timer = setInterval(() => {
      if (!fs.existsSync(at('in'))) return;
      const messages = JSON.parse(fs.readFileSync(at('in'), 'utf8'));
      fs.rmSync(at('in'));
      for (const bytes of messages) receive(Uint8Array.from(bytes));
    }, 10);
    return { close: () => clearInterval(timer) };
  },
  openOutput: () => ({ send: (bytes) => fs.appendFileSync(at('out'), bytes.join(' ') + '\\n'), close() {} }),
};
export default { name: 'fake', contract: 1, midiSystems: { fake: () => ports } };`;

const MANIFEST = {
  ...{ name: 'periphon-fake', version: '1.0.0', type: 'module', exports: './index.js' },
  ...{ keywords: ['periphon-plugin'], periphon: { midiSystems: ['fake'] } },
};

it('a port is reported while it is away, and works as soon as it is back', async () => {
  const show = cueShow(
    `cues: [{ id: 1, steps: [{ midi: [192, 5] }] }, { id: 2, steps: [{ midi: note 1 9, length: 999 }] }]
controls:
  - { midi: note 1 60, press: go }
  - { midi: cc 1 7, point: source/a/gain, range: [-127, 0], feedback: true }`,
    {
      sections: 'Midi {\nIn = fake:desk\nOut = "fake:Big Desk 1"\n}',
      files: {
        'node_modules/periphon-fake/index.js': SYSTEM,
        'node_modules/periphon-fake/package.json': JSON.stringify(MANIFEST),
      },
    },
  );
  const desk = (name = '') => path.join(show, 'desk', name);
  const press = (messages: number[][]) => {
    fs.writeFileSync(desk('new'), JSON.stringify(messages));
    fs.renameSync(desk('new'), desk('in'));
  };
  const sent = () => (fs.existsSync(desk('out')) ? fs.readFileSync(desk('out'), 'utf8') : '');
  const hears = (all: string) => until(() => sent() === all, `the desk to hear ${all}`);
  const host = await startHost(show);
  const problems = (count: number) =>
    until(async () => (await status(host)).problems.length === count, `${count} problems`);

  expect(host.output()).toMatch(/am_config.txt:\d+: .*the MIDI input "fake:desk": it is not there/);
  await problems(2);
  fs.mkdirSync(desk());
  await problems(0);
  await hears('176 7 127\n');
  expect(periphon(['devices', show, '--midi']).stdout).toContain('In = "fake:Big Desk 1"');

  // A fader is not told of its own move, but of anyone else's.
  press([
    [176, 7, 100],
    [144, 60, 1],
  ]);
  await hears('176 7 127\n192 5\n');
  expect(await point(host, '/P/source/1/gain')).toBe(-27);
  await host.say('/P/source/a/gain -7');
  await hears('176 7 127\n192 5\n176 7 120\n');

  fs.rmSync(desk(), { recursive: true });
  await problems(2);
  fs.mkdirSync(desk());
  await hears('176 7 120\n');

  fs.rmSync(desk('out'));
  fs.writeFileSync(desk('crash'), '');
  await host.logged(/the MIDI system "fake" crashed/);
  await hears('176 7 120\n');

  press([
    [144, 60],
    [144, 60, 1],
    ...Array.from({ length: 5 }, () => [240, ...Array(8000).fill(0), 247]),
  ]);
  await host.logged(/midi fake:Big Desk 1: dropped .*90 3C is cut short/);
  await host.logged(/midi fake:Big Desk 1: dropped input: 3 messages came beyond/);
  await hears('176 7 120\n144 9 127\n');
  expect(await host.stop()).toBe(0);
  await hears('176 7 120\n144 9 127\n128 9 0\n');
});
