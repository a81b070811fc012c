import {
  DEEPEST,
  Dynamics,
  Envelopes,
  parametersWith,
  Slot,
} from 'periphon-insert-dynamics/blocks';
import type { BlockContext, Frames, Hertz, Milliseconds, Parameters } from 'periphon/sdk';
import { boolean, choice, integer, LIMITS } from 'periphon/sdk';

const BANDS = [1, 2];
const TYPES = ['compressor', 'gate', 'limiter'] as const;
/** How fast a band that is switched off lets go. */
const LETTING_GO: Milliseconds = 5;

const { threshold, ratio, attack, hold, release, gain } = parametersWith({
  threshold: -20,
  ratio: 4,
  attack: 5,
  hold: 0,
  release: 100,
  range: DEEPEST,
});
const BAND = {
  enabled: boolean(),
  type: choice(TYPES),
  threshold,
  ratio,
  attack,
  hold,
  release,
  gain,
};
const [ENABLED, TYPE, THRESHOLD, RATIO, ATTACK, HOLD, RELEASE, GAIN] = [0, 1, 2, 3, 4, 5, 6, 7];
const BAND_LENGTH = Object.keys(BAND).length;
const [LINK, LINK_ENABLED] = [0, 1].map((place) => BANDS.length * BAND_LENGTH + place);

/** In the order that `StripDynamics` reads them. */
export const DYNAMICS_PARAMETERS: Parameters = {
  ...Object.fromEntries(
    BANDS.flatMap((band) =>
      Object.entries(BAND).map(([field, parameter]) => [`dynamics/${band}/${field}`, parameter]),
    ),
  ),
  'dynamics/link': integer({
    min: 0,
    max: LIMITS.channels,
    default: 0,
    description: 'Another channel to listen to as well; 0 is none',
  }),
  'dynamics/link/enabled': boolean(),
};

/** A class, since a literal would share its shape with the parameters' table, and box its numbers. */
class Settings {
  threshold = NaN;
  ratio = NaN;
  attack = NaN;
  hold = NaN;
  release = NaN;
  gain = NaN;
  readonly knee = 0;
  readonly range = DEEPEST;
  readonly link = false;
}

/**
 * A band as a compressor, or as a gate. A band has one of each, and the one that is not wanted runs
 * at a ratio of 1 until it has let go, so that no switch can click.
 */
class Section {
  readonly block: Dynamics;
  on = false;
  private readonly settings = new Settings();
  private readonly envelopes: Envelopes;

  constructor(
    private readonly kind: 'compressor' | 'gate',
    /** Where its band starts among the parameters. */
    private readonly at: number,
    sampleRate: Hertz,
  ) {
    this.envelopes = new Envelopes(kind, 1, sampleRate, this.settings);
    this.block = new Dynamics(1, this.envelopes);
  }

  get transparent(): boolean {
    const { values } = this.envelopes;
    return !this.on && values[Slot.reduction] === 0 && values[values.length - 1] === 0;
  }

  design(values: Float32Array): void {
    const { settings, at } = this;
    const type = TYPES[Math.round(values[at + TYPE]) | 0];
    const on = (this.on = values[at + ENABLED] > 0 && (type === 'gate') === (this.kind === 'gate'));
    settings.threshold = values[at + THRESHOLD];
    if (on) {
      settings.ratio = values[at + RATIO];
      settings.attack = values[at + ATTACK];
      settings.hold = values[at + HOLD];
      settings.release = values[at + RELEASE];
      settings.gain = values[at + GAIN];
      if (type === 'limiter') settings.ratio = Infinity;
    } else {
      settings.ratio = 1;
      settings.attack = settings.release = LETTING_GO;
      settings.hold = settings.gain = this.envelopes.values[Slot.holding] = 0;
    }
    this.envelopes.retime();
  }
}

/** Two bands of dynamics in a row, on one channel. One that is off costs nothing. */
export class StripDynamics {
  private readonly sections: readonly Section[];
  private readonly channel: Float32Array[] = [new Float32Array(0)];
  private readonly linkedKey = [this.channel[0], this.channel[0]];
  private readonly call = {
    frames: 0 as Frames,
    ramp: undefined,
    sidechain: undefined as readonly Float32Array[] | undefined,
    modulationOut: new Float32Array(1),
  };
  /** From 0; -1 for none. */
  private link = -1;

  /** `first` is where `DYNAMICS_PARAMETERS` start among the strip's. */
  constructor(
    private readonly first: number,
    sampleRate: Hertz,
  ) {
    this.sections = BANDS.flatMap((_, b) =>
      (['gate', 'compressor'] as const).map(
        (kind) => new Section(kind, first + b * BAND_LENGTH, sampleRate),
      ),
    );
  }

  get transparent(): boolean {
    for (let s = 0; s < this.sections.length; s++) if (!this.sections[s].transparent) return false;
    return true;
  }

  /** With `atOnce`, it starts as after a long silence. */
  design(values: Float32Array, atOnce: boolean): void {
    const { sections, first } = this;
    this.link = values[first + LINK_ENABLED] > 0 ? (Math.round(values[first + LINK]) | 0) - 1 : -1;
    for (let s = 0; s < sections.length; s++) {
      sections[s].design(values);
      if (atOnce) sections[s].block.reset();
    }
  }

  /**
   * Works on `samples` in place. Linked, it listens to both channels as they came into their strips,
   * so that two which name each other get the same gain.
   */
  process(arrived: Float32Array, samples: Float32Array, context: BlockContext): void {
    const { sections, channel, linkedKey, call, link } = this;
    const { sidechain, modulationOut } = context;
    const linked = sidechain !== undefined && link >= 0 && link < sidechain.length;
    channel[0] = samples;
    linkedKey[0] = arrived;
    if (linked) linkedKey[1] = sidechain[link];
    call.sidechain = linked ? linkedKey : undefined;
    call.frames = context.frames;
    modulationOut[0] = 0;
    for (let s = 0; s < sections.length; s++) {
      if (sections[s].transparent) continue;
      sections[s].block.process(channel, channel, call);
      modulationOut[0] += call.modulationOut[0];
    }
  }
}
