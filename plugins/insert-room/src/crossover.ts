import type { FilterType, Frames, Hertz } from 'periphon/sdk';
import {
  BLOCK_FRAMES,
  expectAtMost,
  expectNumber,
  Filter,
  signalBlock,
  UserError,
} from 'periphon/sdk';
import { nearestRoutes, sharedRoute } from './bass-routes.js';

const USAGE = '<Hz> [nearest]';

/** Half of a fourth-order Linkwitz-Riley crossover, whose two halves add up flat. */
class Half {
  private readonly first: Filter;
  private readonly second: Filter;

  constructor(type: FilterType, frequency: Hertz, sampleRate: Hertz) {
    [this.first, this.second] = [0, 1].map(() => {
      const filter = Object.assign(new Filter(sampleRate), { type, frequency });
      filter.design();
      return filter;
    });
  }

  get tail(): Frames {
    return this.first.tail + this.second.tail;
  }

  reset(): void {
    this.first.reset();
    this.second.reset();
  }

  process(input: Float32Array, output: Float32Array, frames: Frames): void {
    this.first.process(input, output, frames);
    this.second.process(output, output, frames);
  }
}

export const crossover = signalBlock({
  description: "Sends what lies below a frequency to the layout's subwoofers",
  usage: USAGE,
  messages: {},
  conformance: { args: [[80], [80, 'nearest']], layouts: ['5.1', '7.1.4'] },
  create({ args, layout, sampleRate }) {
    expectAtMost(args, 2, `room.crossover ${USAGE}`);
    const mode = args.at(1);
    if (mode !== undefined && mode !== 'nearest')
      throw new UserError(`room.crossover cannot take "${mode}"`, `Write: room.crossover ${USAGE}`);
    const usual = expectNumber(args.at(0), 'the frequency', { min: 20, max: 1000 });
    const { speakers, subwoofers, channels } = layout;
    const split = new Map(
      speakers.map(({ channel, highpass }) => [channel - 1, highpass || usual]),
    );
    const highs = Array.from({ length: channels }, (_, c) => {
      const frequency = split.get(c);
      return frequency === undefined ? undefined : new Half('highpass', frequency, sampleRate);
    });
    // The speakers that share a frequency are summed, so that their bass is filtered once.
    const lows = [...new Set(split.values())].flatMap((frequency) => {
      const from = speakers.filter(({ channel }) => split.get(channel - 1) === frequency);
      const routes = mode ? nearestRoutes(from, subwoofers) : [sharedRoute(from, subwoofers)];
      return routes.map((route) => ({
        ...route,
        half: new Half('lowpass', frequency, sampleRate),
      }));
    });
    const bass = new Float32Array(BLOCK_FRAMES);
    return {
      inputs: channels,
      outputs: channels,
      tail: Math.max(...highs.map((half) => half?.tail ?? 0)),
      reset() {
        for (let c = 0; c < channels; c++) highs[c]?.reset();
        for (let l = 0; l < lows.length; l++) lows[l].half.reset();
      },
      process(inputs, outputs, { frames }) {
        for (let c = 0; c < channels; c++) {
          const high = highs[c];
          if (high) high.process(inputs[c], outputs[c], frames);
          else outputs[c].set(inputs[c]);
        }
        for (let l = 0; l < lows.length; l++) {
          const { half, from, weights, subs } = lows[l];
          bass.fill(0);
          for (let s = 0; s < from.length; s++) {
            const input = inputs[from[s]];
            const weight = weights[s];
            for (let i = 0; i < frames; i++) bass[i] += input[i] * weight;
          }
          half.process(bass, bass, frames);
          // Subwoofers add coherently, so they share the bass in equal parts.
          const share = 1 / subs.length;
          for (let s = 0; s < subs.length; s++) {
            const output = outputs[subs[s]];
            for (let i = 0; i < frames; i++) output[i] += bass[i] * share;
          }
        }
      },
    };
  },
});
