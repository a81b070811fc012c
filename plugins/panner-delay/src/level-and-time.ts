import type { DelayPanner, Layout, Seconds, Source } from 'periphon/sdk';
import { choice, delayPanner, expectAtMost, float, speakersFor } from 'periphon/sdk';
import { SPEED_OF_SOUND } from 'periphon/sdk';

/** In metres. A source that is further from its nearest speaker gets no later. */
const REACH = 100;
/** As a part of the layout's radius: a source on a speaker still has a little of its neighbours. */
const BLUR = 0.1;

const MODES = ['full', 'tight', 'off'] as const;

interface Settings {
  readonly mode: (typeof MODES)[number];
  readonly focus: number;
}

/**
 * Each speaker is as late as the source's own sound would be at its place, and so the first wave
 * that reaches any seat comes from the source's side.
 */
class LevelAndTime implements DelayPanner {
  readonly longestDelay: Seconds;
  /** By speaker: its position, then its direction. */
  private readonly places: Float64Array;

  constructor(
    readonly outputs: Layout,
    private readonly settings: Settings,
  ) {
    const { speakers } = outputs;
    const width = 2 * Math.max(...speakers.map(({ metres }) => metres));
    this.longestDelay = (REACH + width) / SPEED_OF_SOUND;
    this.places = Float64Array.from(
      speakers.flatMap(({ x, y, z, direction }) => [
        x,
        y,
        z,
        direction.x,
        direction.y,
        direction.z,
      ]),
    );
  }

  gains(source: Source, out: Float32Array, delays: Float32Array): void {
    const { places } = this;
    const { x, y, z, spread, distance } = source;
    const { mode } = this.settings;
    const wide = spread / (1.01 - spread);
    const blur = BLUR * BLUR + wide * wide;
    // From far outside the rig all speakers are about as near, so those on its side are favoured.
    const lean = (this.settings.focus * (1 - spread)) / Math.max(distance, 1);
    let power = 0;
    let nearest = Infinity;
    for (let i = 0, at = 0; i < out.length; i++, at += 6) {
      const across = x - places[at];
      const along = y - places[at + 1];
      const up = z - places[at + 2];
      const squared = across * across + along * along + up * up;
      const side = 1 + lean * (x * places[at + 3] + y * places[at + 4] + z * places[at + 5]);
      const gain = (side * side + 0.01) / Math.sqrt(squared + blur);
      out[i] = gain;
      power += gain * gain;
      const away = (delays[i] = Math.sqrt(squared));
      if (away < nearest) nearest = away;
    }
    const { radius } = this.outputs;
    const level = 1 / Math.sqrt(power);
    const skipped = mode === 'tight' ? nearest : Math.max(nearest - REACH / radius, 0);
    const pace = mode === 'off' ? 0 : radius / SPEED_OF_SOUND;
    for (let i = 0; i < out.length; i++) {
      out[i] *= level;
      delays[i] = Math.max(delays[i] - skipped, 0) * pace;
    }
  }
}

export const levelAndTime = delayPanner({
  description: 'Pans by level and by time of arrival, to reinforce a voice from any rig',
  usage: '[outputs]',
  parameters: {
    mode: choice(MODES, {
      perSource: true,
      description: "full: the whole time of flight; tight: less the nearest speaker's; off: none",
    }),
    focus: float({
      min: 0,
      max: 1,
      default: 1,
      perSource: true,
      description: "How much the speakers on the source's side are favoured",
    }),
  },
  messages: {},
  create(context) {
    expectAtMost(context.args, 1, 'panner.delay [outputs]');
    return new LevelAndTime(speakersFor(context, context.args.at(0)), context.parameters);
  },
});
