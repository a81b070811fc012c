import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { button, consoleUrl, reaches, type, useBrowser, viewFromAbove } from './support/console.js';
import { startHost, until } from './support/live.js';
import { makeShow, wavBytes } from './support/show.js';
import { point } from './support/status.js';

const open = useBrowser();
const SIZES = { desktop: [1440, 900], wide: [1180, 820], upright: [820, 1180], phone: [375, 740] };
const SPEAKERS = [
  'Front left',
  'Front right',
  'Side right',
  'Rear right',
  'Rear left',
  'Side left',
];

const level = (id: number) => ({
  id,
  name: `Level ${id}`,
  steps: [{ set: { 'Bus 1 Level': -id } }],
});
const CUES = {
  version: 1,
  cues: [
    {
      id: 1,
      name: 'Rain on the roof',
      notes: 'As the door shuts',
      steps: [{ file: 'rain.wav' }, { set: { 'Bus 2 Level': -40 }, fade: 300 }],
    },
    ...[2, 3, 4, 5].map(level),
  ],
  lists: [
    { id: 1, name: 'Act one', cues: [1, 2, { cue: 3, follow: 600 }, 4] },
    { id: 2, name: 'Foyer', player: 2, cues: [5] },
  ],
};

function start(sections = '') {
  const speakers = SPEAKERS.map((name, i) => ({ name, azimuth: 30 - 60 * i }));
  return startHost(
    makeShow({
      sections,
      configs: 'Inputs = 1-4',
      panner: 'patch = panner.3d.vbap\nlayout = hall.yaml',
      sources: ['Ariel', 'Prospero', 'Miranda'].map((name) => ({
        name,
        signal: 'dc',
        gain: 0,
        x: 0,
        y: 0,
        z: 0,
      })),
      files: {
        'Projects/P/cues.yaml': JSON.stringify(CUES),
        'Projects/P/hall.yaml': JSON.stringify({ speakers }),
        'Projects/P/rain.wav': wavBytes([new Float32Array(48000 * 120).fill(0.1)]),
      },
    }),
  );
}

it('runs any player from the keys, and seeks in what plays', async () => {
  const host = await start();
  const page = await open(consoleUrl(host));
  const go = button(page, 'Go');
  await page.getByRole('listitem').getByText('follow 600 s').waitFor();
  await go.evaluate((element: HTMLElement) => [element.click(), element.click()]);
  const seek = page.getByRole('slider', { name: /^Seek/ });
  await seek.waitFor();
  await go.getByText('Level 2').waitFor();
  expect(await point(host, '/P/source/1/gain')).toBe(0);

  const { x, y, width, height } = (await seek.boundingBox())!;
  const share = Number(await seek.inputValue()) / 120;
  await page.mouse.move(x + 8 + share * (width - 16), y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2, y + height / 2, { steps: 3 });
  await page.mouse.up();
  await page
    .getByRole('list', { name: 'Playing' })
    .getByText(/^−0:5\d$/)
    .waitFor();
  await seek.press('PageDown');
  await page
    .getByRole('list', { name: 'Playing' })
    .getByText(/^−1:0\d$/)
    .waitFor();

  await go.press('ArrowDown');
  await go.getByText('Level 3').waitFor();
  await page.getByRole('slider', { name: 'Master', exact: true }).press('ArrowDown');
  await go.press('ArrowUp');
  await go.getByText('Level 2').waitFor();

  await button(page, 'Player 2').click();
  await go.getByText('Level 5').waitFor();
  await page.keyboard.press('Space');
  await reaches(host, '/P/source/1/gain', -5);
  await page.keyboard.press('Escape');
  await seek.waitFor({ state: 'detached' });
});

it('picks each of the sources at one place, and meters the inputs', async () => {
  const page = await open(consoleUrl(await start()));
  const { x, y } = await viewFromAbove(page);
  for (const name of ['Prospero', 'Miranda', 'Ariel']) {
    await page.mouse.click(x, y);
    await page.getByRole('group', { name: 'Selected source' }).getByText(name).waitFor();
  }
  const meters = page.getByRole('img', { name: /^Peak meters/ });
  expect(await meters.getAttribute('title')).toContain('2 Front right');
  await button(page, 'Inputs').click();
  await page.getByRole('img', { name: 'Peak meters of 4 inputs' }).waitFor();
});

it('closes Edit in every browser on Lock, and offers a viewer no Go', async () => {
  const host = await start('Console {\nToken = designer\nViewToken = director\n}');
  const as = (token: string) => open(`${consoleUrl(host)}?token=${token}`);
  const [one, other, viewer] = [await as('designer'), await as('designer'), await as('director')];
  await viewer.getByText('view only').waitFor();
  expect(await button(viewer, 'Go').isDisabled()).toBe(true);
  await viewer.close();
  await button(other, 'Edit').click();
  await button(one, 'Lock').press('Enter');
  await until(() => button(other, 'Unload P').isDisabled(), 'the other page to lock');
  await type(other, 'Master value', '-20');
  await reaches(host, 'system/level', -20);
  await button(other, 'Lock').click();
  await button(one, 'Edit').click();
  await button(one, 'Undo').waitFor();
});

it('cuts no label short at any size', async () => {
  const host = await start();
  const page = await open(consoleUrl(host), { hasTouch: true });
  await button(page, 'Go').click();
  await page.getByRole('slider', { name: /^Seek/ }).waitFor();
  const cut = [];
  for (const [size, [width, height]] of Object.entries(SIZES)) {
    await page.setViewportSize({ width, height });
    await sleep(500);
    // SHOTS names a folder for pictures to look at.
    if (process.env.SHOTS)
      await page.screenshot({ path: `${process.env.SHOTS}/${size}.png`, fullPage: true });
    for (const tab of size === 'desktop' ? [''] : ['Projects', 'Health', 'Cues']) {
      if (tab) await button(page, tab).click();
      const found = await page.evaluate(() =>
        [...document.querySelectorAll('html, header, button, h1, h2, h3, .name, .note, .caption')]
          .filter(
            ({ scrollWidth, clientWidth }) => clientWidth > 0 && scrollWidth > clientWidth + 1,
          )
          .map(({ textContent }) => textContent?.slice(0, 40)),
      );
      cut.push(...found.map((text) => `${size}: ${text}`));
    }
  }
  expect([...new Set(cut)]).toEqual([]);
});
