import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { button, CENTRED, consoleUrl, shows, sounds } from './support/console.js';
import { type, useBrowser, viewFromAbove } from './support/console.js';
import { startHost } from './support/live.js';
import { makeShow, readWav } from './support/show.js';

// The rest of the page is tested in the slow suite.
const open = useBrowser();

it('moves the recorded sound, and records the move, when a source is dragged', async () => {
  const show = makeShow({ sources: CENTRED });
  const wav = path.join(show, 'out.wav');
  const host = await startHost(show, { args: ['--record', wav] });
  expect(host.output()).toContain(consoleUrl(host));
  const page = await open(consoleUrl(host));
  await button(page, 'Scores').click();
  await type(page, 'Score file', 'drag.txt');
  await button(page, 'Record').click();
  await button(page, 'Stop recording').waitFor();

  const { x, y } = await viewFromAbove(page);
  await page.mouse.down();
  await page.mouse.move(x - 240, y, { steps: 4 });
  await page.mouse.up();
  // Left is speaker 7 of a ring that counts clockwise from the front.
  await sounds(host, 7, -6);
  await shows(page, 'Azimuth', '90.0');
  await button(page, 'Stop recording').click();

  await host.say('/P/source/1/aed -90 0 1');
  await shows(page, 'Azimuth', '−90.0');
  await sounds(host, 3, -6);
  await button(page, 'Replay drag.txt').click();
  await sounds(host, 7, -6);
  await host.stop();

  expect(fs.readFileSync(path.join(show, 'drag.txt'), 'utf8')).toMatch(/\/P\/source\/1\/xyz -/);
  const channels = readWav(wav);
  const alone = channels[6].findIndex((sample) => sample > 0.501);
  expect(alone).toBeGreaterThan(0);
  expect(channels[6][alone - 4800]).toBeLessThan(0.501);
  expect(channels.filter((channel) => channel[alone] > 0.05)).toHaveLength(1);
});
