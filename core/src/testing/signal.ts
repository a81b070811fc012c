import { BLOCK_FRAMES, UserError, type Frames } from '../sdk/index.js';
import type { Measurement } from './findings.js';
import { place, round, type Place } from './places.js';
import { heartbeat } from './progress.js';
import { widestGap } from './response.js';
import { withTrial, type Setup, type Trial } from './trial.js';

const LENGTH: Frames = 64 * BLOCK_FRAMES;
/** About 20 s. A longer one would take too long to play. */
const LONGEST_TAIL: Frames = 2 ** 20;
const UNEVEN: readonly Frames[] = [1, 64, 7, 33, 2, 63, 16];
/** About -80 dB: room for sums that are taken in another order. */
const TOLERANCE = 1e-4;
const STILL = place(25, 10);

/** White noise from -1 to 1, the same for the same frame and channel. */
export function noise(frame: Frames, channel: number): number {
  let hash = Math.imul(frame + 1, 0x9e3779b1) ^ Math.imul(channel + 1, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
  return Math.imul(hash ^ (hash >>> 12), 0x297a2d39) / 2 ** 31;
}

export interface Take {
  readonly signal?: (frame: Frames, channel: number) => number;
  readonly at?: Place;
  readonly length?: Frames;
  /** The blocks' sizes, used in turn. */
  readonly sizes?: readonly Frames[];
}

/** Plays a signal through a signal block, and returns each output whole. */
export function record(trial: Trial, take: Take = {}): Float32Array[] {
  const { signal = noise, at = STILL, length = LENGTH, sizes = [BLOCK_FRAMES] } = take;
  const tracks = trial.outputs.map(() => new Float32Array(length));
  heartbeat();
  trial.source.moveTo(at);
  for (let start = 0, block = 0; start < length; block++) {
    const frames = Math.min(sizes[block % sizes.length], length - start);
    trial.inputs.forEach((input, c) => {
      for (let i = 0; i < frames; i++) input[i] = signal(start + i, c);
    });
    trial.step(frames);
    trial.outputs.forEach((output, c) => tracks[c].set(output.subarray(0, frames), start));
    start += frames;
  }
  return tracks;
}

function expectSame(a: Float32Array[], b: Float32Array[], what: string, fix: string): void {
  a.forEach((track, c) => {
    const [frame, by] = widestGap(track, b[c]);
    if (by <= TOLERANCE) return;
    throw new UserError(
      `${what}: output ${c + 1} is off by ${round(by, 4)} at frame ${frame}`,
      fix,
    );
  });
}

/** The host hands the same input on to other patches and paths. */
export function checkInputsKept(trial: Trial): undefined {
  record(trial, { length: BLOCK_FRAMES });
  const changed = trial.inputs.findIndex((input, c) =>
    input.some((sample, i) => sample !== Math.fround(noise(i, c))),
  );
  if (changed < 0) return undefined;
  throw new UserError(
    `process changed input ${changed + 1}`,
    'Leave the inputs as they are. Work in the outputs, or in a buffer made in `create`.',
  );
}

export async function checkBlockSize(setup: Setup): Promise<Measurement> {
  const whole = await withTrial(setup, record);
  expectSame(
    whole,
    await withTrial(setup, record),
    'two new instances turn the same input into different sound',
    'Keep state inside `create`, not in the module, and seed any random numbers there.',
  );
  expectSame(
    whole,
    await withTrial(setup, (trial) => record(trial, { sizes: UNEVEN })),
    `blocks of ${UNEVEN.join(', ')} frames do not sound like blocks of ${BLOCK_FRAMES}`,
    "Loop to `context.frames`, not to a buffer's length. Carry state from block to block, and advance it by frames, not by calls.",
  );
  return { text: `the same sound in blocks of 1 to ${BLOCK_FRAMES} frames` };
}

export function checkReset(setup: Setup): Promise<Measurement> {
  return withTrial(setup, (trial) => {
    const fresh = record(trial);
    record(trial, { at: place(-120, 30, 0.6, 0.2), length: LENGTH / 4 + 5 });
    trial.reset();
    const resets = trial.blocks[0].reset;
    expectSame(
      fresh,
      record(trial),
      resets ? 'after reset() it does not sound as it did when new' : 'it remembers past audio',
      `${resets ? 'In reset()' : 'Add a reset() method. In it'}, clear every delay line and filter, and let the next block start at its target gains.`,
    );
    return { text: 'after a reset it sounds as it did when new' };
  });
}

/** The host stops running a block that is ringing out once its declared tail is over. */
export function checkTail(setup: Setup): Promise<undefined> {
  return withTrial(setup, (trial) => {
    const [block] = trial.blocks;
    // One that sounds with no input has no end to find.
    const loudest = (tracks: Float32Array[], from = 0): number =>
      Math.max(
        ...tracks.map((track) =>
          track.subarray(from).reduce((most, x) => Math.max(most, Math.abs(x)), 0),
        ),
      );
    if (block.tail === undefined || loudest(record(trial, { signal: () => 0 })) > TOLERANCE)
      return undefined;
    record(trial);
    const end = BLOCK_FRAMES * Math.ceil((block.tail + (block.latency ?? 0)) / BLOCK_FRAMES);
    if (
      end > LONGEST_TAIL ||
      loudest(record(trial, { signal: () => 0, length: end + LENGTH }), end) <= TOLERANCE
    )
      return undefined;
    throw new UserError(
      `it still sounds after its tail of ${block.tail} frames`,
      'Make `tail` as long as it can ring, or leave it out, and the host listens for the end.',
    );
  });
}
