import { definePlugin, float, signalBlock } from 'periphon/sdk';

const METRES_PER_SECOND = 343;
/** A power of two, so that a mask wraps the index: 170 ms at 48 kHz. */
const HISTORY = 8192;

/** Each speaker plays the source later and more softly the further it is from it. */
const panner = signalBlock({
  description: 'Pans by level and by time of flight',
  role: 'panner',

  // Each becomes a `msg =` line, a control point and a fader in the console.
  parameters: {
    depth: float({ min: 0, max: 2, default: 1, description: 'Scales the delays; 1 is natural' }),
  },

  // Called off the audio path, once for each source: allocate here.
  create({ layout: { speakers, radius }, parameters, sampleRate }) {
    const count = speakers.length;
    const framesPerUnit = (radius / METRES_PER_SECOND) * sampleRate;
    const history = new Float32Array(HISTORY);
    const [gains, delays] = [new Float64Array(count), new Float64Array(count)];
    const [nextGains, nextDelays] = [new Float64Array(count), new Float64Array(count)];
    let written = 0;
    let started = false;

    return {
      inputs: 1,
      // How long it can sound on after its input, so that a swap lets it finish.
      tail: HISTORY,

      reset() {
        history.fill(0);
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
          const delay = Math.sqrt(squared) * framesPerUnit * parameters.depth;
          nextDelays[s] = Math.min(delay, HISTORY - frames - 2);
          nextGains[s] = 1 / (squared + blur);
          power += nextGains[s] * nextGains[s];
        }
        for (let s = 0; s < count; s++) nextGains[s] /= Math.sqrt(power);
        if (!started) {
          gains.set(nextGains);
          delays.set(nextDelays);
          started = true;
        }

        const input = inputs[0];
        for (let i = 0; i < frames; i++) history[(written + i) & (HISTORY - 1)] = input[i];

        // The host does no ramping for a signal block: a step in gain or delay would click.
        for (let s = 0; s < count; s++) {
          const output = outputs[s];
          const gainStep = (nextGains[s] - gains[s]) / frames;
          const delayStep = (nextDelays[s] - delays[s]) / frames;
          for (let i = 0; i < frames; i++) {
            const place = HISTORY + written + i - (delays[s] + delayStep * (i + 1));
            const whole = Math.floor(place);
            const early = history[whole & (HISTORY - 1)];
            const late = history[(whole + 1) & (HISTORY - 1)];
            output[i] =
              (early + (late - early) * (place - whole)) * (gains[s] + gainStep * (i + 1));
          }
        }
        gains.set(nextGains);
        delays.set(nextDelays);
        written = (written + frames) & (HISTORY - 1);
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
