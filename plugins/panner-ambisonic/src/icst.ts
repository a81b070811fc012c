import { choice, createLayout, dbToGain, expectAtMost, float, gainPanner } from 'periphon/sdk';
import { Home, positionAt, speakersFor, UserError } from 'periphon/sdk';
import type { Atom, GainPanner, Layout, ParameterValues } from 'periphon/sdk';
import type { PatchContext, Polar, Source } from 'periphon/sdk';
import { ALL, ICST_MESSAGES, readPlacement, readSwitches } from './icst-messages.js';
import type { Placement } from './icst-messages.js';

const scale = (form: string): ReturnType<typeof float> =>
  float({
    min: 0,
    max: 100,
    default: 1,
    midpoint: 1,
    description: `Scales the distance in the ${form} message`,
  });

const PARAMETERS = {
  order: float({ min: 0, max: 1000, default: 5, midpoint: 8, description: 'Higher is narrower' }),
  gain: float({ min: 0, max: 16, default: 1, midpoint: 1, description: 'Linear gain' }),
  distance_mode: choice(['off', 'exponential', 'inverse'], {
    default: 'exponential',
    description: 'How level falls with distance; also 0, 1 or 2',
  }),
  db_unit: float({
    min: 0,
    max: 120,
    default: 1.5,
    midpoint: 6,
    unit: 'dB',
    description: 'Exponential mode: the loss for each unit of distance',
  }),
  dist_att: float({
    min: 0,
    max: 100,
    default: 1,
    midpoint: 2,
    description: 'Inverse mode: the power of the distance',
  }),
  center_size: float({
    min: 0,
    max: 1000,
    default: 1,
    midpoint: 2,
    description: 'The radius within which a source widens',
  }),
  center_curve: float({
    min: 0,
    max: 100,
    default: 0.2,
    midpoint: 1,
    description: 'The shape of the fall in level toward the centre',
  }),
  center_att_db: float({
    min: 0,
    max: 120,
    default: 6,
    midpoint: 12,
    unit: 'dB',
    description: 'The loss at the centre',
  }),
  aed_scale: scale('aed'),
  xyz_scale: scale('xyz'),
};

const ROUNDING = 1e-14;

/** Ambisonics equivalent panning (Neukom and Schacher 2008), with ICST's distance model. */
class Ambipanning implements GainPanner {
  outputs: Layout;
  private readonly parameters: ParameterValues<typeof PARAMETERS>;
  private readonly placed = new Map<number, Placement>();
  private readonly directions: Float64Array;
  private readonly speakerOn: Uint8Array;
  // What `radiate` takes and returns, since fractional arguments would be boxed.
  private order = NaN;
  private gain = NaN;
  private power = NaN;
  private sourcesOn = true;
  private start: Placement | undefined;
  private readonly place = new Home();

  constructor(private readonly context: PatchContext<typeof PARAMETERS>) {
    expectAtMost(context.args, 1, 'panner.3d.icstambipanning [outputs]');
    this.outputs = speakersFor(context, context.args.at(0));
    this.parameters = context.parameters;
    this.directions = new Float64Array(3 * this.outputs.speakers.length);
    this.speakerOn = new Uint8Array(this.outputs.speakers.length).fill(1);
  }

  get home(): Polar | undefined {
    const { start, place, parameters } = this;
    if (!start) return undefined;
    place.azimuth = start.azimuth;
    place.elevation = start.elevation;
    place.distance =
      start.distance * (start.form === 'aed' ? parameters.aed_scale : parameters.xyz_scale);
    return place;
  }

  message(atoms: readonly Atom[]): void {
    if (atoms[0] === 'speaker') {
      this.placeSpeaker(readPlacement(atoms.slice(1)));
    } else if (atoms[0] === 'active') {
      [this.sourcesOn] = readSwitches(atoms);
    } else if (atoms[0] === 'active_out') {
      const switches = readSwitches(atoms);
      this.speakerOn.forEach((_, i) => (this.speakerOn[i] = Number(switches.at(i) ?? true)));
    } else {
      const placement = readPlacement(atoms);
      if (placement.id === 1 || placement.id === ALL) this.start = placement;
      else this.warnOfOtherInput(placement);
    }
  }

  prepare(): void {
    const { placed, outputs: given } = this;
    if (placed.size > 0) {
      const { speakers, radius } = createLayout({
        speakers: given.speakers.map((own, i) => placed.get(i) ?? { ...own, distance: own.metres }),
      });
      this.outputs = {
        ...given,
        name: `${speakers.length} speakers`,
        radius,
        decoder: undefined,
        speakers: speakers.map(({ azimuth, elevation, distance, metres }, i) => ({
          ...given.speakers[i],
          ...positionAt(azimuth, elevation, distance),
          metres,
        })),
      };
    }
    this.outputs.speakers.forEach(({ direction: { x, y, z } }, i) => {
      this.directions.set([x, y, z], 3 * i);
    });
  }

  gains(source: Source, out: Float32Array): void {
    if (!this.sourcesOn) return;
    const p = this.parameters;
    const { distance, spread } = source;
    let { order, gain } = p;
    if (p.distance_mode !== 'off' && distance < p.center_size) {
      const inside = Math.max(0, distance) / p.center_size;
      const floor = dbToGain(-p.center_att_db);
      gain *= inside ** p.center_curve * (1 - floor) + floor;
      order *= inside;
    } else if (p.distance_mode === 'exponential') {
      gain *= dbToGain((p.center_size - distance) * p.db_unit);
    } else if (p.distance_mode === 'inverse') {
      gain *= (distance + 1 - p.center_size) ** -p.dist_att;
    }
    this.order = order;
    this.gain = gain;
    this.radiate(source, out);
    if (spread === 0) return;
    // Spread lowers the order, and the level is then trimmed to the power of the point source.
    const pointPower = this.power;
    this.order = order * (1 - spread) * (1 - spread);
    this.radiate(source, out);
    const trim = this.power > 0 ? Math.sqrt(pointPower / this.power) : 0;
    for (let i = 0; i < this.speakerOn.length; i++) out[i] *= trim;
  }

  private radiate(source: Source, out: Float32Array): void {
    const { directions, speakerOn, order, gain } = this;
    const { x, y, z } = source.direction;
    const whole = order | 0;
    let power = 0;
    for (let i = 0; i < speakerOn.length; i++) {
      if (speakerOn[i] === 0) continue;
      const cosine = x * directions[3 * i] + y * directions[3 * i + 1] + z * directions[3 * i + 2];
      let cardioid = cosine > -1 + ROUNDING ? 0.5 + 0.5 * cosine : 0;
      // `**` measured ten times as slow as squaring, and twice as slow as exp and log.
      let level = order > whole ? gain * Math.exp((order - whole) * Math.log(cardioid)) : gain;
      for (let bits = whole; bits > 0; bits >>= 1, cardioid *= cardioid) {
        if (bits & 1) level *= cardioid;
      }
      out[i] = level;
      power += level * level;
    }
    this.power = power;
  }

  private placeSpeaker(placement: Placement): void {
    const { length } = this.speakerOn;
    if (placement.id > length) {
      throw new UserError(
        `there is no speaker ${placement.id}: the panner has ${length}`,
        'Give the panner more outputs, or remove the line.',
      );
    }
    for (let i = 0; i < length; i++) {
      if (placement.id === ALL || placement.id === i + 1) this.placed.set(i, placement);
    }
  }

  private warnOfOtherInput({ form, id }: Placement): void {
    this.context.log.warn({
      message: `"${form} ${id}" is ignored: each source is input 1 of a panner of its own`,
      fix: `Place source ${id} in project.yaml, or send <base>/source/${id}/${form}.`,
    });
  }
}

export const icstAmbipanning = gainPanner({
  description: "Ambisonics equivalent panning, with the messages of ICST's ambipanning~",
  usage: '[outputs]',
  parameters: PARAMETERS,
  messages: ICST_MESSAGES,
  conformance: { power: false },
  create: (context) => new Ambipanning(context),
});
