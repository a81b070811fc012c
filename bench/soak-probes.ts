// Times the host and a plain C client side by side, on one JACK server.
import { spawn } from 'node:child_process';
import dgram from 'node:dgram';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import type { JackServer } from './jack-server.js';
import { execute, ROOT, SCRATCH } from './measure.js';
import { oscMessage, PORT_OFFSET, type RunningHost } from './running-host.js';
import { RATE } from './work.js';

/** Long enough for a mute to reach silence. A prime, so that probes fall in every phase of a swap. */
const PROBE_MS = 53;
const PULSE_FRAMES = RATE / 5;
const PLAIN_PORT = 15_500 + PORT_OFFSET;

/** Each list is in milliseconds, in ascending order. */
export interface Timings {
  /** From a message to the output. One that was not heard before the next counts as `Infinity`. */
  readonly host: number[];
  readonly plain: number[];
  /** How much later a live input leaves the host than the plain client. */
  readonly input: number[];
  readonly counts: { dropout: number; xrun: number; pause: number };
}

export interface Probes {
  /** Probes for so long. */
  time(minutes: number): Promise<Timings>;
  stop(): void;
}

const monotonicMs = (): number => Number(process.hrtime.bigint()) / 1e6;
const ascending = (values: number[]): number[] => values.sort((a, b) => a - b);

/** What is started here stands for a sound card, which no busy program can hold up. It takes root. */
export async function favoured<T>(start: () => T): Promise<Awaited<T>> {
  const mayRaise = process.getuid?.() === 0;
  const usual = os.getPriority();
  if (mayRaise) os.setPriority(-20);
  const started = await start();
  if (mayRaise) os.setPriority(usual);
  return started;
}

export function compiled(name: string): string {
  const [source, program] = [path.join(ROOT, `bench/${name}.c`), path.join(SCRATCH, name)];
  if (!fs.existsSync(program)) execute(['gcc', '-O2', source, '-o', program, '-ljack', '-pthread']);
  return program;
}

/** For each cause but the last, how long until the first effect that came before the next cause. */
function delays(causes: readonly number[], effects: readonly number[], limit = Infinity): number[] {
  let next = 0;
  return causes.slice(0, -1).map((cause, i) => {
    while (effects[next] < cause) next++;
    return effects[next] < Math.min(causes[i + 1], cause + limit)
      ? effects[next] - cause
      : Infinity;
  });
}

/** The host's `gate` port carries a constant that a message unmutes, and `thru` its first input. */
export async function startProbes(
  host: RunningHost,
  jack: JackServer,
  { gate, thru }: { gate: string; thru?: string },
): Promise<Probes> {
  const env = { ...process.env, ...jack.env };
  const [plainProgram, listenerProgram] = ['plain-client', 'edge-listener'].map(compiled);
  const plain = await favoured(() => spawn(plainProgram, [`${PLAIN_PORT}`], { env }));
  await jack.connect('plain:gate', 'system:playback_1');
  const ports = [gate, 'plain:gate', ...(thru ? [thru, 'plain:thru'] : [])];
  const listener = await favoured(() => spawn(listenerProgram, ports, { env }));
  for (const input of thru ? ['periphon:in_1', 'plain:in'] : [])
    await jack.connect('pulses:out', input);
  let lines: string[] = [];
  for (const { stdout } of [plain, listener])
    createInterface(stdout).on('line', (line) => lines.push(line));
  const socket = dgram.createSocket('udp4');
  await new Promise<void>((resolve) => socket.connect(PLAIN_PORT, '127.0.0.1', resolve));
  const [unmute, mute] = [0, 1].map((muted) => oscMessage('/P1/source/probe/mute', muted));

  return {
    async time(minutes) {
      lines = [];
      const sent = { host: [] as number[], plain: [] as number[] };
      for (const end = monotonicMs() + minutes * 60_000; monotonicMs() < end;) {
        // Each has its own time, since waking the first may take this process off its core.
        sent.plain.push(monotonicMs());
        socket.send(unmute);
        sent.host.push(monotonicMs());
        host.send(unmute);
        await sleep(PROBE_MS);
        socket.send(mute);
        host.send(mute);
        await sleep(PROBE_MS);
      }
      const rows = lines.map((line) => line.split(' '));
      const edges = (port: number, column: number): number[] =>
        rows.filter(([first]) => first === `${port}`).map((row) => Number(row[column]));
      const count = (word: string): number => lines.filter((line) => line === word).length;
      const lags = delays(edges(3, 1), edges(2, 1), PULSE_FRAMES);
      return {
        host: ascending(delays(sent.host, edges(0, 2))),
        plain: ascending(delays(sent.plain, edges(1, 2))),
        input: ascending(lags.map((frames) => (1000 * frames) / RATE)),
        counts: { dropout: count('dropout'), xrun: count('xrun'), pause: count('pause') },
      };
    },
    stop() {
      socket.close();
      plain.kill();
      listener.kill();
    },
  };
}
