import { BLOCK_FRAMES, UserError } from '../sdk/index.js';
import type { Measurement } from './findings.js';
import { waiver } from './panning.js';
import { describePlace, place, round, TestSource, type Place } from './places.js';
import { widestGap, type Response } from './response.js';
import { SAMPLE_RATE, SMOOTHING, type Trial } from './trial.js';

/** A change of gain that stays this large however short the move is a jump. */
const JUMP = 0.02;
const HALVINGS = 24;
/** The largest second difference in a low tone of amplitude 1. A clean one has 0.0007. */
const CLICK = 0.012;

/** A crossfade between opposite phases leaves 0.002. A tone at full level that is 2% off leaves this. */
const CHIRP = 0.01;
/** What the notch lets through of a gain that crosses its whole range in one block. */
const MOST_GAIN_SLOPE = 1 / BLOCK_FRAMES;

/** From 0 to 1. */
type Path = (t: number) => Place;

// Azimuth has no meaning at a pole or at the centre, so the paths stop just short of them. The
// circles start off the round angles, and overlap, so that they cross the seam at 180.
const PATHS: readonly Path[] = [
  ...[0, 25, 60, -35].map(
    (up): Path =>
      (t) =>
        place(0.7 + 361 * t, up),
  ),
  ...[7, 52, -101, 173].map(
    (azimuth): Path =>
      (t) =>
        place(azimuth, 178 * t - 89),
  ),
  (t) => place(0.7 + 361 * t, 10, 1, 0.3),
  (t) => place(17, 10, 1, t),
  (t) => place(17, 10, 0.02 + 2 * t),
];

/** Halves every large step until it is small, which a steep slope soon is and a jump never. */
export function checkContinuity(response: Response, stepsPerPath: number): Measurement {
  for (const path of PATHS) {
    const follow = (
      [from, before]: readonly [number, Float64Array],
      [to, after]: readonly [number, Float64Array],
      halvings: number,
    ): void => {
      const [i, by] = widestGap(before, after);
      if (by <= JUMP) return;
      if (halvings === HALVINGS) {
        const at = path(to);
        const where = describePlace({ ...at, azimuth: ((at.azimuth + 180) % 360) - 180 });
        throw new UserError(
          `output ${i + 1} jumps from ${round(before[i], 3)} to ${round(after[i], 3)} at ${where}`,
          `Fade each speaker to zero before it drops out, and wrap angles with \`wrapDegrees\`.\n${waiver('continuity')}`,
        );
      }
      const middle = [(from + to) / 2, response(path((from + to) / 2))] as const;
      const early = widestGap(before, middle[1])[1] > widestGap(middle[1], after)[1];
      if (early) follow([from, before], middle, halvings + 1);
      else follow(middle, [to, after], halvings + 1);
    };
    let previous = [0, response(path(0))] as readonly [number, Float64Array];
    for (let step = 1; step <= stepsPerPath; step++) {
      const next = [step / stepsPerPath, response(path(step / stepsPerPath))] as const;
      follow(previous, next, 0);
      previous = next;
    }
  }
  return { text: 'no jump along azimuth, elevation, spread or distance' };
}

/** A signal panner does its own ramping. This circles a 200 Hz tone and listens for steps. */
export function checkRamps(trial: Trial): void {
  const settling = 200;
  const recent = trial.outputs.map(() => [0, 0]);
  trial.reset();
  for (let block = 0; block < settling + 360; block++) {
    const at = place(Math.max(0, block - settling) - 180);
    trial.source.moveTo(at);
    for (let i = 0; i < BLOCK_FRAMES; i++) {
      trial.inputs[0][i] = Math.sin((2 * Math.PI * 200 * (block * BLOCK_FRAMES + i)) / SAMPLE_RATE);
    }
    trial.step();
    trial.outputs.forEach((output, c) => {
      let [older, old] = recent[c];
      for (const sample of output) {
        const bend = Math.abs(sample - 2 * old + older);
        if (block > settling && bend > CLICK) {
          throw new UserError(
            `output ${c + 1} clicks, with a step of ${round(bend, 3)}, as a tone moves through ${describePlace(at)}`,
            `The source moves once a block. Ramp each gain and delay across the block, from its last value.\n${waiver('continuity')}`,
          );
        }
        [older, old] = [old, sample];
      }
      recent[c] = [older, old];
    });
  }
}

/**
 * A signal panner is shown a jump as a quick glide, and a delay that follows that glide bends the
 * pitch. This makes a 4 kHz tone jump, and listens for what a notch at that pitch lets through.
 */
export function checkJump(trial: Trial): void {
  const [settling, glide] = [200, SMOOTHING / BLOCK_FRAMES];
  const [from, to] = [80, -70];
  const pitch = (2 * Math.PI * 4000) / SAMPLE_RATE;
  const target = new TestSource();
  target.moveTo(place(to));
  const recent = trial.outputs.map(() => [0, 0]);
  trial.reset();
  for (let block = 0; block < 2 * settling; block++) {
    const share = Math.min(Math.max(block + 1 - settling, 0) / glide, 1);
    trial.source.moveTo(place(from + (to - from) * share));
    if (block === settling) trial.announceJump(target);
    for (let i = 0; i < BLOCK_FRAMES; i++)
      trial.inputs[0][i] = Math.sin(pitch * (block * BLOCK_FRAMES + i));
    trial.step();
    trial.outputs.forEach((output, c) => {
      let [older, old] = recent[c];
      let rest = 0;
      for (const sample of output) {
        rest += (sample - 2 * Math.cos(pitch) * old + older) ** 2 / BLOCK_FRAMES;
        [older, old] = [old, sample];
      }
      recent[c] = [older, old];
      if (block < settling || Math.sqrt(2 * rest) <= CHIRP + MOST_GAIN_SLOPE) return;
      throw new UserError(
        `output ${c + 1} chirps as a tone jumps from azimuth ${from} to ${to}`,
        `When \`context.jump\` is set, crossfade to the delays of that place. A delay panner leaves this to the host.\n${waiver('continuity')}`,
      );
    });
  }
}
