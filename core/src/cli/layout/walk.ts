import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { ShowHost } from '../../app/host.js';
import { LiveShow } from '../../app/live-show.js';
import { CLOCK } from '../../app/tokens.js';
import { ControlStore } from '../../control/store.js';
import { Log } from '../../io/log.js';
import type { Decibels, Seconds } from '../../sdk/index.js';
import { UserError } from '../../sdk/index.js';
import { openShow } from '../open-show.js';
import render from '../render.js';
import { givenName, outputsOf, rounded, type Entry } from './entries.js';
import type { Subject } from './subject.js';
import { print } from '../print.js';

export interface WalkOptions {
  /** A WAV file, in place of a device. */
  readonly out?: string;
  readonly device?: string;
  readonly step: Seconds;
  readonly level: Decibels;
  readonly loop?: boolean;
}

/** One speaker's turn. */
interface Stop {
  readonly caption: string;
  readonly cues: readonly { time: Seconds; point: string; value: number }[];
  readonly time: Seconds;
}

/** The share of a step that sounds. The silence after it lets a listener count. */
const BURST = 0.7;

function caption(entry: Entry, output: number): string {
  const { channel, role, azimuth, elevation, trim } = entry;
  const name = givenName(entry);
  const notes = [
    role === 'speaker'
      ? `azimuth ${rounded(azimuth, 0)}, elevation ${rounded(elevation, 0)}`
      : role,
    output !== channel && `on output ${output}`,
    trim === -Infinity && 'muted',
  ];
  return `channel ${channel}${name ? ` (${name})` : ''}: ${notes.filter(Boolean).join(', ')}`;
}

function plan(
  { layout }: Subject,
  outputs: readonly number[],
  { step, level }: WalkOptions,
): Stop[] {
  return outputsOf(layout)
    .filter(({ channel }) => outputs[channel - 1] > 0)
    .map((entry, i) => {
      const [time, output] = [i * step, outputs[entry.channel - 1]];
      const cues = [
        { time, point: 'system/test/level', value: Math.min(0, level + entry.trim) },
        { time, point: 'system/test/output', value: output },
        { time: time + BURST * step, point: 'system/test/output', value: 0 },
      ];
      return { time, cues, caption: caption(entry, output) };
    });
}

/** A show that is nothing but outputs, on the real show's device. Its one project is never loaded. */
function emptyShow({ show }: Subject, outputs: readonly number[]): string {
  const Configs = {
    Outputs: `1-${Math.max(...outputs.filter(Boolean))}`,
    MasterLevel: 0,
    LimiterLevel: show?.limiterLevel,
    SampleRate: show?.sampleRate,
    Latency: show?.latency,
    BufferSize: show?.bufferSize,
    DeviceQueue: show?.deviceQueue,
    Device: show?.device,
  };
  return JSON.stringify({ Configs, Projects: { '/Walk': 'Walk' } });
}

function schedule(host: ShowHost, stops: Stop[]): (time: Seconds, action: () => void) => void {
  const [clock, store] = [host.resolve(CLOCK), host.resolve(ControlStore)];
  const start = clock.now;
  const at = (time: Seconds, action: () => void): void =>
    void clock.at(start + Math.round(time * clock.sampleRate), action);
  for (const { time, point, value } of stops.flatMap(({ cues }) => cues))
    at(time, () => store.set(point, value));
  return at;
}

function record(folder: string, stops: Stop[], length: Seconds, out: string): Promise<number> {
  for (const { time, caption } of stops) print(`${time.toFixed(1).padStart(6)} s  ${caption}`);
  return render([folder, '--out', out, '--duration', String(length)], (host) =>
    schedule(host, stops),
  );
}

/** Resolves when the last speaker has been heard. */
function goRound(host: ShowHost, stops: Stop[], length: Seconds): Promise<void> {
  const at = schedule(host, stops);
  stops.forEach(({ time, caption }, i) =>
    at(time, () => print(`${i + 1}/${stops.length}  ${caption}`)),
  );
  return new Promise((resolve) => at(length, resolve));
}

async function play(
  folder: string,
  stops: Stop[],
  length: Seconds,
  options: WalkOptions,
): Promise<number> {
  const log = new Log();
  const show = openShow(folder, log);
  if (!show) return 1;
  const interrupted = new Promise<boolean>((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => resolve(true));
  });
  const live = await LiveShow.create(show, log, {
    device: options.device,
    state: false,
    listen: false,
  });
  try {
    if (!(await live.start())) return 1;
    print(
      `Pink noise at ${options.level} dB on the device "${live.device.name}". Ctrl-C stops it.`,
    );
    for (let isOver = false; !isOver;) {
      const round = goRound(live.host, stops, length).then(() => !options.loop);
      isOver = await Promise.race([interrupted, round]);
    }
  } finally {
    await live.stop();
  }
  return log.counts.error > 0 ? 1 : 0;
}

/** Puts noise on each speaker in turn, in the order of their channels. Returns the exit code. */
export async function walk(subject: Subject, options: WalkOptions): Promise<number> {
  const { outputs } = subject;
  if (!outputs) {
    throw new UserError(
      "the project's transform mixes its speakers down, so they have no outputs of their own",
      'Walk its layout file instead.',
    );
  }
  const stops = plan(subject, outputs, options);
  const length = stops.length * options.step;
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'periphon-walk-'));
  try {
    fs.writeFileSync(path.join(folder, 'periphon.yaml'), emptyShow(subject, outputs));
    return await (options.out === undefined
      ? play(folder, stops, length, options)
      : record(folder, stops, length, options.out));
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
