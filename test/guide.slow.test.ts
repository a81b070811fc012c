// Follows docs/guide.md block by block, as its reader would.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { startHost, until } from './support/live.js';
import { peak, periphon, RATE, readWav, rms, ROOT, tempFolder } from './support/show.js';

const GUIDE = fs.readFileSync(path.join(ROOT, 'docs/guide.md'), 'utf8');
const GO_GUARD_MS = 250;

/** Each with the paragraph that leads up to it. */
const BLOCKS = [...GUIDE.matchAll(/(?<=(.*)\n\n(?:<!--.*\n)?)```(\w+)\n([^]*?)```/g)].map(
  ([, lead, language, text]) => ({ lead, language, text }),
);

class Reader {
  readonly folder = tempFolder();
  host?: Awaited<ReturnType<typeof startHost>>;
  log = '';
  /** By the commands of the last block. */
  printed = '';

  async type(line: string) {
    const [, command, ...args] = line.split(' ');
    if (command === 'run') {
      this.host = await startHost(path.join(this.folder, args[0]), { args: args.slice(1) });
      return;
    }
    const port = command === 'do' ? ['--port-offset', `${this.host?.offset}`] : [];
    const run = () => periphon([command, ...args, ...port], { cwd: this.folder });
    let result = run();
    // A reader is slower than the guard.
    if (result.stderr.includes('go_guard')) result = await sleep(GO_GUARD_MS).then(run);
    expect(result, line).toMatchObject({ status: 0, stderr: '' });
    this.printed += result.stdout;
    // So the show has reloaded before the reader next saves the file.
    if (args[0] === 'capture') await this.reloads(2);
  }

  async save(lead: string, text: string) {
    const file = path.join(this.folder, /`(my-show\/.*?)`/.exec(lead)![1]);
    const key = /change the `(\w+)` line/.exec(lead)?.[1];
    const old = () => fs.readFileSync(file, 'utf8');
    const reloads = this.reloaded();
    if (key) fs.writeFileSync(file, old().replace(new RegExp(`${key} = .*\n`), text));
    else fs.writeFileSync(file, lead.includes('to the end of') ? old() + text : text);
    if (file.endsWith('cues.yaml')) await this.reloads(reloads + 1);
  }

  async stop() {
    expect(await this.host?.stop()).toBe(0);
    this.log += this.host?.output();
  }

  private reloaded() {
    return this.host?.output().match(/reloaded/g)?.length ?? 0;
  }

  private reloads(count: number) {
    return until(() => this.reloaded() >= count, 'the reload');
  }
}

it('takes a reader from a folder of sounds to a running cue list', async () => {
  const reader = new Reader();
  const inFolder = (name: string) => path.join(reader.folder, name);
  fs.cpSync(path.join(ROOT, 'configs/theatre/sounds'), inFolder('sounds'), { recursive: true });
  expect(BLOCKS).toHaveLength(GUIDE.match(/```/g)!.length / 2);
  for (const { lead, language, text } of BLOCKS) {
    if (lead.includes('Ctrl-C')) await reader.stop();
    if (language === 'sh') {
      reader.printed = '';
      for (const line of text.trim().split('\n')) await reader.type(line);
    } else if (language === 'text') expect(reader.printed.replace(/^ +/gm, '')).toContain(text);
    else await reader.save(lead, text);
  }
  await reader.stop();
  expect(reader.log.match(/cue \d .*/g)).toEqual(['cue 1 "bell"', 'cue 1 "Rain"']);
  expect(reader.log.replace(/.*Go is ignored.*/g, '')).not.toMatch(/warning|error/);

  const [left, right] = readWav(inFolder('run.wav'));
  expect(left.length, 'it lets the last fade end').toBeCloseTo(23 * RATE, -3);
  const part = (channel: Float32Array, from: number, to: number) =>
    channel.subarray(from * RATE, to * RATE);
  const lean = (from: number, to: number) => rms(part(left, from, to)) / rms(part(right, from, to));
  expect(rms(part(left, 0, 0.3)), 'the rain fades in').toBeLessThan(rms(part(left, 3, 5)) / 20);
  expect(lean(5, 5.5), 'the thunder starts on the left').toBeGreaterThan(3);
  expect(lean(11, 11.3), 'the bell follows on the right').toBeLessThan(0.7);
  expect(peak(part(left, 22.01, 23)), 'the rain is out').toBe(0);
});
