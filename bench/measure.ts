import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = path.dirname(fileURLToPath(import.meta.resolve('periphon/package.json')));
export const CLI = path.join(ROOT, 'bin/periphon.js');

export const SCRATCH = fs.mkdtempSync(path.join(os.tmpdir(), 'periphon-bench-'));
process.on('exit', () => fs.rmSync(SCRATCH, { recursive: true, force: true }));

/** Of a whole process with all its threads, in seconds and megabytes. */
export interface Cost {
  readonly cpu: number;
  readonly wall: number;
  readonly memory: number;
}

export function isInstalled(program: string): boolean {
  return spawnSync('which', [program]).status === 0;
}

export function execute([program, ...args]: readonly string[], env: NodeJS.ProcessEnv = {}): void {
  const result = spawnSync(program, args, {
    encoding: 'utf8',
    // Extra certificates are of no use here, and Node parses them all before it starts.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env },
    cwd: SCRATCH,
    timeout: 900_000,
    maxBuffer: 2 ** 28,
  });
  if (result.status !== 0)
    throw new Error(
      `${program} ${args.join(' ')} failed: ${result.error?.message ?? ''}\n${result.stdout?.slice(-2000)}${result.stderr?.slice(-2000)}`,
    );
}

export function measure(command: readonly string[]): Cost {
  const report = path.join(SCRATCH, 'time.txt');
  execute(['/usr/bin/time', '-o', report, '-f', '%U %S %e %M', ...command]);
  const [user, system, wall, kilobytes] = fs.readFileSync(report, 'utf8').split(' ').map(Number);
  return { cpu: user + system, wall, memory: kilobytes / 1024 };
}

export function median(values: readonly number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export interface Job {
  readonly command: readonly string[];
  /** The file that it writes. */
  readonly output?: string;
}

/**
 * Runs the jobs in turn, round after round, so that a slow spell of the machine hits them all. Each
 * file is removed before the next run, which so neither waits on its way to the disk nor needs more
 * memory to cache its own. `inspect` sees each job's file from the last round.
 */
export function alternate(
  jobs: readonly Job[],
  rounds: number,
  inspect?: (output: string) => void,
): Cost[] {
  const runs = Array.from({ length: rounds }, (_, round) =>
    jobs.map(({ command, output }) => {
      const cost = measure(command);
      if (output && round === rounds - 1) inspect?.(output);
      if (output) fs.rmSync(output);
      return cost;
    }),
  );
  const of = (job: number, key: keyof Cost): number => median(runs.map((round) => round[job][key]));
  return jobs.map((_, job) => ({
    cpu: of(job, 'cpu'),
    wall: of(job, 'wall'),
    memory: of(job, 'memory'),
  }));
}

/** The mean square of each channel of a float32 WAV file, and a hash. Samples beyond `loudest` count as 0. */
export function analyse(
  file: string,
  channels: number,
  loudest = Infinity,
): { energy: number[]; hash: string } {
  const fd = fs.openSync(file, 'r');
  const samples = new Float32Array(channels * 16384);
  const bytes = Buffer.from(samples.buffer);
  fs.readSync(fd, bytes, 0, 4096, 0);
  const start = bytes.indexOf('data') + 8;
  const frames = Math.floor((fs.fstatSync(fd).size - start) / 4 / channels);
  const sums = new Float64Array(channels);
  const hash = createHash('sha1');
  for (let at = start, read; (read = fs.readSync(fd, bytes, 0, bytes.length, at)) > 0; at += read) {
    for (let i = 0; i < read >> 2; i++) {
      if (!(Math.abs(samples[i]) > loudest)) sums[i % channels] += samples[i] * samples[i];
    }
    hash.update(bytes.subarray(0, read));
  }
  fs.closeSync(fd);
  return { energy: [...sums].map((sum) => sum / frames), hash: hash.digest('hex') };
}

/** Prints a figure, and whether it meets its target if it has one. */
export function report(what: string, figure: string, target?: string, met?: boolean): void {
  const verdict = target === undefined ? '' : `  [${met ? 'met' : 'MISSED'}: ${target}]`;
  console.log(`  ${what.padEnd(46)} ${figure}${verdict}`);
  if (met === false) process.exitCode = 1;
}

export const seconds = (value: number): string => `${value.toFixed(2)} s`;
export const times = (ratio: number): string => `${ratio.toFixed(2)}x`;
export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
