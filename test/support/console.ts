import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../../bench/console.js';
import { until } from './live.js';
import { needs } from './needs.js';
import { point } from './status.js';

export const consoleUrl = ({ offset }: { offset: number }) => `http://127.0.0.1:${15080 + offset}/`;

/** One browser for a test file. A page fails its test if it throws, or asks another origin. */
export function useBrowser() {
  needs('chromium');
  let browser: Browser | undefined;
  afterAll(() => browser?.close());
  return async (url: string, options: BrowserContextOptions = {}) => {
    browser ??= await launchChromium();
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, ...options });
    const problems: string[] = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('request', (request) => {
      if (new URL(request.url()).origin !== new URL(url).origin) problems.push(request.url());
    });
    onTestFinished(async () => {
      await page.context().close();
      expect(problems).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

export const field = (page: Page, name: string) => page.getByRole('textbox', { name, exact: true });

export const shows = (page: Page, name: string, text: string) =>
  until(async () => (await field(page, name).inputValue()) === text, `${name} to show ${text}`);

/** The view from above. With a ring of speakers, its middle is the origin. */
export async function viewFromAbove(page: Page) {
  const view = page.getByRole('application', { name: 'The room from above' });
  await shows(page, 'Distance', '0.00');
  const { x, y, width, height } = (await view.boundingBox())!;
  const middle = { x: x + width / 2, y: y + height / 2 };
  await until(async () => {
    await page.mouse.move(middle.x, middle.y);
    return view.evaluate((canvas) => canvas.style.cursor === 'grab');
  }, 'the source to be drawn at the origin');
  return { view, ...middle };
}

export const CENTRED = [{ signal: 'dc', gain: -6, x: 0, y: 0, z: 0 }];

export const reaches = (host: { offset: number }, name: string, value: number) =>
  until(async () => (await point(host, name)) === value, `${name} to be ${value}`);

export const sounds = (host: { offset: number }, output: number, level: number) =>
  until(
    async () => Math.abs(Number(await point(host, `output/${output}/meter`)) - level) < 0.1,
    `output ${output} to reach ${level} dB`,
  );

export async function type(page: Page, name: string, text: string) {
  await field(page, name).fill(text);
  await page.keyboard.press('Enter');
}
