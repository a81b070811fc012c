import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { parseTimecode } from 'periphon/sdk';
import { FRAME_RATES, secondsOf } from 'periphon-timecode/service';
import { encodeLtc } from '../../plugins/timecode/src/ltc/encoder.js';
import { quarterFrame } from '../../plugins/timecode/src/mtc/messages.js';
import { needs } from './needs.js';
import { makeShow, RATE, render, ROOT, tempFolder, wavBytes, writeFiles } from './show.js';
import type { ShowOptions } from './show.js';

export const rateNamed = (name: string) => FRAME_RATES.find((rate) => rate.name === name)!;
export const secondsAt = (text: string, fps = '25') =>
  secondsOf(parseTimecode(text, 'the time'), rateNamed(fps));

export function ltc(from: string, seconds: number, { fps = '25', speed = 1, rate = RATE } = {}) {
  const samples = new Float32Array(Math.round(seconds * rate));
  const start = secondsAt(from, fps);
  encodeLtc(samples, start, start + seconds * speed, rateNamed(fps), 0.25);
  return samples;
}

/** A number is that many seconds of silence. */
export function joined(...parts: (Float32Array | number)[]) {
  const pieces = parts.map((part) =>
    typeof part === 'number' ? new Float32Array(part * RATE) : part,
  );
  const all = new Float32Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((at, piece) => (all.set(piece, at), at + piece.length), 0);
  return all;
}

/** Lines of a score. */
export function mtc(at: number, from: string, seconds: number, fps = '25') {
  const rate = rateNamed(fps);
  const [first, quarter] = [Math.round((4 * secondsAt(from, fps)) / rate.period), rate.period / 4];
  return Array.from(
    { length: Math.round(seconds / quarter) },
    (_, i) =>
      `${(at + i * quarter).toFixed(6)} /midi/in ${quarterFrame(first + i, rate).join(' ')}\n`,
  ).join('');
}

export interface TimedShow extends ShowOptions {
  /** The lines of the Timecode section. */
  timecode?: string;
  cues?: object;
}

/** Its sources go straight to its four outputs, and it has two inputs. */
export function timedShow({ timecode = 'Input = 2', cues, files, ...rest }: TimedShow) {
  return makeShow({
    rig: 'Project {\nvolume = 0\noutput_channels = 1-4\n}\n',
    outputs: 4,
    configs: 'Inputs = 1-2',
    sections: timecode && `Timecode {\n${timecode}\n}`,
    files: { ...files, ...(cues && { 'Projects/P/cues.yaml': JSON.stringify(cues, null, 1) }) },
    ...rest,
  });
}

export function renderFrom(show: string, code: Float32Array, score?: string) {
  writeFiles(show, { 'in.wav': wavBytes([new Float32Array(code.length), code]) });
  return render(show, {
    duration: code.length / RATE,
    score,
    args: ['--input', path.join(show, 'in.wav')],
  });
}

/** The times at which a sound begins after silence. */
export function onsets(samples: Float32Array) {
  const times: number[] = [];
  samples.forEach((x, i) => x > 0.01 && !(samples[i - 1] > 0.01) && times.push(i / RATE));
  return times;
}

/** Skips the test where libltc is missing. */
export function libltc() {
  needs('libltc');
  const tool = path.join(tempFolder(), 'ltc-tool');
  const run = (program: string, args: (string | number)[], input?: Uint8Array) => {
    const { status, stdout, stderr } = spawnSync(program, args.map(String), {
      input,
      maxBuffer: 2 ** 28,
    });
    if (status !== 0) throw new Error(`${program} exited ${status}: ${stderr}`);
    return stdout;
  };
  run('gcc', [path.join(ROOT, 'test/support/ltc-tool.c'), '-o', tool, '-lltc']);
  return {
    write: (from: string, frames: number, fps: number, rate = RATE) =>
      new Float32Array(
        Uint8Array.from(run(tool, ['write', rate, fps, ...from.split(/[:;]/), frames])).buffer,
      ),
    read: (samples: Float32Array, fps: number, rate = RATE) =>
      String(run(tool, ['read', rate, fps], new Uint8Array(samples.slice().buffer)))
        .split('\n')
        .filter(Boolean)
        .map((line) => ({ label: line.split(' ')[0], frame: Number(line.split(' ')[1]) })),
  };
}
