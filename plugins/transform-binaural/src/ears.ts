import { Convolver } from 'periphon/sdk';
import type { Frames, Hertz, Orientation, Seconds, Speaker, Vector } from 'periphon/sdk';
import { HeadFrame } from './head-frame.js';
import { meanPower, type HrirSet } from './hrirs.js';
import { Resampler } from './resample.js';

/** How long one set of responses takes to replace another when the head turns. */
const TURN: Seconds = 0.012;
/** Midway between two measurements the front, upper one wins, so that left and right match. */
const TIE_BREAK = 1e-4;

/** The left ear's response, then the right's, for each measurement in turn. */
function responsesOf(set: HrirSet, sampleRate: Hertz): Float64Array[] {
  const resampler = new Resampler(set, sampleRate);
  const gain = 1 / Math.sqrt(meanPower(set));
  return set.measurements.flatMap(({ ears }) =>
    ears.map((ear) => {
      const response = new Float64Array(resampler.length);
      resampler.render(ear, response);
      for (let i = 0; i < response.length; i++) response[i] *= gain;
      return response;
    }),
  );
}

/** Plays each speaker through the measurement nearest to where the head finds it. */
export class Ears {
  readonly convolver: Convolver;
  private readonly head = new HeadFrame();
  private readonly speakers: readonly Vector[];
  /** Each measurement's x, y and z. */
  private readonly directions: Float64Array;
  private readonly seen = new Float32Array(3);
  private readonly crossfade: Frames;
  /** Until it looks at the head again: a turn sooner than this would wait for the crossfade. */
  private wait: Frames = 0;
  private isAimed = false;

  constructor(set: HrirSet, speakers: readonly Speaker[], sampleRate: Hertz) {
    this.speakers = speakers.map(({ direction: { x, y, z } }) => ({ x, y, z }));
    this.directions = Float64Array.from(
      set.measurements.flatMap(({ direction: { x, y, z } }) => [x, y, z]),
    );
    this.crossfade = Math.round(TURN * sampleRate);
    this.convolver = new Convolver({
      responses: responsesOf(set, sampleRate),
      routes: speakers.flatMap(({ channel }) =>
        [0, 1].map((ear) => ({ input: channel - 1, output: ear, response: ear })),
      ),
      crossfade: this.crossfade,
    });
  }

  reset(): void {
    this.convolver.reset();
    this.wait = 0;
  }

  /** Adds what the ears hear to the first two outputs. */
  process(
    inputs: readonly Float32Array[],
    outputs: readonly Float32Array[],
    frames: Frames,
    listener: Orientation,
  ): void {
    if (this.wait <= 0 && (this.head.turnTo(listener) || !this.isAimed)) this.aim();
    if (this.wait > 0) this.wait -= frames;
    this.convolver.process(inputs, outputs, frames);
  }

  private aim(): void {
    const { speakers, directions, seen } = this;
    for (let s = 0; s < speakers.length; s++) {
      this.head.see(speakers[s], seen, 0);
      const x = seen[0];
      const y = seen[1] + TIE_BREAK;
      const z = seen[2] + TIE_BREAK;
      let nearest = 0;
      for (let m = 0, best = -2; 3 * m < directions.length; m++) {
        const cosine =
          x * directions[3 * m] + y * directions[3 * m + 1] + z * directions[3 * m + 2];
        if (cosine <= best) continue;
        best = cosine;
        nearest = m;
      }
      this.convolver.chosen[2 * s] = 2 * nearest;
      this.convolver.chosen[2 * s + 1] = 2 * nearest + 1;
    }
    this.wait = this.crossfade;
    this.isAimed = true;
  }
}
