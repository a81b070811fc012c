import { expect, it } from 'vitest';
import { button, consoleUrl, field, reaches, shows, type, useBrowser } from './support/console.js';
import { drag, looksRight, middleOf, saved, textIn } from './support/editing.js';
import { startHost, until } from './support/live.js';
import { makeShow, render, tempFolder, wavBytes, writeFiles } from './support/show.js';
import { point, status } from './support/status.js';

const open = useBrowser();
const loudest = (samples: number[]) => samples.indexOf(Math.max(...samples)) + 1;
const upload = (page, label: string, name: string, content: string | Buffer) =>
  page
    .getByLabel(label)
    .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });

const DRIVER = `
const sleeper = new Int32Array(new SharedArrayBuffer(4));
export default { name: 'rack', contract: 1, drivers: { rack: {
  list: () => ['small', 'wide', 'jammed'].map((name) => (
    { name, outputs: name === 'small' ? 2 : 16, inputs: 0, sampleRate: 48000 })),
  open({ name, frames }) {
    if (name === 'jammed') throw new Error('it is jammed');
    return { latency: frames, underruns: 0, exchange: () => void Atomics.wait(sleeper, 0, 0, frames / 48) };
  },
} } };`;

it('chooses a device and a layout on the first run, restarts, and walks the speakers', async () => {
  const panner = 'patch = panner.3d.vbap\nlayout = stereo';
  const files = { 'rack.js': DRIVER };
  const show = makeShow({ outputs: 2, panner, configs: 'Plugins = rack.js', files });
  const host = await startHost(show);
  const page = await open(`${consoleUrl(host)}#edit/Setup`);
  const device = page.getByLabel('Device', { exact: true });
  const choose = async (name: string) => {
    await device.selectOption(name);
    await saved(page, show, 'am_config.txt', new RegExp(`Device = ${name}`));
  };
  await choose('rack:small');
  await page.getByLabel('Layout', { exact: true }).selectOption('5.1');
  await saved(page, show, 'Projects/P/P_config.txt', /layout = 5.1/);
  expect(textIn(show, 'am_config.txt')).toContain('Outputs = 1-6');
  await button(page, 'Restart the sound').click();
  await page
    .getByRole('alert')
    .filter({ hasText: /rack:small/ })
    .waitFor();
  expect(host.output()).not.toContain('restarting');

  await choose('rack:jammed');
  await button(page, 'Restart the sound').click();
  await host.logged(/the restart failed[^]*ready: 6 outputs on the timer/);
  await button(page, 'Restart the sound').waitFor({ state: 'detached' });
  await choose('rack:wide');
  await looksRight(page, 'setup-pending');
  await button(page, 'Restart the sound').click();
  await host.logged(/ready: 6 outputs on "rack:wide"/);
  await page.getByText('The show plays on rack:wide.').waitFor();

  await button(page, 'Walk round').click();
  await page
    .getByRole('button', { name: 'Noise from speaker R', exact: true, pressed: true })
    .waitFor();
  await button(page, 'Noise from speaker Ls').click();
  await reaches(host, 'system/test/output', 5);
  await until(async () => Number(await point(host, 'output/5/meter')) > -40, 'noise on output 5');
  await looksRight(page, 'setup');
  await button(page, 'Paths').click();
  await reaches(host, 'system/test/output', 0);

  // The edits from before a restart can still be undone.
  await button(page, 'Undo').click();
  await saved(page, show, 'am_config.txt', /Device = rack:jammed/);
  expect((await status(host)).problems).toEqual([]);
  expect(await host.stop()).toBe(0);
  expect(loudest(render(show).at(0.09))).toBe(3);
});

it('imports a layout, and moves, names, adds and removes speakers over a picture', async () => {
  const show = makeShow({ sources: [{ signal: 'dc', azimuth: 90 }] });
  const host = await startHost(show);
  const page = await open(`${consoleUrl(host)}#edit/Speakers`);
  await upload(page, 'Import a layout', 'page.xml', '<html><script>alert(1)</script></html>');
  await page
    .getByRole('alert')
    .filter({ hasText: /no speaker layout/ })
    .waitFor();
  expect(textIn(show, 'layouts/page.xml')).toBe('');
  const table = 'Name;X;Y\nLeft;-4;3\nRight;4;3\nRear left;-4;-3\nRear right;4;-3\n';
  await upload(page, 'Import a layout', 'hall.csv', table);
  await saved(page, show, 'Projects/P/P_config.txt', /layout = layouts\/hall.csv/);
  await shows(page, 'Mean distance', '5');
  await looksRight(page, 'speakers-imported');
  await button(page, 'Edit a copy').click();
  const holds = (pattern: RegExp) => saved(page, show, 'speakers.yaml', pattern);

  // Half way between the two on the left.
  const [front, rear] = [button(page, 'Speaker Left'), button(page, 'Speaker Rear left')];
  const [a, b] = [await middleOf(front), await middleOf(rear)];
  await drag(rear, { x: a.x, y: (a.y + b.y) / 2 });
  await holds(/"Rear left", azimuth: (90|89\.\d+|90\.\d+), distance: (4|3\.9\d|4\.0\d) /);
  await type(page, 'Front', '0');
  await type(page, 'Name', 'Side');
  await holds(/name: "?Side"?, azimuth: 90,/);
  await type(page, 'Channel', '1');
  await page
    .getByRole('alert')
    .filter({ hasText: /channel 1/ })
    .waitFor();
  await page.keyboard.press('Escape');

  await button(page, 'Add speaker').click();
  await holds(/channel: 5, x:/);
  await button(page, 'Speaker 5').focus();
  const before = textIn(show, 'speakers.yaml');
  for (let i = 0; i < 3; i++) await page.keyboard.press('ArrowUp');
  await until(() => textIn(show, 'speakers.yaml') !== before, 'the move');
  await button(page, 'Undo').click();
  await until(() => textIn(show, 'speakers.yaml') === before, 'three presses to be one edit');
  await button(page, 'Speaker Right').press('Delete');
  await holds(/^(?![^]*name: Right)/);

  const plan = await page.getByRole('group', { name: 'Speaker plan' }).screenshot();
  await upload(page, 'Choose a picture', 'venue.png', plan);
  await holds(/picture:[^]*pictures\/venue.png/);
  await type(page, 'Picture width', '14');
  await holds(/width: 14/);
  await until(() => page.getByAltText('The venue').evaluate((img) => img.naturalWidth > 0));
  await looksRight(page, 'speakers');
  expect(textIn(show, 'layouts/hall.csv')).toBe(table);
  await host.stop();
  expect(render(show).at(0.09)[2]).toBeCloseTo(1, 3);
});

it('draws a path, moves its points, records another, and a render follows both', async () => {
  const cues = 'Projects/P/cues.yaml';
  const show = makeShow({ sources: [{ name: 'bird', signal: 'dc' }] });
  const host = await startHost(show);
  const page = await open(`${consoleUrl(host)}#edit/Paths`);
  const holds = (pattern: RegExp) => saved(page, show, cues, pattern);
  await button(page, 'Draw a path').click();
  const speaker = (channel: number) => middleOf(page.locator('.plan-speaker').nth(channel - 1));
  const [front, right, rear, left] = await Promise.all([1, 3, 5, 7].map(speaker));
  for (const { x, y } of [front, right, rear]) await page.mouse.click(x, y);
  await holds(/time: 2,/);
  await button(page, 'Done').click();
  await drag(button(page, 'Point 2'), left);
  await holds(/time: 1, x: -(99\d|100\d),/);
  await type(page, 'Duration', '1');
  await holds(/time: 0.5,/);
  await type(page, 'Time', '7');
  await page
    .getByRole('alert')
    .filter({ hasText: /not later/ })
    .waitFor();
  await page.keyboard.press('Escape');
  await type(page, 'Name', 'Round');
  await holds(/name: Round/);

  await page.getByLabel('Source to move').selectOption('bird');
  await button(page, 'Try the path').click();
  await until(
    async () => Number(await point(host, '/P/source/1/y')) < -0.98,
    'the end of the path',
  );
  await button(page, 'Record a path').click();
  await page.mouse.move(left.x, left.y);
  await page.mouse.down();
  await until(
    async () => Number(await point(host, '/P/source/1/x')) < -0.98,
    'the sound to follow',
  );
  await page.waitForTimeout(600);
  await page.mouse.move(front.x, front.y, { steps: 5 });
  await page.mouse.move(right.x, right.y, { steps: 5 });
  await page.mouse.up();
  await holds(/id: 2/);
  await field(page, 'Duration').waitFor();
  await type(page, 'Duration', '1');
  await holds(/id: 2[^]*time: 1,/);
  await looksRight(page, 'paths');

  const circle = '  - { id: 3, duration: 2, x: 1000 * sin(pi * t), y: 1000 * cos(pi * t) }\n';
  writeFiles(show, { [cues]: textIn(show, cues) + circle });
  await button(page, '3 Path 3').click();
  await type(page, 'x', '500 * sin(pi * t)');
  await until(async () => {
    const line = await page.locator('.path-line').evaluate((one) => {
      const { width, height } = one.getBBox();
      return width / height;
    });
    return Math.abs(line - 0.5) < 0.01;
  }, 'the formula to be drawn');
  await host.stop();

  const steps = '[{ trajectory: Round, source: bird }, { trajectory: 2, source: bird, wait: 1.5 }]';
  writeFiles(show, { [cues]: `${textIn(show, cues)}cues: [{ id: 1, steps: ${steps} }]\n` });
  const { at } = render(show, { duration: 2.7, score: '0 /do go' });
  expect([0.04, 0.5, 1.2, 1.6, 2.65].map((time) => loudest(at(time)))).toEqual([1, 7, 5, 7, 3]);
});

it('sets up an empty folder, and a cue plays on through edits of the room and the strips', async () => {
  const show = tempFolder();
  const host = await startHost(show);
  const page = await open(`${consoleUrl(host)}#edit`);
  await button(page, 'Choose the device and speakers').click();
  await page.getByLabel('Layout', { exact: true }).selectOption('quad');
  await saved(page, show, 'Projects/Main/Main_config.txt', /layout = quad/);
  await button(page, 'Restart the sound').click();
  await host.logged(/ready: 4 outputs/);
  await page.locator('[aria-label="Noise from speaker Rs"]:enabled').waitFor();

  await button(page, 'Cues').click();
  const hum = wavBytes([new Float32Array(8000 * 300).fill(0.1)], 8000);
  await upload(page, 'Add sounds', 'hum.wav', Buffer.from(hum));
  await saved(page, show, 'Projects/Main/cues.yaml', /hum.wav/);
  await button(page, 'Go').click();
  const playhead = async () => Number(await point(host, '/Main/source/hum/playhead'));
  await until(async () => (await playhead().catch(() => 0)) > 0, 'the cue to play');
  const began = Date.now() / 1000 - (await playhead());

  await button(page, 'Speakers').click();
  await type(page, 'Mean distance', '4');
  await button(page, 'Edit a copy').click();
  await button(page, 'Speaker Ls').press('Shift+ArrowLeft');
  await saved(page, show, 'speakers.yaml', /name: Ls, azimuth: 130.36, distance: 4.368/);
  await button(page, 'Strips').click();
  await button(page, 'Add source').click();
  await button(page, 'Add mix').click();
  await page.getByRole('region', { name: 'Mix mix' }).waitFor();
  await page.getByLabel('Kind of insert').selectOption('reverb');
  await page.getByLabel('Arguments of the insert').fill('hall');
  await button(page, 'Add insert').click();
  await shows(page, 'reverb hall Decay value', '2.20');
  await type(page, 'reverb hall Size value', '0.3');
  await saved(page, show, 'Projects/Main/project.yaml', /size: 0.3/);
  await button(page, 'source').click();
  await button(page, 'Pre-fader').click();
  await type(page, 'Send to mix value', '-9');
  await saved(page, show, 'Projects/Main/project.yaml', /level: -9,?\s+pre: true/);

  expect(await point(host, '/Main/source/hum/state')).toBe('playing');
  expect(await playhead()).toBeGreaterThan((Date.now() / 1000 - began) / 2);
  expect(Number(await point(host, 'output/1/meter'))).toBeCloseTo(-23, 0);
  expect((await status(host)).problems).toEqual([]);
});
