import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { until } from './support/live.js';
import { udpClient } from './support/osc.js';
import { DEEP_BUFFERS, startRecordedHost } from './support/recorded-host.js';
import { RATE, readWav, render, rms, ROOT, tempFolder, writeFiles } from './support/show.js';

const SECONDS = 6;

/**
 * The released theatre show at a tenth of its length, less the two things that differ live. Its script's
 * voices count from whenever their chain starts, and a Go at 0 is smoothed, as it is not in a render.
 */
function shortTheatre() {
  const show = tempFolder();
  fs.cpSync(path.join(ROOT, 'test/release/frozen/shows/theatre'), show, { recursive: true });
  const read = (file: string) => fs.readFileSync(path.join(show, file), 'utf8');
  const tenth = (time: string) => `${Number(time) / 10}`;
  return writeFiles(show, {
    'am_config.txt': read('am_config.txt').replace('Configs {', `Configs {\n${DEEP_BUFFERS}`),
    'performance.txt': read('performance.txt').replace(/^\d+/gm, (time) =>
      tenth(`${Number(time) + 1}`),
    ),
    'Projects/Lighthouse/cues.yaml': read('Projects/Lighthouse/cues.yaml').replace(
      /(?<=(?:wait|fade|follow|time): )[\d.]+/g,
      tenth,
    ),
    'Projects/Lighthouse/project.js': `export default ({ on }) => ['/bell', '/thunder'].forEach((a) => on(a, () => {}));`,
  });
}

it('records live what it renders, frame for frame', async () => {
  const [show, lights] = [shortTheatre(), await udpClient()];
  const cues = path.join(show, 'Projects/Lighthouse/cues.yaml');
  fs.writeFileSync(cues, fs.readFileSync(cues, 'utf8').replace(':9000', `:${lights.port}`));
  const args = ['--score', path.join(show, 'performance.txt')];
  const { channels } = render(show, { duration: SECONDS, args });
  const host = await startRecordedHost(show, { args });
  const bytes = (SECONDS + 0.1) * RATE * channels.length * 4;
  await until(
    () => fs.existsSync(host.file) && fs.statSync(host.file).size > bytes,
    'the recording',
  );
  await host.stop();
  const live = readWav(host.file);
  const firstDifferences = channels.map((channel, c) =>
    channel.findIndex((sample, i) => !(Math.abs(sample - live[c][i]) < 1e-6)),
  );
  expect(rms(channels[0])).toBeGreaterThan(0.001);
  expect(firstDifferences).toEqual(channels.map(() => -1));
});
