import { definePlugin, delayPanner, float, SPEED_OF_SOUND } from 'periphon/sdk';

/** Each speaker plays the source later and more softly the further it is from it. */
const panner = delayPanner({
  description: 'Pans by level and by time of flight',

  // Each becomes a `msg =` line, a control point and a fader in the console.
  parameters: {
    depth: float({ min: 0, max: 2, default: 1, description: 'Scales the delays; 1 is natural' }),
  },

  create: ({ layout: { speakers, radius }, parameters }) => ({
    // In seconds. The host keeps a delay line this long for each source.
    longestDelay: 0.3,

    // Called on the audio path for each source that moved, so it must not allocate. `out[i]` and
    // `delays[i]` are for `speakers[i]`. The host does the ramps, the interpolation and the mixing.
    gains(source, out, delays) {
      const blur = 0.05 + (source.spread / (1.01 - source.spread)) ** 2;
      let power = 0;
      for (let i = 0; i < speakers.length; i++) {
        const x = source.x - speakers[i].x;
        const y = source.y - speakers[i].y;
        const z = source.z - speakers[i].z;
        const squared = x * x + y * y + z * z;
        // Positions are in units of the layout's radius, which is in metres.
        delays[i] = (parameters.depth * Math.sqrt(squared) * radius) / SPEED_OF_SOUND;
        out[i] = 1 / (squared + blur);
        power += out[i] * out[i];
      }
      for (let i = 0; i < speakers.length; i++) out[i] /= Math.sqrt(power);
    },
  }),
});

export default definePlugin({
  name: 'my-name',
  contract: 1,
  // Keep these names the same as `periphon.patches` in package.json.
  patches: { 'my.patch': panner },
});
