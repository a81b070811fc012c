import { createLayout, expectAtMost, float, gainPanner } from 'periphon/sdk';
import { Extent, Home, LIMITS, speakersFor, wrapDegrees } from 'periphon/sdk';
import type { Atom, Degrees, GainPanner, Layout, ParameterValues } from 'periphon/sdk';
import type { PatchContext, Polar, Source } from 'periphon/sdk';
import { assertOneNumber } from './coordinate.js';
import { Ring, Window } from './ring.js';
import { planRings } from './rings.js';

const PARAMETERS = {
  pos: float({
    min: -8,
    max: 8,
    default: 0,
    period: 2,
    description: 'Where unplaced sources stand: 0 is the front, and 2 a whole turn clockwise',
  }),
  level: float({ min: 0, max: 16, default: 1, midpoint: 1, description: 'Linear gain' }),
  width: float({
    min: 0,
    max: LIMITS.channels,
    default: 2,
    midpoint: 4,
    description: 'How many speakers a source spans',
  }),
  orientation: float({
    min: -8,
    max: 8,
    default: 0.5,
    description: 'Without a layout: how many spacings left of the front the first speaker stands',
  }),
};

const DEGREES_PER_POS = -180;

class PanAz implements GainPanner {
  outputs: Layout;
  private readonly hasLayout: boolean;
  private readonly parameters: ParameterValues<typeof PARAMETERS>;
  private readonly rings: readonly Ring[];
  private readonly lowest: Ring;
  private readonly everySpeaker: Int32Array;
  /** Between the speakers of an even ring. */
  private readonly spacing: Degrees;
  private readonly extent = new Extent();
  private readonly window = new Window();
  /** From 0 to 1: how far `diffuse` fades a source toward even gains. */
  private diffusion = NaN;
  private readonly place = new Home();

  constructor(private readonly context: PatchContext<typeof PARAMETERS>) {
    expectAtMost(context.args, 1, 'panner.panaz [outputs]');
    this.outputs = speakersFor(context, context.args.at(0));
    this.hasLayout = context.hasLayout;
    this.parameters = context.parameters;
    this.rings = planRings(this.outputs.speakers).map((plan) => new Ring(plan));
    this.lowest = this.rings[0];
    this.spacing = 360 / this.outputs.speakers.length;
    this.everySpeaker = Int32Array.from(this.outputs.speakers.keys());
  }

  get home(): Polar {
    this.place.azimuth = wrapDegrees(DEGREES_PER_POS * this.parameters.pos);
    return this.place;
  }

  prepare(): void {
    const { orientation } = this.parameters;
    const { name, speakers } = this.outputs;
    if (!this.hasLayout) {
      const turn = orientation * this.spacing;
      this.outputs = createLayout({
        name,
        speakers: speakers.map(({ azimuth }) => ({ azimuth: azimuth + turn })),
      });
    } else if (orientation !== PARAMETERS.orientation.default) {
      this.context.log.warn({
        message: 'panner.panaz ignores orientation, since the layout says where the speakers are',
        fix: 'Remove the orientation message, or the layout.',
      });
    }
  }

  locate(coord: readonly Atom[], position: Home): void {
    assertOneNumber(coord, 'pos');
    position.azimuth = wrapDegrees(DEGREES_PER_POS * (coord[0] % 2));
    position.elevation = 0;
    position.distance = 1;
  }

  gains(source: Source, out: Float32Array): void {
    const { window, rings, lowest, parameters, hasLayout } = this;
    window.angle = -source.azimuth;
    if (!hasLayout) window.angle += parameters.orientation * this.spacing;
    window.width = parameters.width;
    window.level = parameters.level;
    window.cut = !hasLayout || (source.coord !== undefined && rings.length === 1);
    if (source.elevation === lowest.elevation) lowest.play(window, out);
    else this.playAtHeight(source, out);
    if (!this.extent.measure(source)) return;
    this.diffusion = this.extent.spread;
    this.diffuse(this.everySpeaker, out);
  }

  private playAtHeight(source: Source, out: Float32Array): void {
    const { window, rings } = this;
    const { elevation } = source;
    let above = 0;
    while (above < rings.length && rings[above].elevation < elevation) above++;
    if (above > 0 && above < rings.length) {
      const lower = rings[above - 1];
      const upper = rings[above];
      const rise = (elevation - lower.elevation) / (upper.elevation - lower.elevation);
      const level = window.level / Math.sqrt(rise * rise + (1 - rise) * (1 - rise));
      window.level = level * (1 - rise);
      lower.play(window, out);
      window.level = level * rise;
      return upper.play(window, out);
    }
    const ring = rings[above === 0 ? 0 : above - 1];
    ring.play(window, out);
    // Azimuth means nothing at a pole, so from halfway there the whole ring joins in.
    const beyond = Math.abs(elevation - ring.elevation);
    const toPole = 90 - (above === 0 ? -elevation : elevation);
    if (beyond <= toPole) return;
    this.diffusion = (beyond - toPole) / (beyond + toPole);
    this.diffuse(ring.speakers, out);
  }

  private diffuse(speakers: Int32Array, out: Float32Array): void {
    const { level, width } = this.parameters;
    const part = this.diffusion * this.diffusion;
    const even = (part * level * level * width) / (2 * speakers.length);
    for (let i = 0; i < speakers.length; i++) {
      const gain = out[speakers[i]];
      out[speakers[i]] = Math.sqrt((1 - part) * gain * gain + even);
    }
  }
}

export const panAz = gainPanner({
  description: "Equal-power panning round a ring, after SuperCollider's PanAz",
  usage: '[outputs]',
  parameters: PARAMETERS,
  messages: {},
  create: (context) => new PanAz(context),
});
