import { definePlugin } from 'periphon/sdk';
import { surround, vbap } from './patches.js';

export default definePlugin({
  name: 'panner-vbap',
  contract: 1,
  patches: { 'panner.3d.vbap': vbap, 'panner.surround': surround },
});
