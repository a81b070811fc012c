import { definePlugin, dot, float, gainPanner, spreadOf, type Speaker } from 'periphon/sdk';

/** How far a speaker is from its nearest neighbour, as 1 - cos(angle). */
function spacingOf(speaker: Speaker, speakers: readonly Speaker[]): number {
  const gaps = speakers.map((other) => 1 - dot(speaker.direction, other.direction));
  return Math.min(2, ...gaps.filter((gap) => gap > 1e-6));
}

/** The speaker nearest the source plays loudest, and each other fades in as the source nears it. */
const panner = gainPanner({
  description: 'Pans between the speakers nearest to the source',

  // Each becomes a `msg =` line, a control point and a fader in the console.
  parameters: {
    width: float({ min: 1, max: 16, default: 1, description: 'Above 1, more speakers join in' }),
  },

  // Called off the audio path: allocate here, and work out all that depends on the layout alone.
  create({ layout: { speakers }, parameters }) {
    const count = speakers.length;
    const x = Float64Array.from(speakers, ({ direction }) => direction.x);
    const y = Float64Array.from(speakers, ({ direction }) => direction.y);
    const z = Float64Array.from(speakers, ({ direction }) => direction.z);
    const spacing = Float64Array.from(speakers, (speaker) => spacingOf(speaker, speakers));
    const cosines = new Float64Array(count);
    const sounding = new Uint16Array(count);

    return {
      // Called on the audio path for each source that moved, so it must not allocate.
      // `out[i]` feeds `speakers[i]` and arrives zeroed. A gain left at zero costs nothing to mix.
      gains(source, out) {
        const { x: sourceX, y: sourceY, z: sourceZ } = source.direction;
        let nearest = -1;
        for (let i = 0; i < count; i++) {
          cosines[i] = sourceX * x[i] + sourceY * y[i] + sourceZ * z[i];
          if (cosines[i] > nearest) nearest = cosines[i];
        }

        // At full spread the blur dwarfs every gap, and all the speakers play alike.
        const spread = spreadOf(source);
        const blur = spread / (1.001 - spread);
        const { width } = parameters;
        let found = 0;
        let power = 0;
        for (let i = 0; i < count; i++) {
          const gap = nearest - cosines[i];
          const reach = spacing[i] * width + blur;
          if (gap >= reach) continue;
          out[i] = 1 - gap / reach;
          power += out[i] * out[i];
          sounding[found++] = i;
        }

        // The squares of the gains sum to 1, so a source is equally loud everywhere.
        const scale = 1 / Math.sqrt(power);
        for (let k = 0; k < found; k++) out[sounding[k]] *= scale;
      },
    };
  },
});

export default definePlugin({
  name: 'old-gain',
  contract: 1,
  // Keep these names the same as `periphon.patches` in package.json.
  patches: { 'panner.old-gain': panner },
});
