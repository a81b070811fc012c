import { definePlugin, provide } from 'periphon/sdk';
import { createCues } from './create-cues.js';
import { scaffold } from './scaffold.js';
import { CUES } from './service/index.js';

export default definePlugin({
  name: 'cues',
  contract: 1,
  provides: [provide(CUES, createCues)],
  scaffold,
});
