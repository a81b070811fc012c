import fs from 'node:fs';
import { expect, it } from 'vitest';
import { button, consoleUrl, reaches, shows, type, useBrowser } from './support/console.js';
import { drag, looksRight, middleOf, saved, textIn } from './support/editing.js';
import { startHost, until } from './support/live.js';
import { makeShow, peak, RATE, render, writeFiles } from './support/show.js';

const open = useBrowser();
const CONTENT = 'Projects/P/project.yaml';
const levelOf = (samples: Float32Array) => 20 * Math.log10(peak(samples.subarray(0.8 * RATE)));

async function addInsert(page, name: string) {
  await page.getByLabel('Kind of insert').selectOption(name);
  await button(page, 'Add insert').click();
}

it('builds a strip with an EQ, a compressor and a send, as a render then sounds', async () => {
  const files = {
    [CONTENT]:
      '# The cast\nsources:\n  - name: voice # lead\n    signal: sine 1000\n    gain: -12\n',
  };
  const show = makeShow({ files });
  const host = await startHost(show);
  const page = await open(`${consoleUrl(host)}#edit/Strips`);
  const holds = (pattern: RegExp) => saved(page, show, CONTENT, pattern);

  await addInsert(page, 'eq');
  const graph = page.getByRole('group', { name: 'eq curve' });
  const { x, y, width, height } = (await graph.boundingBox())!;
  // From 20 Hz to 20 kHz, and 21 dB each way.
  await drag(button(page, 'eq band 3'), {
    x: x + (width * Math.log10(50)) / 3,
    y: y + height * (0.5 + 6 / 42),
  });
  await holds(/gain3: -(6|5\.\d|6\.\d)\b/);
  await type(page, 'eq band 3 Gain value', '-5');
  await type(page, 'eq band 3 Frequency value', '1000');
  await button(page, 'eq band 3').press('ArrowDown');
  await button(page, 'eq band 3').press('ArrowDown');
  await holds(/frequency3: 1000\s+gain3: -6\b/);

  await addInsert(page, 'compressor');
  const reduction = page.getByRole('meter', { name: 'compressor gain reduction' });
  const reduces = (by: number) =>
    until(
      async () => Math.abs(Number(await reduction.getAttribute('aria-valuenow')) - by) < 0.5,
      `${by} dB`,
    );
  await reduces(10.5);
  await button(page, 'Move compressor earlier').click();
  await holds(/compressor[^]*eq/);
  await reduces(15);
  await button(page, 'Bypass compressor').click();
  await holds(/bypass: true/);
  await addInsert(page, 'convolve');
  await page.getByRole('alert').filter({ hasText: /file/ }).waitFor();
  await addInsert(page, 'gate');
  await button(page, 'Move gate earlier').press('Enter');
  await holds(/gate[^]*eq/);
  await page.locator('[aria-label="Move gate earlier"]:focus').waitFor();
  // The second press must not take the EQ.
  await button(page, 'Remove gate').dblclick();
  await holds(/^(?![^]*gate)/);

  await button(page, 'Add mix').click();
  await page.getByRole('region', { name: 'Mix mix' }).waitFor();
  await button(page, 'voice').click();
  await type(page, 'Send to mix value', '-6');
  await holds(/mix: -6/);
  await button(page, 'mix').click();
  await type(page, 'Name', 'hall');
  await holds(/hall: -6/);
  await button(page, 'voice').click();
  await shows(page, 'Send to hall value', '−6.0');
  await looksRight(page, 'strips');

  await button(page, 'Output 5').click();
  await type(page, 'Strip Level value', '-2');
  await type(page, 'EQ band 1 Frequency value', '1000');
  await type(page, 'EQ band 1 Gain value', '-3');
  await saved(
    page,
    show,
    'am_config.txt',
    /Strips {\s+output\/5\/level = -2\s+output\/5\/eq\/1\/gain = -3\s+}/,
  );
  await button(page, 'Dynamics 1 Enabled').click();
  await saved(page, show, 'am_config.txt', /dynamics\/1\/enabled = 1/);
  await looksRight(page, 'strips-output');
  await button(page, 'Undo').click();
  await page.getByRole('button', { name: 'Dynamics 1 Enabled', pressed: false }).waitFor();

  expect(textIn(show, CONTENT)).toContain('# The cast\nsources:\n  - name: voice # lead\n');
  await host.stop();
  const { channels } = render(show, { duration: 1 });
  const sent = -12 - 6 - 6 - 10 * Math.log10(8);
  expect(levelOf(channels[3])).toBeCloseTo(sent, 1);
  expect(levelOf(channels[4])).toBeCloseTo(sent - 2 - 3, 1);
});

/** The files of the example in the docs. */
function documented() {
  const text = fs.readFileSync(new URL('../docs/console-panels.md', import.meta.url), 'utf8');
  const blocks = [...text.matchAll(/```js\n\/\/ (\S+)\n([^]*?)```/g)];
  return Object.fromEntries(blocks.map(([, name, code]) => [name, code]));
}

it("gives a stranger's insert its widgets and its own panel, and outlives a panel that fails", async () => {
  const config = 'Projects/P/P_config.txt';
  const show = makeShow({ configs: 'Plugins = dim.js', files: documented() });
  const host = await startHost(show);
  const page = await open(`${consoleUrl(host)}#edit/Strips`);
  await button(page, 'All panned sound').click();
  await addInsert(page, 'dim');
  await button(page, 'Dim by 20 dB').click();
  await saved(page, show, config, /Insert {\s+patch = dim\s+parameters {\s+level = -20/);
  await shows(page, 'dim Level value', '−20.0');
  await type(page, 'dim Level value', '-6');
  await page.getByText('Now at -6 dB').waitFor();
  await saved(page, show, config, /level = -6/);
  await button(page, 'Undo').click();
  await page.getByText('Now at -20 dB').waitFor();
  await looksRight(page, 'strips-panel');

  const slider = page.getByRole('slider', { name: 'dim Level' });
  const { x, y, width } = (await slider.boundingBox())!;
  await page.mouse.move(x + 6.5 + (width - 13) * (2 / 3), (await middleOf(slider)).y);
  await page.mouse.down();
  await page.mouse.move(x + width + 20, y, { steps: 3 });
  await reaches(host, '/P/panner/insert/1/level', 0);
  expect(textIn(show, config)).toContain('level = -20');
  await page.mouse.up();
  await saved(page, show, config, /level = 0/);

  writeFiles(show, { 'dim-panel.js': "export default () => { throw new Error('<b>no</b>'); };" });
  await page.reload();
  await button(page, 'All panned sound').click();
  await page.getByText('The panel of dim failed: <b>no</b>').waitFor();
  await type(page, 'dim Level value', '-40');
  await saved(page, show, config, /level = -40/);
  for (const patch of ['eq', '../am_config.txt'])
    expect((await fetch(`${consoleUrl(host)}panel?patch=${patch}`)).status).toBe(404);
  await host.stop();
  expect(render(show).at(0.09)[0]).toBeCloseTo(0.01, 4);
});
