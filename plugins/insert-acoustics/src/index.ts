import { definePlugin, expectAtMost, expectNumber, signalBlock } from 'periphon/sdk';
import { Acoustics } from './acoustics.js';
import { PARAMETERS } from './parameters.js';

/** Each channel holds the sound that is on its way, so it gets more only if its line asks for more. */
const USUAL_FARTHEST = 900;
const USAGE = '[farthest distance in metres]';

const acoustics = signalBlock({
  description: "A source's distance, as level, air, time of flight and Doppler shift",
  usage: USAGE,
  channels: 'parallel',
  parameters: PARAMETERS,
  messages: {},
  conformance: { args: [[50]] },
  create({ args, hasLayout, layout, sampleRate, parameters }) {
    expectAtMost(args, 1, `acoustics ${USAGE}`);
    const farthest = expectNumber(args.at(0) ?? USUAL_FARTHEST, 'the farthest distance in metres', {
      min: 1,
      max: 20_000,
    });
    const radius = hasLayout ? layout.radius : 1;
    return new Acoustics({ radius, farthest, sampleRate }, parameters);
  },
});

export default definePlugin({ name: 'insert-acoustics', contract: 1, patches: { acoustics } });
