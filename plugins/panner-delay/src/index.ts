import { definePlugin } from 'periphon/sdk';
import { levelAndTime } from './level-and-time.js';

export default definePlugin({
  name: 'delay-panner',
  contract: 1,
  patches: { 'panner.delay': levelAndTime },
});
