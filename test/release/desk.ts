import fs from 'node:fs';
import path from 'node:path';
import { wavBytes, writeFiles, type Files } from '../support/show.js';
import { thaw } from './pin.js';

/** The show that has one of everything. Its file rises from 0 to 0.5 in 50 s: a sample is a time. */
export function deskShow(files: Files = {}) {
  const ramp = new Float32Array(50 * 8000).map((_, i) => i / 800_000);
  const tape = { 'Projects/P/ramp.wav': wavBytes([ramp], 8000) };
  return writeFiles(thaw('shows/desk'), { ...tape, ...files });
}

export interface Probed {
  values: Record<string, number | string | boolean>;
  fades: Record<string, object>;
  replies: (number | string)[][];
}

/** What the show's probe has written so far, for `/probe/values` and `/probe/declarations`. */
export function probed<T = Probed>(show: string): T[] {
  const file = path.join(show, 'probe.jsonl');
  const lines = fs.existsSync(file) ? fs.readFileSync(file, 'utf8').split('\n') : [];
  return lines.slice(0, -1).map((line) => JSON.parse(line));
}

/** Groups and solo may reach the sound by other means, so these count only where they are named. */
export const LANES = /\/(offset\/\d|cut|flip)$/;

export const rounded = (value: number, places = 4) => Number(value.toFixed(places)) + 0;
