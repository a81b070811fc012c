import type { FilterType, Frames, Hertz } from 'periphon/sdk';
import { BLOCK_FRAMES, expectAtMost, expectNumber, Filter, signalBlock } from 'periphon/sdk';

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
  usage: '<Hz>',
  messages: {},
  conformance: { args: [[80]], layouts: ['5.1', '7.1.4'] },
  create({ args, layout, sampleRate }) {
    expectAtMost(args, 1, 'room.crossover <Hz>');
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
    const lows = [...new Set(split.values())].map((frequency) => ({
      half: new Half('lowpass', frequency, sampleRate),
      from: Int32Array.from(split.keys()).filter((c) => split.get(c) === frequency),
    }));
    const subs = Int32Array.from(subwoofers, ({ channel }) => channel - 1);
    const bass = new Float32Array(BLOCK_FRAMES);
    return {
      inputs: channels,
      outputs: channels,
      tail: Math.max(...lows.map(({ half }) => half.tail)),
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
          const { half, from } = lows[l];
          bass.fill(0);
          for (let s = 0; s < from.length; s++) {
            const input = inputs[from[s]];
            for (let i = 0; i < frames; i++) bass[i] += input[i];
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
