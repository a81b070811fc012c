import { definePlugin, float, signalBlock } from 'periphon/sdk';

/** Each speaker plays the source more softly and more dully the further it is from it. */
const panner = signalBlock({
  description: 'Pans by level and by tone',
  role: 'panner',

  // Each becomes a `msg =` line, a control point and a fader in the console.
  parameters: {
    depth: float({ min: 0, max: 2, default: 1, description: 'How dull the far speakers are' }),
  },

  // Called off the audio path, once for each source: allocate here.
  create({ layout: { speakers }, parameters }) {
    const count = speakers.length;
    const [gains, nextGains] = [new Float64Array(count), new Float64Array(count)];
    const [dullness, filtered] = [new Float64Array(count), new Float64Array(count)];
    let started = false;

    return {
      inputs: 1,
      // How many frames it can sound on after its input, so that a swap lets it finish.
      tail: 64,

      reset() {
        filtered.fill(0);
        started = false;
      },

      // Called on the audio path, so it must not allocate. `outputs[i]` feeds `speakers[i]`.
      process(inputs, outputs, { frames, source }) {
        const blur = 0.05 + (source.spread / (1.01 - source.spread)) ** 2;
        let power = 0;
        for (let s = 0; s < count; s++) {
          const x = source.x - speakers[s].x;
          const y = source.y - speakers[s].y;
          const z = source.z - speakers[s].z;
          const squared = x * x + y * y + z * z;
          dullness[s] = (0.4 * parameters.depth * squared) / (1 + squared);
          nextGains[s] = 1 / (squared + blur);
          power += nextGains[s] * nextGains[s];
        }
        for (let s = 0; s < count; s++) nextGains[s] /= Math.sqrt(power);
        if (!started) gains.set(nextGains);
        started = true;

        // The host does no ramping for a signal block: a step in gain would click.
        const input = inputs[0];
        for (let s = 0; s < count; s++) {
          const output = outputs[s];
          const step = (nextGains[s] - gains[s]) / frames;
          let last = filtered[s];
          for (let i = 0; i < frames; i++) {
            last = input[i] + dullness[s] * (last - input[i]);
            output[i] = last * (gains[s] + step * (i + 1));
          }
          // Left to decay, it would become denormal, and many times slower.
          filtered[s] = Math.abs(last) < 1e-20 ? 0 : last;
        }
        gains.set(nextGains);
      },
    };
  },
});

export default definePlugin({
  name: 'my-name',
  contract: 1,
  // Keep these names the same as `periphon.patches` in package.json.
  patches: { 'my.patch': panner },
});
