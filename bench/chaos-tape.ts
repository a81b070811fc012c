// Listens to the recording of a chaos run, as it grows.
import fs from 'node:fs';
import { OUTPUTS, RAMP_FRAMES, rampAt } from './chaos-show.js';
import { RATE } from './work.js';

const FRAME_BYTES = 4 * OUTPUTS.count;
/** The ramp is back once so many samples in a row are right. */
const LOCK_FRAMES = 256;
/** A killed engine has written no more than this beyond what was on the disk just before. */
const UNWRITTEN_FRAMES = 3 * RATE;

export class Tape {
  frames = 0;
  /** Of /Still's frames, those that were held to the ramp. */
  checked = 0;
  /** Where the ramp broke with no kill to account for it. */
  readonly losses: number[] = [];
  /** Of /V. */
  peak = 0;
  last = new Float32Array(OUTPUTS.count);
  private start: number | undefined;
  private run = 0;
  private expected = 0;
  private kills: number[] = [];

  constructor(readonly file: string) {}

  /** Whether /Still is heard, and the last kill lies well behind. */
  get locked(): boolean {
    return this.run >= LOCK_FRAMES && this.kills.length === 0;
  }

  /** Call it just before a kill, which accounts for one break. */
  expectBreak(): void {
    this.listen();
    this.kills.push(this.frames);
  }

  /** Takes in what has been written since the last call. */
  listen(): void {
    const fd = fs.openSync(this.file, 'r');
    const read = (from: number, length: number): Buffer<ArrayBuffer> => {
      const bytes = Buffer.alloc(Math.max(0, length));
      fs.readSync(fd, bytes, 0, bytes.length, from);
      return bytes;
    };
    this.start ??= read(0, 4096).indexOf('data') + 8;
    const from = this.start + this.frames * FRAME_BYTES;
    const count = Math.floor((fs.fstatSync(fd).size - from) / FRAME_BYTES);
    const samples = new Float32Array(read(from, count * FRAME_BYTES).buffer);
    fs.closeSync(fd);
    for (let at = 0; at < samples.length; at += OUTPUTS.count, this.frames++) {
      this.follow(samples[at + OUTPUTS.still]);
      // A NaN stays, and fails the run.
      for (let c = 0; c < OUTPUTS.still; c++)
        this.peak = Math.max(this.peak, Math.abs(samples[at + c]));
    }
    // One that came while /Still was silent has made no break of its own.
    this.kills = this.kills.filter((frame) => this.frames - frame < UNWRITTEN_FRAMES);
    if (count > 0) this.last = samples.slice(-OUTPUTS.count);
  }

  private follow(sample: number): void {
    const right = Math.abs(sample - rampAt(this.expected)) < 1e-6;
    if (!right && this.run >= LOCK_FRAMES) {
      const killed = this.kills.some((frame) => this.frames - frame < UNWRITTEN_FRAMES);
      if (!killed) this.losses.push(this.frames);
      this.kills.shift();
    }
    this.run = right ? this.run + 1 : 0;
    if (this.run >= LOCK_FRAMES) this.checked++;
    this.expected = Math.max(0, Math.round(sample * 2 * RAMP_FRAMES));
  }
}
