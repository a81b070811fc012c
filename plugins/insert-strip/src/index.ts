import { definePlugin } from 'periphon/sdk';
import { delay } from './delay.js';
import { eq } from './eq.js';
import { followSettings } from './settings.js';
import { strip } from './strip.js';

export default definePlugin({
  name: 'insert-strip',
  contract: 1,
  patches: { delay, eq, strip },
  hooks: followSettings,
});
