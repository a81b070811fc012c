import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { CLI, readWav, ROOT, tempFolder, writeFiles } from '../support/show.js';

export const FROZEN = path.join(ROOT, 'test/release/frozen');

const expectedFile = (name: string) => path.join(FROZEN, 'expected', `${name}.json`);

/** True while the tests run the release itself, for a pin that does not exist yet. */
export const isRecording = (name: string) =>
  process.env.PERIPHON_RELEASE !== undefined && !fs.existsSync(expectedFile(name));

export const frozenText = (name: string) => fs.readFileSync(path.join(FROZEN, name), 'utf8');

/** A copy of a frozen folder, which lasts for the current test. */
export function thaw(name: string) {
  const folder = tempFolder();
  fs.cpSync(path.join(FROZEN, name), folder, { recursive: true });
  return folder;
}

/** In a folder of its own, so that the program finds no plugins but those that ship with it. */
export const run = async (...args: string[]) =>
  promisify(execFile)(process.execPath, [CLI, ...args], { cwd: tempFolder(), maxBuffer: 2 ** 28 });

export async function play(show: string, seconds: number, score = '', ...args: string[]) {
  const folder = writeFiles(tempFolder(), { 'score.txt': score });
  const [out, scoreFile] = ['out.wav', 'score.txt'].map((name) => path.join(folder, name));
  const printed = await run(
    'render',
    show,
    '-o',
    out,
    '-d',
    `${seconds}`,
    '--score',
    scoreFile,
    ...args,
  );
  return { ...printed, channels: readWav(out) };
}

/** What the release gave where today's code gives `actual`. A pin is written only once. */
export function released<T>(name: string, actual: Record<string, T>): Record<string, T> {
  const file = expectedFile(name);
  if (isRecording(name)) {
    const short = (_: string, x: unknown) =>
      typeof x === 'number' && !Number.isInteger(x) ? Number(x.toPrecision(5)) : x;
    const lines = Object.entries(actual).map(
      ([key, value]) => `${JSON.stringify(key)}:${JSON.stringify(value, short)}`,
    );
    fs.writeFileSync(file, `{\n${lines.join(',\n')}\n}\n`);
  }
  return JSON.parse(fs.readFileSync(file, 'utf8'));
}

/** Where `actual` lacks or contradicts `expected`. An object may have gained keys. */
export function departures(actual: unknown, expected: unknown, share: number, at = ''): string[] {
  const differs = [
    `${at} is ${JSON.stringify(actual)}, and was released as ${JSON.stringify(expected)}`,
  ];
  if (typeof expected === 'number' && typeof actual === 'number')
    return Math.abs(actual - expected) <= 2e-4 + share * Math.abs(expected) ? [] : differs;
  if (typeof expected !== 'object' || !expected) return actual === expected ? [] : differs;
  if (typeof actual !== 'object' || !actual) return differs;
  if (Array.isArray(expected) && expected.length !== (actual as unknown[]).length) return differs;
  return Object.entries(expected).flatMap(([key, value]) =>
    departures((actual as Record<string, unknown>)[key], value, share, `${at}[${key}]`),
  );
}

/** Fails on the first few departures, since the rest usually follow from them. */
export const expectNone = (found: string[]) => expect(found.slice(0, 12)).toEqual([]);

/** Holds `actual` to the release, with each number within `share` of what it was. */
export const holdToRelease = (name: string, actual: Record<string, unknown>, share = 1e-3) =>
  expectNone(departures(actual, released(name, actual), share));
