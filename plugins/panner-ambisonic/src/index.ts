import { definePlugin } from 'periphon/sdk';
import { icstAmbipanning } from './icst.js';
import { ambisonicPanner, decode, encode } from './patches.js';

export default definePlugin({
  name: 'panner-ambisonic',
  contract: 1,
  patches: {
    'panner.ambisonic': ambisonicPanner,
    'panner.ambisonic.encode': encode,
    'ambisonic.decode': decode,
    'panner.3d.icstambipanning': icstAmbipanning,
  },
});
