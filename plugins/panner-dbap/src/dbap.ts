import {
  expectAtMost,
  expectNumber,
  float,
  gainPanner,
  speakersFor,
  UserError,
} from 'periphon/sdk';

/** The rolloff at which a gain is inversely proportional to distance. */
const INVERSE_DISTANCE = 6;
/** Keeps a source that stands exactly on a speaker, with no blur, from dividing by zero. */
const LEAST_SQUARED_DISTANCE = 1e-12;

/**
 * Distance-based amplitude panning, after Lossius, Baltazar and de la Hogue (ICMC 2009). Each
 * speaker's gain falls with its distance from the source, so no listening position is assumed.
 */
export const dbap = gainPanner({
  description: 'Distance-based amplitude panning, for rigs with no sweet spot',
  usage: '[outputs]',
  parameters: {
    rolloff: float({
      min: 0,
      max: 24,
      default: INVERSE_DISTANCE,
      unit: 'dB',
      description: 'How much softer a speaker plays at twice the distance',
    }),
    blur: float({
      min: 0,
      max: 4,
      default: 0.1,
      midpoint: 0.5,
      description: "Keeps a source from closing in on one speaker; 1 is the rig's radius",
    }),
  },
  messages: {
    weight: {
      usage: '<channel> <weight>',
      description: "Scales one speaker's share; 0 leaves it out, and the others make up for it",
      key: 2,
    },
  },
  // Every speaker plays, so outside the rig the sound leans toward where most of them are.
  conformance: { direction: 40 },

  create(context) {
    const { args, parameters } = context;
    expectAtMost(args, 1, 'panner.dbap [outputs]');
    const layout = speakersFor(context, args.at(0));
    const { speakers } = layout;
    const count = speakers.length;
    const x = Float64Array.from(speakers, (speaker) => speaker.x);
    const y = Float64Array.from(speakers, (speaker) => speaker.y);
    const z = Float64Array.from(speakers, (speaker) => speaker.z);
    const edge = Math.max(...speakers.map(({ distance }) => distance));
    const weights = new Float64Array(count).fill(1);
    const shares = new Float64Array(count);

    return {
      outputs: layout,

      message(atoms) {
        expectAtMost(atoms, 3, 'weight <channel> <weight>');
        const rule = { min: 1, max: layout.channels, integer: true };
        const channel = expectNumber(atoms[1], "the speaker's channel", rule);
        const weight = expectNumber(atoms[2], 'the weight', { min: 0, max: 100 });
        const index = speakers.findIndex((speaker) => speaker.channel === channel);
        if (index < 0) {
          throw new UserError(
            `channel ${channel} takes no panned sound`,
            `The speakers are on ${speakers.map((speaker) => speaker.channel).join(', ')}.`,
          );
        }
        weights[index] = weight;
      },

      gains(source, out) {
        // From far away every speaker is equally distant, so a source stops at the rig's edge.
        const inward = source.distance > edge ? edge / source.distance : 1;
        const sourceX = source.x * inward;
        const sourceY = source.y * inward;
        const sourceZ = source.z * inward;
        const blur = parameters.blur + (edge * source.spread) / (1.001 - source.spread);
        const floor = blur * blur + LEAST_SQUARED_DISTANCE;
        const exponent = parameters.rolloff / INVERSE_DISTANCE;
        let power = 0;
        for (let i = 0; i < count; i++) {
          const across = sourceX - x[i];
          const ahead = sourceY - y[i];
          const up = sourceZ - z[i];
          const distance = Math.sqrt(across * across + ahead * ahead + up * up + floor);
          shares[i] = weights[i] / (exponent === 1 ? distance : distance ** exponent);
          power += shares[i] * shares[i];
        }
        const scale = power > 0 ? 1 / Math.sqrt(power) : 0;
        for (let i = 0; i < count; i++) out[i] = shares[i] * scale;
      },
    };
  },
});
