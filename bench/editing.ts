// Editing in the console: how soon an edit shows, and what an hour's waveform costs the cues.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { wav } from './chaos-show.js';
import { launchChromium } from './console.js';
import { median, report } from './measure.js';
import { PORT_OFFSET, runHost, type RunningHost } from './running-host.js';
import { writeShow } from './work.js';

const CUES = 2000;
const EDITS = 9;
const MOST_EDIT_MS = 100;
const HOUR_BYTES = 2 * 48000 * 3600;

function writeEditedShow(): string {
  const cue = (id: number): string =>
    `  - id: ${id}\n    name: Cue ${id}\n    steps:\n      - { file: ${id === CUES ? 'hour' : 'short'}.wav, gain: -${id % 40} }\n`;
  const cues = `cues:\n${Array.from({ length: CUES }, (_, i) => cue(i + 1)).join('')}`;
  const show = writeShow({ speakers: 8, sources: [], files: { 'Projects/P/cues.yaml': cues } });
  const sound = wav(4800, (frame) => Math.sin(frame / 10) / 4, 2);
  fs.writeFileSync(path.join(show, 'short.wav'), sound);
  // The rest is a hole in the file, which reads as silence.
  sound.writeUInt32LE(36 + HOUR_BYTES, 4);
  sound.writeUInt32LE(HOUR_BYTES, 40);
  fs.writeFileSync(path.join(show, 'hour.wav'), sound);
  fs.truncateSync(path.join(show, 'hour.wav'), 44 + HOUR_BYTES);
  return show;
}

/** From Enter until the list has the new name, which it gets only from the saved file. */
async function timeRename(page: Page, name: string): Promise<number> {
  const field = page.getByRole('textbox', { name: 'Name', exact: true });
  await field.fill(name);
  return field.evaluate(async (input, wanted) => {
    const list = document.querySelector('[role=listbox]');
    const start = performance.now();
    input.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter' }));
    while (!list?.textContent.includes(wanted)) await new Promise(requestAnimationFrame);
    return performance.now() - start;
  }, name);
}

/** Fires a cue ten times a second until `work` ends, and gives the milliseconds to each answer. */
async function answersDuring(host: RunningHost, work: Promise<unknown>): Promise<number[]> {
  const ended = work.then(() => true);
  const times: number[] = [];
  do {
    const start = performance.now();
    await host.ask('/do recall cue 1');
    times.push(performance.now() - start);
  } while (!(await Promise.race([ended, sleep(100, false)])));
  return times;
}

const figures = (values: number[]): string =>
  `median ${median(values).toFixed(1)} ms, worst ${Math.max(...values).toFixed(1)} ms`;

export async function measureEditing(): Promise<void> {
  console.log(`Editing ${CUES} cues in the console`);
  const host = await runHost(writeEditedShow());
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    page.setDefaultTimeout(300_000);
    await page.goto(`http://127.0.0.1:${15080 + PORT_OFFSET}/#edit/Cues`);
    const waveform = page.getByRole('img', { name: 'Waveform', exact: true });
    await waveform.waitFor();
    const edits: number[] = [];
    for (let edit = 1; edit <= EDITS; edit++) {
      await sleep(500);
      edits.push(await timeRename(page, `Renamed ${edit}`));
    }
    const met = median(edits) <= MOST_EDIT_MS;
    report('an edit shows, saved', figures(edits), `${MOST_EDIT_MS} ms`, met);

    report("a cue's answer, at rest", figures(await answersDuring(host, sleep(3000))));
    const [before, start] = [(await host.status()).underruns, performance.now()];
    await page.getByRole('listbox').press('End');
    const answers = await answersDuring(host, page.getByText('60:00.00').waitFor());
    report("an hour's waveform, mono", `${((performance.now() - start) / 1000).toFixed(1)} s`);
    report("a cue's answer meanwhile", figures(answers));
    const { projects, disk } = (await host.status()).underruns;
    const late = projects - before.projects + disk - before.disk;
    report('underruns of projects and the disk meanwhile', `${late}`, 'none', late === 0);
  } finally {
    await Promise.all([browser.close(), host.stop()]);
  }
}
