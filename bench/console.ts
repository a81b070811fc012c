// The console with 256 moving sources and 2,000 cues: the page's frame rate, and what it costs the host.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { chromium, type Browser, type Page } from 'playwright-core';

const SOURCES = 256;
const CUES = 2000;
const SPEAKERS = 32;
const PORT_OFFSET = 14_200;
/** Milliseconds. */
const WARM_UP = 4000;
const WINDOW = 10_000;
const BETWEEN_GOS = 500;

/** Starts the browser that `CHROMIUM` names, or the one on PATH, with no background connections. */
export function launchChromium(): Promise<Browser> {
  const executablePath =
    process.env.CHROMIUM ??
    (process.env.PATH ?? '')
      .split(path.delimiter)
      .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => path.join(folder, name)))
      .find((file) => fs.existsSync(file));
  if (!executablePath) throw new Error('Install chromium, or set CHROMIUM to its path.');
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ];
  return chromium.launch({ executablePath, args });
}

function writeShow(folder: string): void {
  const sources = Array.from({ length: SOURCES }, (_, i) => ({
    signal: 'noise',
    gain: -30,
    azimuth: { lfo: 'saw', hz: 0.2, min: -180, max: 180, phase: i / SOURCES },
    elevation: (i * 7) % 80,
  }));
  const cues = Array.from({ length: CUES }, (_, i) => ({
    id: i + 1,
    name: `Cue ${i + 1}`,
    notes: `On line ${i + 1} of the script`,
    steps: [{ set: { [`source/${(i % SOURCES) + 1}/gain`]: -36 }, fade: 2 }],
  }));
  const files = {
    'Projects/P/cues.yaml': JSON.stringify({ version: 1, cues }),
    'am_config.txt': `Configs {\nOutputs = 1-${SPEAKERS}\nMasterLevel = 0\n}\nProjects {\n/P = P autoload\n}\n`,
    'Projects/P/P_config.txt': `Project {\nvolume = 0\n}\nPanner {\npatch = panner.3d.vbap\nlayout = ring ${SPEAKERS}\n}\n`,
    'Projects/P/project.yaml': JSON.stringify({ sources }),
  };
  fs.mkdirSync(path.join(folder, 'Projects/P'), { recursive: true });
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
}

/** The share of a core that a process uses over one window. Linux counts in hundredths of a second. */
async function cpuShare(pid: number | undefined): Promise<number> {
  const used = (): number => {
    const fields = fs.readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
    return (Number(fields[11]) + Number(fields[12])) * 10;
  };
  const [before, start] = [used(), performance.now()];
  await sleep(WINDOW);
  return (used() - before) / (performance.now() - start);
}

/** Counts the screen refreshes in which the view from above was painted anew. */
function frameRate(page: Page): Promise<number> {
  return page
    .getByRole('application', { name: 'The room from above' })
    .evaluate(async (canvas: HTMLCanvasElement, window) => {
      const context = canvas.getContext('2d');
      if (!context) throw new Error('the view has no context');
      let [painted, frames] = [false, 0];
      const clear = context.clearRect.bind(context);
      context.clearRect = (...area) => {
        painted = true;
        clear(...area);
      };
      const start = performance.now();
      while (performance.now() - start < window) {
        await new Promise(requestAnimationFrame);
        if (painted) frames++;
        painted = false;
      }
      return (1000 * frames) / (performance.now() - start);
    }, WINDOW);
}

/** For one window, scrolls the cue list in every frame and presses Go twice a second. */
function workTheList(page: Page): Promise<void> {
  return page.locator('.running-list .scroll').evaluate(
    async (list, [window, betweenGos]) => {
      const start = performance.now();
      for (let gos = 0; performance.now() - start < window;) {
        await new Promise(requestAnimationFrame);
        list.scrollTop += 20;
        if (performance.now() - start < gos * betweenGos) continue;
        document.querySelector<HTMLElement>('.go')?.click();
        gos++;
      }
    },
    [WINDOW, BETWEEN_GOS],
  );
}

interface ConsoleFigures {
  readonly framesPerSecond: number;
  /** While the cue list is scrolled and its cues are fired. */
  readonly framesPerSecondAtWork: number;
  /** The host process's share of a core with the page open, less that without. */
  readonly hostCpuShare: number;
}

export async function measureConsole(): Promise<ConsoleFigures> {
  const browser = await launchChromium();
  const show = fs.mkdtempSync(path.join(os.tmpdir(), 'periphon-console-'));
  writeShow(show);
  const cli = fileURLToPath(
    new URL('bin/periphon.js', import.meta.resolve('periphon/package.json')),
  );
  const args = [cli, 'run', show, '--device', 'none', '--port-offset', `${PORT_OFFSET}`];
  const host = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'ignore'] });
  const exited = once(host, 'exit');
  try {
    for await (const line of createInterface(host.stdout)) if (/\bready\b/.test(line)) break;
    host.stdout.resume();
    await sleep(WARM_UP);
    if (host.exitCode !== null) throw new Error(`periphon run exited with ${host.exitCode}`);
    const alone = await cpuShare(host.pid);

    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.goto(`http://127.0.0.1:${15080 + PORT_OFFSET}/`);
    await page.getByText(`${SOURCES} sources`).waitFor();
    await page.getByRole('list', { name: 'Cue list' }).waitFor();
    await sleep(WARM_UP);
    const [watched, framesPerSecond] = await Promise.all([cpuShare(host.pid), frameRate(page)]);
    const [framesPerSecondAtWork] = await Promise.all([frameRate(page), workTheList(page)]);
    await page.getByRole('progressbar').first().waitFor();
    return { framesPerSecond, framesPerSecondAtWork, hostCpuShare: watched - alone };
  } finally {
    host.kill();
    await Promise.all([browser.close(), exited]);
    fs.rmSync(show, { recursive: true });
  }
}
