import { definePlugin } from 'periphon/sdk';
import { panAz } from './panaz.js';
import { stereo } from './stereo.js';

export default definePlugin({
  name: 'panner-panaz',
  contract: 1,
  patches: { 'panner.panaz': panAz, 'panner.stereo': stereo },
});
