// Many sound files at once, live.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { percent, report } from './measure.js';
import { runHost, usage } from './running-host.js';
import { DOME_32, RATE, writeShow } from './work.js';

const WARM_UP_MS = 5000;
const WINDOW_MS = 15_000;

/** Stereo noise in 24 bits. */
function noiseFile(duration: number, rate: number): Buffer {
  const bytes = Buffer.alloc(44 + 6 * Math.round(duration * rate));
  bytes.write('RIFF....WAVEfmt ');
  bytes.writeUInt32LE(bytes.length - 8, 4);
  const format = [16, 1 + (2 << 16), rate, 6 * rate, 6 + (24 << 16)];
  format.forEach((value, i) => bytes.writeUInt32LE(value, 16 + 4 * i));
  bytes.write('data', 36);
  bytes.writeUInt32LE(bytes.length - 44, 40);
  for (let at = 44; at < bytes.length; at += 3)
    bytes.writeIntLE(Math.round((Math.random() - 0.5) * 2 ** 18), at, 3);
  return bytes;
}

const nameOf = (n: number): string => `sound-${n}.wav`;

/** Every fourth is at 44.1 kHz. They are hard links, which the host opens and decodes one by one. */
function addSounds(show: string, count: number, duration: number): string {
  const fileOf = (n: number): string => path.join(show, 'Projects/P', nameOf(n));
  for (let n = 0; n < count; n++) {
    if (n < 4) fs.writeFileSync(fileOf(n), noiseFile(duration, n === 0 ? 44_100 : RATE));
    else fs.linkSync(fileOf(n % 4), fileOf(n));
  }
  return show;
}

export async function measureFiles(): Promise<void> {
  console.log('128 stereo WAV files at once, a quarter of them resampled, live on the dome');
  const sources = Array.from({ length: 128 }, (_, n) => ({
    file: nameOf(n),
    loop: true,
    azimuth: (360 * n) / 128,
    elevation: (7 * n) % 80,
  }));
  const host = await runHost(addSounds(writeShow({ speakers: DOME_32, sources }), 128, 12));
  try {
    await sleep(WARM_UP_MS);
    const [before, start] = [await usage(host), performance.now()];
    await sleep(WINDOW_MS);
    const { cpu, memory } = await usage(host);
    const share = (1000 * (cpu - before.cpu)) / (performance.now() - start);
    const { underruns, problems } = await host.status();
    if (problems.length > 0) throw new Error(`not every file played:\n${host.output()}`);
    report('host and engine, of a core', percent(share), 'under 50%', share < 0.5);
    report('blocks that the disk missed', `${underruns.disk}`, 'none', underruns.disk === 0);
    report('memory', `${memory.toFixed(0)} MB`);
  } finally {
    await host.stop();
  }
}
