import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { button, CENTRED, consoleUrl, field, reaches, shows, sounds } from './support/console.js';
import { type, useBrowser, viewFromAbove } from './support/console.js';
import { startHost, until } from './support/live.js';
import { makeShow } from './support/show.js';
import { point, status } from './support/status.js';

const open = useBrowser();
/** Milliseconds. */
const PAST_A_DOUBLE_PRESS = 300;
const TABLET = { viewport: { width: 820, height: 1180 }, hasTouch: true, isMobile: true };

it('moves a source by touch and by keys, on a tablet with every control labelled', async () => {
  const host = await startHost(makeShow({ sources: CENTRED }));
  const page = await open(consoleUrl(host), TABLET);
  const { view, x, y } = await viewFromAbove(page);
  await view.focus();
  await page.keyboard.press('Shift+ArrowUp');
  await reaches(host, '/P/source/1/y', 0.25);
  await page.keyboard.press('Shift+ArrowDown');
  await reaches(host, '/P/source/1/y', 0);

  const screen = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) =>
    screen.send('Input.dispatchTouchEvent', { type, touchPoints });
  await touch('touchStart', { x, y });
  await touch('touchMove', { x: x + 180, y });
  await touch('touchEnd');
  await shows(page, 'Azimuth', '−90.0');

  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(820);
  const tree = await page.locator('body').ariaSnapshot();
  expect(tree).not.toMatch(/- (button|slider|textbox|combobox|listbox)(?! ")/);
});

const STRANGER = `
export default { name: 'stranger', contract: 1, patches: { 'panner.stranger': {
  kind: 'gain',
  parameters: {
    amount: { type: 'float', min: 0, max: 1, default: 0.5, interval: 0.25 },
    side: { type: 'choice', choices: ['first', 'second'], default: 'first' },
    half: { type: 'boolean', default: false, name: '<b>Half</b>' },
  },
  create: ({ parameters: p }) => ({
    gains(_, out) { out[p.side === 'first' ? 3 : 4] = p.half ? p.amount / 2 : p.amount; },
  }),
} } };`;

it("swaps to a stranger's panner and plays its parameters, and says why a swap fails", async () => {
  const files = { 'stranger.js': STRANGER };
  const host = await startHost(makeShow({ configs: 'Plugins = stranger.js', files }));
  const page = await open(consoleUrl(host));
  const menu = page.getByRole('combobox', { name: 'P panner', exact: true });
  await menu.selectOption('panner.stranger');
  await sounds(host, 4, -6.02);
  expect(await menu.locator('option').allTextContents()).not.toContain('native');

  await page.getByRole('combobox', { name: 'P panner side' }).selectOption('second');
  await button(page, 'P panner <b>Half</b>').click();
  await page.getByRole('slider', { name: 'P panner amount' }).press('ArrowLeft');
  await sounds(host, 5, -18.06);

  await menu.selectOption('panner.ambisonic');
  await type(page, 'P panner arguments', '99');
  await page.getByRole('alert').getByText(/order/).waitFor();
  await until(async () => (await menu.inputValue()) === 'panner.stranger', 'the menu to go back');
  await menu.selectOption('panner.ambisonic');
  await type(page, 'P panner arguments', '3');
  await until(async () => (await status(host)).projects[0].patches[0].args[0] === 3, 'the swap');

  // Its arguments are optional, so the choice alone swaps.
  await menu.selectOption('panner.triset');
  await page.getByRole('slider', { name: 'P panner divergence' }).waitFor();
});

const CUES = JSON.stringify({
  version: 1,
  cues: [-1, -2, -3, -4].map((level, i) => ({
    id: i + 1,
    name: `Step ${i + 1}`,
    steps: [{ set: { 'Bus 1 Level': level }, fade: i === 3 ? 600 : 0 }],
  })),
});

it('takes space as Go after a click, but not while typing or on repeat', async () => {
  const host = await startHost(makeShow({ files: { 'Projects/P/cues.yaml': CUES } }));
  const page = await open(consoleUrl(host));
  await button(page, 'Go').click();
  await reaches(host, '/P/source/1/gain', -1);

  await button(page, 'Panic mute').click();
  await reaches(host, 'system/mute', 1);
  await sleep(PAST_A_DOUBLE_PRESS);
  for (let i = 0; i < 3; i++) await page.keyboard.down('Space');
  await page.keyboard.up('Space');
  await field(page, 'Master value').press('Space');
  // Requests keep their order, so once this has landed any stray Go has too.
  await type(page, 'Master value', '-20');
  await reaches(host, 'system/level', -20);
  expect(await point(host, '/P/source/1/gain')).toBe(-2);
  expect(await point(host, 'system/mute')).toBe(1);

  await page.getByRole('listitem').getByText('Step 4').click();
  await button(page, 'Go').getByText('Step 4').waitFor();
  await sleep(PAST_A_DOUBLE_PRESS);
  await page.keyboard.press('Space');
  await page.getByRole('progressbar').waitFor();
  await button(page, 'Stop').click();
  await page.getByRole('progressbar').waitFor({ state: 'detached' });
});

it('keeps two browsers in step with each other and with the network', async () => {
  const host = await startHost(makeShow({ sources: [{ signal: 'dc', gain: 6 }] }));
  const [first, second] = [await open(consoleUrl(host)), await open(consoleUrl(host))];
  await type(first, 'P volume value', 'off');
  await shows(second, 'P volume value', '−∞');
  await host.say('/AM/Volume -12');
  await shows(first, 'Master value', '−12.0');

  await button(second, 'Clear clip on 1').click();
  await button(first, 'Clear clip on 1').waitFor({ state: 'detached' });

  await button(first, 'Walk round').click();
  await second.getByText('Output 2', { exact: true }).waitFor();
  await button(second, 'Walk round').click();
  await reaches(host, 'system/test/output', 0);

  await button(first, 'Unload P').click();
  await button(first, 'Confirm: unload P').click();
  await button(second, 'Load P').click();
  await button(first, 'Mute P').click();
  await reaches(host, '/P/mute', 1);
});

it('shows names, messages and the log as text, with the reason for a drop', async () => {
  const markup = '<img/src=x>';
  const host = await startHost(makeShow({ sources: [{ name: '<i>voice', signal: 'dc' }] }));
  const page = await open(consoleUrl(host));
  await page.getByRole('option', { name: '<i>voice' }).waitFor();
  await button(page, 'Messages').click();
  await host.say(`/P/source/1/gain ${markup}`);
  const row = page.getByRole('listitem').filter({ hasText: markup });
  expect(await row.textContent()).toMatch(/Dropped: .*udp 127\.0\.0\.1/s);
  await button(page, 'Log').click();
  await page.getByRole('list', { name: 'Log' }).getByText(markup).waitFor();
  expect(await page.locator('i, img[src=x]').count()).toBe(0);
});

it('says when the host is lost, sends nothing late, and reconnects', async () => {
  const show = makeShow({ files: { 'Projects/P/cues.yaml': CUES } });
  const host = await startHost(show);
  const page = await open(consoleUrl(host));
  await type(page, 'Master value', '-20');
  await reaches(host, 'system/level', -20);
  await host.stop('SIGKILL');
  await page.getByText('Host lost').waitFor();
  await page.keyboard.press('Space');

  const again = await startHost(show, { offset: host.offset });
  await page.getByText('Host lost').waitFor({ state: 'detached' });
  await shows(page, 'Master value', '0.0');
  await button(page, 'Panic mute').click();
  await reaches(again, 'system/mute', 1);
  expect(await point(again, '/P/source/1/gain')).toBe(0);

  // A host that hangs closes no socket.
  again.child.kill('SIGSTOP');
  await page.getByText('Host lost').waitFor();
  again.child.kill('SIGCONT');
  await page.getByText('Host lost').waitFor({ state: 'detached' });
});

it('asks for the token once, and keeps it out of the address bar and the log', async () => {
  const host = await startHost(makeShow({ sections: 'Console {\nToken = "open sesame"\n}' }));
  const page = await open(`${consoleUrl(host)}?token=wrong`);
  await page.getByText('That token is wrong.').waitFor();
  await page.getByLabel('Token').fill('open sesame');
  await page.keyboard.press('Enter');
  await shows(page, 'Master value', '0.0');
  expect(page.url()).toBe(consoleUrl(host));
  expect(host.output()).not.toContain('sesame');
});
