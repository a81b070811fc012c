import fs from 'node:fs';
import path from 'node:path';
import type { Locator, Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { button, consoleUrl, field, shows, sounds, useBrowser } from './support/console.js';
import { startHost, until } from './support/live.js';
import { periphon, RATE, render, tempFolder, wavBytes } from './support/show.js';

const open = useBrowser();

const CUES = 'Projects/Main/cues.yaml';
const LEVEL = 0.25;
/** Hertz. Each file has its own, so that a render tells whose sound is where. */
const pitchOf = (file: number) => 300 + 100 * file;

function tone(file: number, name = `tone ${file}.wav`) {
  const step = (2 * Math.PI * pitchOf(file)) / RATE;
  const samples = Float32Array.from({ length: RATE }, (_, i) => LEVEL * Math.sin(step * i));
  return { name, mimeType: 'audio/wav', buffer: Buffer.from(wavBytes([samples])) };
}

/** The gain of a file's tone in each channel, over the 50 ms from `time`. */
function gainsOf(channels: Float32Array[], file: number, time: number) {
  const step = (2 * Math.PI * pitchOf(file)) / RATE;
  return channels.map((channel) => {
    const part = channel.subarray(Math.round(time * RATE)).subarray(0, RATE / 20);
    const along = (wave: typeof Math.sin) =>
      part.reduce((sum, x, i) => sum + x * wave(step * i), 0);
    return Number(
      ((2 * Math.hypot(along(Math.sin), along(Math.cos))) / part.length / LEVEL).toFixed(1),
    );
  });
}

const rows = (page: Page) => page.getByRole('listbox').getByRole('option');
const row = (page: Page, name: string) =>
  rows(page).filter({ has: page.getByText(name, { exact: true }) });
const step = (page: Page, number: number) =>
  page.getByRole('group', { name: `Step ${number}`, exact: true });
const saved = (page: Page, summary: string) => page.getByText(`Saved: ${summary}`).waitFor();

async function enter(within: Page | Locator, name: string, text: string) {
  const box = within.getByRole('textbox', { name, exact: true });
  await box.fill(text);
  await box.press('Enter');
}

async function drag(page: Page, from: Locator, dx: number, dy: number) {
  const { x, y, width, height } = (await from.boundingBox())!;
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + dx, y + height / 2 + dy, { steps: 3 });
  await page.mouse.up();
}

async function emptyShow() {
  const show = tempFolder();
  const host = await startHost(show);
  const page = await open(consoleUrl(host));
  await button(page, 'Edit').click();
  const text = () => fs.readFileSync(path.join(show, CUES), 'utf8');
  return { show, host, page, text };
}

it('builds a ten-cue spatial show from an empty folder, through the page alone', async () => {
  const { show, host, page, text } = await emptyShow();
  await button(page, 'Choose the device and speakers').click();
  await page.getByLabel('Layout', { exact: true }).selectOption('quad');
  await button(page, 'Restart the sound').click();
  await host.logged(/ready: 4 outputs/);
  await button(page, 'Restart the sound').waitFor({ state: 'detached' });
  await page.locator('main:not([inert])').waitFor();
  await button(page, 'Cues').click();
  const AZIMUTHS = [45, -45, 135, -135];
  const speakerOf = (file: number) => (file - 1) % AZIMUTHS.length;
  const only = (speaker: number, gain = 1) =>
    AZIMUTHS.map((_, one) => (one === speaker ? gain : 0));

  // Eight sounds are chosen and a ninth is dropped.
  await page
    .getByLabel('Add sounds')
    .setInputFiles([1, 2, 3, 4, 5, 6, 7, 8].map((file) => tone(file)));
  await saved(page, 'added tone 8.wav');
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const carried = new DataTransfer();
    carried.items.add(
      new File([Uint8Array.from(atob(bytes), (one) => one.charCodeAt(0))], 'tone 9.wav'),
    );
    return carried;
  }, tone(9).buffer.toString('base64'));
  await page.dispatchEvent('main', 'drop', { dataTransfer });
  await saved(page, 'added tone 9.wav');

  for (let file = 1; file <= 9; file++) {
    await row(page, `tone ${file}`).click();
    await enter(page, 'Azimuth', `${AZIMUTHS[speakerOf(file)]}`);
    await saved(page, `changed azimuth of cue ${file}`);
  }

  // Tone 9 loops, and a tenth cue turns it to the second speaker, then fades it out.
  await page.getByLabel('Loop', { exact: true }).selectOption('For ever');
  await saved(page, 'changed loop of cue 9');
  await button(page, 'Add cue').click();
  await shows(page, 'Number', '10');
  await enter(page, 'Name', 'Turn and out');
  await button(page, 'Add step').click();
  for (const [name, value] of [
    ['Fade', '100 ms'],
    ['Level', '-6'],
    ['Azimuth', `${AZIMUTHS[1]}`],
  ])
    await enter(step(page, 1), name, value);
  await page.getByLabel('Kind of new step').selectOption('Stop');
  await button(page, 'Add step').click();
  await enter(step(page, 2), 'Wait', '1');
  await enter(step(page, 2), 'Fade', '0.2');
  await until(() => text().includes('fade: 0.2'), 'the fade');

  // Tone 1 is cut to half by its handle, and tone 2 follows it by itself.
  await row(page, 'tone 1').click();
  const { width } = (await page.getByRole('img', { name: 'Waveform' }).boundingBox())!;
  await drag(page, page.getByRole('slider', { name: 'End handle' }), -width / 2, 0);
  await saved(page, 'changed end of cue 1');
  await page.getByLabel('The next cue').selectOption('When the sound ends');
  await saved(page, 'changed follow of cue 1');

  // Tone 5 is dragged above tone 3, and the list is numbered again.
  const { height } = (await row(page, 'tone 5').boundingBox())!;
  await drag(page, row(page, 'tone 5').getByTitle('Drag to move'), 0, -2 * height);
  await saved(page, 'moved cue 5');
  await button(page, 'Make next').click();
  await button(page, 'Go').getByText('5 tone 5').waitFor();
  await button(page, 'Renumber').click();
  await shows(page, 'Number', '3');
  await button(page, 'Go').getByText('3 tone 5').waitFor();

  // What was shown as saved outlasts the host.
  await saved(page, 'renumbered the cues');
  await host.stop('SIGKILL');
  expect(periphon(['check', show]).status).toBe(0);
  expect(parse(text()).cues).toHaveLength(10);
  expect(text()).toContain('# Go runs these cues in order');

  const score = [0.5, 2, 3, 4, 5, 6, 7, 8, 10].map((time) => `${time} /cue/go\n`).join('');
  const { channels } = render(show, { score, duration: 12 });
  const heardAt = { 1: 0.7, 2: 1.2, 5: 2.4, 3: 3.4, 4: 4.4, 6: 5.4, 7: 6.4, 8: 7.4, 9: 9.6 };
  for (const [number, time] of Object.entries(heardAt)) {
    for (let file = 1; file <= 9; file++) {
      const wanted = only(file === Number(number) ? speakerOf(file) : -1);
      expect(gainsOf(channels, file, time), `tone ${file} at ${time} s`).toEqual(wanted);
    }
  }
  expect(gainsOf(channels, 9, 10.5)).toEqual(only(1, 0.5));
  expect(gainsOf(channels, 9, 11.5)).toEqual(only(-1));
}, 400_000);

it('auditions, captures and learns MIDI, and does all of it by keyboard', async () => {
  const { host, page, text } = await emptyShow();
  const first = () => parse(text()).cues.find(({ name }) => name === 'tone 1');
  const press = (name: string) => button(page, name).press('Enter');
  await page.getByLabel('Add sounds').setInputFiles([tone(1), tone(2)]);
  await saved(page, 'added tone 2.wav');
  await page.getByLabel('Loop', { exact: true }).selectOption('For ever');
  await page.getByRole('slider', { name: 'Loop end handle' }).press('ArrowLeft');
  await until(() => first().steps[0].loop_end === 0.95, 'the loop');
  await page.getByRole('slider', { name: 'Direction' }).press('ArrowLeft');
  await shows(page, 'Azimuth', '5');

  // The audition follows the step as it is edited.
  await press('Audition');
  await button(page, 'Stop audition').waitFor();
  await enter(page, 'Azimuth', '30');
  await sounds(host, 1, -12.04);
  await enter(page, 'Level', '-6');
  await sounds(host, 1, -18.04);
  await press('Stop');
  await button(page, 'Audition').waitFor();

  await press('Play cue');
  await sounds(host, 1, -18.04);
  await host.say('/do set "source/tone 1/gain" = -20');
  await sounds(host, 1, -32.04);
  await press('Capture');
  await shows(page, 'Level', '-20');
  await press('Stop');

  await press('Learn');
  await until(async () => {
    await host.say('/midi/in 145 60 100');
    return parse(text()).controls;
  }, 'the note to be learnt');
  await shows(page, 'MIDI trigger', 'note 2 60');
  await enter(page, 'Time code', '01:00:02:00');

  // A new number keeps the focus, and takes the button along.
  await field(page, 'Number').fill('7');
  await page.keyboard.press('Tab');
  await saved(page, 'renumbered cue 1 as 7');
  expect(await field(page, 'Name').evaluate((one) => one === document.activeElement)).toBe(true);
  expect(parse(text())).toMatchObject({
    controls: [{ midi: 'note 2 60', press: 'recall cue 7' }],
    lists: [{ cues: [{ cue: 7, at: '01:00:02:00' }, 2] }],
  });

  const before = text();
  await page.getByRole('listbox').press('Alt+ArrowDown');
  await saved(page, 'moved cue 7');
  await page.keyboard.press('Delete');
  await saved(page, 'deleted cue 7');
  await page.keyboard.press('Control+z');
  await press('Undo');
  await until(() => text() === before, 'both to be undone');
  await press('Redo');
  await saved(page, 'moved cue 7');

  await page.getByLabel('List to edit').selectOption('All cues');
  await press('Duplicate');
  await press('Add to list 1');
  await until(() => parse(text()).lists[0].cues.length === 3, 'the copy to join the list');

  await press('More');
  const controls = /^\s*- (button|textbox|combobox|slider|listbox)\b.*/gm;
  const lines = (await page.getByRole('main').ariaSnapshot()).match(controls)!;
  expect(lines.length).toBeGreaterThan(40);
  expect(lines.filter((line) => !/^\s*- \w+ "/.test(line))).toEqual([]);
}, 400_000);

it('keeps text as text, says why beside the field, and shows what others change', async () => {
  const { show, host, page, text } = await emptyShow();
  const other = await open(`${consoleUrl(host)}#edit`);
  const name = '<img src=x onerror="throw 1">: #1';
  const fake = { name: 'page.wav', mimeType: 'audio/wav', buffer: Buffer.from('<html></html>') };
  await page.getByLabel('Add sounds').setInputFiles([fake, tone(1, 'rain, far.wav')]);
  await page.getByRole('alert').getByText('page.wav').waitFor();
  await enter(page, 'Name', name);
  await row(other, name).waitFor();
  expect(parse(text()).cues).toEqual([{ id: 1, name, steps: [{ file: 'sounds/rain, far.wav' }] }]);
  await button(page, 'Add step').click();
  await saved(page, 'added a step');

  const before = text();
  await enter(step(page, 1), 'Level', 'loud');
  await step(page, 1).getByRole('alert').getByText('cannot be "loud"').waitFor();
  await page.keyboard.press('Escape');
  await enter(step(page, 1), 'Start', '5');
  await step(page, 1).getByRole('alert').getByText('start').waitFor();
  expect(text()).toBe(before);

  fs.writeFileSync(path.join(show, CUES), before.replace('steps:', 'notes: by hand\n    steps:'));
  await shows(page, 'Notes', 'by hand');
  await shows(other, 'Notes', 'by hand');

  // An edit that the host never answered stays in its field, and is not called saved.
  host.child.kill('SIGSTOP');
  await enter(page, 'Notes', 'unanswered');
  await page.getByText('this may not be saved').waitFor();
  expect(await page.locator('textarea').inputValue()).toBe('unanswered');
}, 400_000);
