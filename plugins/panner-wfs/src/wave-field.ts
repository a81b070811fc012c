import type { DelayPanner, Hertz, Layout, Seconds, Source } from 'periphon/sdk';
import { SPEED_OF_SOUND } from 'periphon/sdk';
import { Prefilter } from './prefilter.js';
import { arrayOf, type Element } from './speaker-array.js';

export const WAVES = ['point', 'plane'] as const;

/** In metres: a plane wave is a point source this far away. */
const FAR = 1e6;
/** A focused source is this much of the array's reach later, so that no speaker is needed early. */
const PREDELAY = 1.5;
/** As a part of the layout's radius. Inside it, a focused source draws on more and more of a ring. */
const CENTRE = 0.15;

interface Settings {
  readonly taper: number;
  readonly prefilter: boolean;
  readonly wave: (typeof WAVES)[number];
}

/** An element, with what is worked out for the present source. Fractions keep its fields unboxed. */
class Driven {
  readonly x: number = NaN;
  readonly y: number = NaN;
  readonly normalX: number = NaN;
  readonly normalY: number = NaN;
  readonly spacing: number = NaN;
  readonly inward: number = NaN;
  readonly output: number = 0;
  /** To the listener. */
  readonly reference: number = NaN;
  window = NaN;
  distance = NaN;
  /** How far the source is behind it. */
  depth = NaN;
  weight = NaN;
  nearness = NaN;

  constructor(element: Element) {
    Object.assign(this, element);
    this.reference = Math.hypot(element.x, element.y);
  }
}

/**
 * The 2.5-D driving functions of Start (1997) and Verheijen (1997), with the level right at the
 * listener. On the array itself, and where no speaker faces the right way, they give nothing, so
 * there the nearest speakers take over. The gains have unit power, and the wave reaches the
 * listener after one fixed time: level and time of flight are the job of `acoustics`.
 */
export class WaveField implements DelayPanner {
  readonly longestDelay: Seconds;
  private readonly elements: readonly Driven[];
  private readonly prefilter: Prefilter;
  /** In metres: the mean gap between speakers, and the predelay. */
  private readonly spacing: number = NaN;
  private readonly lead: number = NaN;
  private taper = NaN;
  /** Of the present source: the distance to the listener and to the nearest speaker. */
  private range = NaN;
  private nearest = NaN;
  /** How far it is behind the array; below 0 it is focused. */
  private depth = NaN;
  /** From 0 to 1: how well the array can make its wave. */
  private support = NaN;

  constructor(
    readonly outputs: Layout,
    private readonly settings: Settings,
    sampleRate: Hertz,
  ) {
    const elements = (this.elements = arrayOf(outputs).map((one) => new Driven(one)));
    const reach = Math.max(...elements.map(({ reference }) => reference));
    this.spacing = elements.reduce((sum, { spacing }) => sum + spacing, 0) / elements.length;
    this.lead = PREDELAY * reach;
    this.longestDelay = (this.lead + reach) / SPEED_OF_SOUND;
    this.prefilter = new Prefilter(SPEED_OF_SOUND / this.spacing, sampleRate);
  }

  reset(): void {
    this.prefilter.reset();
  }

  filter(index: number, samples: Float32Array): void {
    this.prefilter.process(index, samples);
  }

  gains(source: Source, out: Float32Array, delays: Float32Array): void {
    if (this.taper !== this.settings.taper) this.shapeWindow();
    this.measure(source);
    this.weigh();
    this.blend(out, delays);
    this.prefilter.follow(source.index, out, this.settings.prefilter);
  }

  private shapeWindow(): void {
    const { elements } = this;
    const taper = (this.taper = this.settings.taper);
    for (let i = 0; i < elements.length; i++) {
      const sine = Math.sin((Math.PI / 2) * Math.min(elements[i].inward / taper, 1));
      elements[i].window = sine * sine;
    }
  }

  /** Leaves in each `weight` how squarely the element stands behind a focus, seen from the listener. */
  private measure(source: Source): void {
    const { elements } = this;
    const { radius } = this.outputs;
    const azimuth = source.azimuth * (Math.PI / 180);
    const outX = -Math.sin(azimuth);
    const outY = Math.cos(azimuth);
    const flat = Math.sqrt(source.x * source.x + source.y * source.y) * radius;
    const range = (this.range = Math.max(flat, this.settings.wave === 'plane' ? FAR : 0));
    const centre = 2 * Math.max(1 - range / (CENTRE * radius), 0);
    this.nearest = Infinity;
    this.depth = -Infinity;
    for (let i = 0; i < elements.length; i++) {
      const one = elements[i];
      const x = one.x - range * outX;
      const y = one.y - range * outY;
      one.distance = Math.sqrt(x * x + y * y);
      one.depth = x * one.normalX + y * one.normalY;
      one.weight = (x * outX + y * outY) / (one.distance + 1e-9) + centre;
      if (one.distance < this.nearest) this.nearest = one.distance;
      if (one.depth > this.depth) this.depth = one.depth;
    }
  }

  private weigh(): void {
    const { elements, spacing, nearest } = this;
    const focused = this.depth < 0;
    // A focus fades as it nears the array, so that nothing jumps where it turns into a point source.
    const inside = Math.min(-this.depth / (spacing / 2), 1);
    const edge = 0.05 + 0.6 * this.taper;
    let best = 0;
    for (let i = 0; i < elements.length; i++) {
      const one = elements[i];
      const distance = Math.max(one.distance, spacing);
      const chosen = focused ? -inside * Math.min(Math.max(one.weight / edge, 0), 1) : 1;
      const cosine = Math.max((chosen * one.depth) / distance, 0);
      const spreading = Math.sqrt(one.reference / ((one.reference + distance) * distance));
      one.weight = cosine * spreading * one.spacing * one.window;
      one.nearness = Math.max(1 - (one.distance - nearest) / spacing, 0);
      if (cosine > best) best = cosine;
    }
    this.support = Math.min(2 * best, 1);
  }

  private blend(out: Float32Array, delays: Float32Array): void {
    const { elements, support, range, lead } = this;
    let waves = 1e-300;
    let nears = 0;
    for (let i = 0; i < elements.length; i++) {
      waves += elements[i].weight * elements[i].weight;
      nears += elements[i].nearness * elements[i].nearness;
    }
    const wave = support / Math.sqrt(waves);
    const near = (1 - support) / Math.sqrt(nears);
    let power = 0;
    for (let i = 0; i < elements.length; i++) {
      const one = elements[i];
      one.weight = wave * one.weight + near * one.nearness;
      power += one.weight * one.weight;
    }
    // The speakers beside a source on the array play as one, so their delays need not change sign.
    const alike = (1 - support) * 1.5 * this.spacing;
    const sign = this.depth < 0 ? -1 : 1;
    const level = 1 / Math.sqrt(power);
    for (let i = 0; i < elements.length; i++) {
      const { output, weight, distance } = elements[i];
      out[output] = weight * level;
      const path = lead + sign * Math.max(distance - alike, 0) - range;
      delays[output] = Math.max(path, 0) / SPEED_OF_SOUND;
    }
  }
}
