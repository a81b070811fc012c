import { definePlugin } from 'periphon/sdk';
import { binaural } from './binaural.js';

export default definePlugin({ name: 'transform-binaural', contract: 1, patches: { binaural } });
