import { definePlugin } from 'periphon/sdk';
import { matrix } from './matrix.js';

export default definePlugin({
  name: 'transform-matrix',
  contract: 1,
  patches: { 'matrix~': matrix },
});
