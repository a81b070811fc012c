import { definePlugin } from 'periphon/sdk';
import { triset } from './patch.js';

export default definePlugin({
  name: 'panner-triset',
  contract: 1,
  patches: { 'panner.triset': triset },
});
