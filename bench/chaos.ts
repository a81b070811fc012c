// Damages a project's files under --watch, among swaps, edits and kills. After each round that
// project must be as it was told to be, and the one beside it must never have lost a sample.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { PANNERS, planRounds, type Damage, type Round, type Upset } from './chaos-plan.js';
import * as show from './chaos-show.js';
import { Tape } from './chaos-tape.js';
import { report, SCRATCH, seconds } from './measure.js';
import { oscMessage, runHost, type RunningHost } from './running-host.js';
import { RATE } from './work.js';

const SETTLE_LIMIT_MS = 45_000;
/** All of /V's sources on one output, as a file that is cut short may have them. */
const LOUDEST = 3 * show.LEVEL + 0.01;

class Chaos {
  readonly tape = new Tape(path.join(SCRATCH, 'chaos.wav'));
  readonly done = new Map<string, number>();
  private readonly folder = show.writeChaosShow();
  private readonly files = show.filesOfV();
  private readonly damaged = new Set<string>();
  private host!: RunningHost;
  private log = '';
  private gains = { a: 0, b: 0 };
  private setAt = 0;
  private azimuth = 0;
  /** Those that may be playing: a swap can fail while a file is damaged. */
  private panners = [PANNERS[0]];

  get output(): string {
    return this.log + this.host.output();
  }

  async start(): Promise<void> {
    await this.launch();
    await this.host.ask('/V/source/b/insert/late/bypass 1\n/do go');
  }

  stop(): Promise<void> {
    this.tape.listen();
    return this.host.stop();
  }

  /** Throws if /V does not come back as it should be. */
  async play({ gains, damage, upsets }: Round): Promise<void> {
    this.gains = gains;
    for (const [name, gain] of Object.entries(gains))
      this.host.send(oscMessage(`/V/source/${name}/gain`, gain));
    await this.settle();
    this.setAt = Date.now();
    for (const one of damage) this.damage(one);
    for (const upset of upsets) {
      if (await this.upset(upset)) this.count(upset.what);
      await sleep(upset.pause);
    }
    for (const file of this.damaged) this.write(file, this.files[file]);
    this.damaged.clear();
    await this.settle();
  }

  private count(what: string): void {
    this.done.set(what, (this.done.get(what) ?? 0) + 1);
  }

  private async launch(): Promise<void> {
    const flags = ['--watch', '--resume', '--record', this.tape.file];
    this.host = await runHost(this.folder, 'none', {}, flags);
  }

  private write(file: string, data: string | Buffer): void {
    fs.writeFileSync(path.join(this.folder, file), data);
  }

  private damage({ file, how, percent }: Damage): void {
    const whole = Buffer.from(this.files[file]);
    const cut = whole.subarray(0, Math.floor((whole.length * percent) / 100));
    const isSound = file.endsWith('.wav');
    if (how === 'missing') fs.rmSync(path.join(this.folder, file), { force: true });
    else if (how === 'empty') this.write(file, '');
    // At the end of a line, where a text is likeliest to be valid still.
    else if (how === 'cut')
      this.write(file, isSound ? cut : cut.subarray(0, cut.lastIndexOf(10) + 1));
    else this.write(file, isSound ? show.wav(whole.length, () => show.LEVEL, 2) : '{ junk: [');
    this.damaged.add(file);
    this.count('damage a file');
  }

  /** Returns false for one that is left out, since it may rightly cost state as the files stand. */
  private async upset({ what, number }: Upset): Promise<boolean> {
    const { host, damaged, tape } = this;
    const textsAreWhole = [...damaged].every((file) => file.endsWith('.wav'));
    if (what === 'swaps') {
      const asked = Array.from(
        { length: number },
        (_, i) => PANNERS[(i + number) % PANNERS.length],
      );
      for (const panner of asked) host.send(oscMessage('/V/panner/patch', panner));
      this.panners = [...this.panners, ...asked];
    } else if (what === 'edit') {
      this.files[show.CONTENT] = show.content((this.azimuth = number));
      if (!damaged.has(show.CONTENT)) this.write(show.CONTENT, this.files[show.CONTENT]);
    } else if (what === 'reload' && textsAreWhole) {
      host.send(oscMessage('/AM/Reload'));
      this.panners.push(PANNERS[0]);
    } else if (what === 'kill the engine') {
      const { enginePid } = await host.status();
      if (enginePid === undefined) return false;
      tape.expectBreak();
      process.kill(enginePid, 'SIGKILL');
    } else if (what === 'kill the host' && !damaged.has(show.SHOW_CONFIG)) {
      await this.untilSaved();
      tape.expectBreak();
      await host.stop('SIGKILL');
      this.log += `${host.output()}(killed)\n`;
      await this.launch();
    } else return false;
    return true;
  }

  /** What was set in the moment before a kill is rightly lost, so the levels must be on disk. */
  private async untilSaved(): Promise<void> {
    const file = path.join(this.folder, '.periphon/state.json');
    const savedAt = (): number => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    // The first save to end may have begun before they were set.
    for (let last = this.setAt, saves = 0; saves < 2; await sleep(20)) {
      if (savedAt() > last) [last, saves] = [savedAt(), saves + 1];
      else if (Date.now() > this.setAt + SETTLE_LIMIT_MS) throw new Error('no state was saved');
    }
  }

  private async settle(): Promise<void> {
    const { gains, azimuth } = this;
    const levels = [gains.a, gains.b];
    const wanted = { problems: [], still: true, levels, panner: true, points: [azimuth, 1, 2] };
    for (const end = performance.now() + SETTLE_LIMIT_MS; ; await sleep(100)) {
      const { panner, ...found } = await this.observe();
      const seen = { ...found, panner: this.panners.includes(panner) };
      if (isDeepStrictEqual(seen, wanted)) return void (this.panners = [...new Set(this.panners)]);
      if (performance.now() > end)
        throw new Error(
          `wanted ${JSON.stringify(wanted)}\nfound  ${JSON.stringify(seen)}, ${panner}`,
        );
    }
  }

  private async observe(): Promise<{ panner: string; [what: string]: unknown }> {
    const { host, tape } = this;
    const { problems, projects } = await host.status();
    const v = projects.find(({ base }) => base === '/V');
    const paths = [
      '/V/source/moved/azimuth',
      '/V/source/b/insert/late/bypass',
      'automation/1/next/cue',
    ];
    const points = [];
    // A point that does not exist has no answer, so the status follows it.
    for (const point of v?.state === 'loaded' ? paths : [])
      points.push((await host.ask(`/AM/Get ${point}\n/AM/Status`)).at(1));
    tape.listen();
    const levels = [show.OUTPUTS.a, show.OUTPUTS.b].map(
      (output) => Math.round(200 * Math.log10(tape.last[output] / show.LEVEL)) / 10 + 0,
    );
    return { problems, still: tape.locked, levels, points, panner: v?.patches.at(0)?.name ?? '' };
  }
}

export async function runChaos(seed: number, minutes: number): Promise<void> {
  console.log(`Chaos, from seed ${seed}`);
  const chaos = new Chaos();
  const end = performance.now() + minutes * 60_000;
  const played: Round[] = [];
  let failure: unknown;
  await chaos.start();
  try {
    for (const round of planRounds(seed)) {
      if (performance.now() > end || chaos.tape.losses.length > 0) break;
      played.push(round);
      await chaos.play(round);
    }
  } catch (error) {
    failure = error;
  }
  await chaos.stop();
  const { losses, checked, peak } = chaos.tape;
  if (failure || losses.length > 0 || !(peak <= LOUDEST))
    console.log(
      chaos.output.replace(/.* on (udp|tcp) .*\n/g, '').slice(-6000),
      ...played.slice(-2).map((one) => `\n${JSON.stringify(one)}`),
      `\n${String(failure ?? '')}`,
    );
  report(
    'rounds',
    `${played.length}: ${[...chaos.done].map(([what, n]) => `${what} ${n}`).join(', ')}`,
  );
  report(
    'the damaged project, once mended',
    failure ? 'not as it was' : 'as it was',
    'as it was',
    !failure,
  );
  report('its peak', peak.toFixed(3), `at most ${LOUDEST}`, peak <= LOUDEST);
  const where = losses.map((frame) => ` at ${seconds(frame / RATE)}`).join(',');
  report(
    'breaks in the untouched project',
    `${losses.length}${where} in ${seconds(checked / RATE)}`,
    'none but for kills',
    losses.length === 0 && checked > 0,
  );
}
