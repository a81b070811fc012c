import { boolean, definePlugin, float, signalBlock } from 'periphon/sdk';

/** How much of the way to a new setting the filter goes in each frame: about 5 ms at 48 kHz. */
const GLIDE = 1 / 256;

/** A one-pole low-pass filter on every channel. */
const transform = signalBlock({
  description: 'Softens the high frequencies of every channel',
  // One input and one output: the host makes an instance for each channel. Leave this out to see
  // all the channels at once, and return `outputs` from `create` to change their number.
  channels: 'parallel',

  // Each becomes a `msg =` line, a control point and a widget in the console.
  parameters: {
    cutoff: float({ min: 20, max: 20000, default: 2000, unit: 'Hz', midpoint: 1000 }),
    bypass: boolean(),
  },

  // Called off the audio path: allocate here.
  create({ parameters, sampleRate }) {
    // Fractions that last from block to block live in an object. In a `let`, each store allocates.
    const state = { level: 0, coefficient: 0, started: false };

    return {
      inputs: 1,
      outputs: 1,

      reset() {
        state.level = 0;
        state.started = false;
      },

      // Called on the audio path, so it must not allocate.
      process(inputs, outputs, { frames }) {
        const input = inputs[0];
        const output = outputs[0];
        const open = 1 - Math.exp((-2 * Math.PI * parameters.cutoff) / sampleRate);
        const target = parameters.bypass ? 1 : open;
        if (!state.started) state.coefficient = target;
        state.started = true;
        for (let i = 0; i < frames; i++) {
          state.coefficient += (target - state.coefficient) * GLIDE;
          state.level += (input[i] - state.level) * state.coefficient;
          output[i] = state.level;
        }
        // Left to decay for ever, the level would reach the denormal range, which is slow.
        if (Math.abs(state.level) < 1e-20) state.level = 0;
      },
    };
  },
});

export default definePlugin({
  name: 'old-transform',
  contract: 1,
  // Keep these names the same as `periphon.patches` in package.json.
  patches: { 'transform.old-transform': transform },
});
