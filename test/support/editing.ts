import fs from 'node:fs';
import path from 'node:path';
import type { Locator, Page } from 'playwright-core';
import { expect } from 'vitest';
import { until } from './live.js';

export const textIn = (show: string, file: string) => {
  const full = path.join(show, file);
  return fs.existsSync(full) ? fs.readFileSync(full, 'utf8') : '';
};

/** Waits until a file matches, and the page has no edit under way. */
export async function saved(page: Page, show: string, file: string, pattern: RegExp) {
  await until(() => pattern.test(textIn(show, file)), `${pattern}`, 30_000).catch(async () => {
    const refusals = await page.locator('.why').allTextContents();
    expect(`${textIn(show, file)}\n${refusals.join('\n')}`).toMatch(pattern);
  });
  await page.getByText('Saving…').waitFor({ state: 'detached' });
}

export async function middleOf(locator: Locator) {
  const { x, y, width, height } = (await locator.boundingBox())!;
  return { x: x + width / 2, y: y + height / 2 };
}

export async function drag(locator: Locator, to: { x: number; y: number }) {
  const { mouse } = locator.page();
  await locator.hover();
  await mouse.down();
  await mouse.move(to.x, to.y, { steps: 4 });
  await mouse.up();
}

const SIZES = { desktop: [1440, 900], tablet: [820, 1180], phone: [390, 844] };

/** At each size nothing sticks out, and each control has a name. SCREENSHOTS names a folder for pictures. */
export async function looksRight(page: Page, name: string) {
  for (const [size, [width, height]] of Object.entries(SIZES).reverse()) {
    await page.setViewportSize({ width, height });
    await page.evaluate(
      () => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn, 50))),
    );
    const folder = process.env.SCREENSHOTS;
    if (folder) await page.screenshot({ path: `${folder}/${name}-${size}.png`, fullPage: true });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  }
  const tree = await page.locator('body').ariaSnapshot();
  expect(tree).not.toMatch(/- (button|slider|textbox|combobox|meter)(?! ")/);
}
