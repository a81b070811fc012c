import { definePlugin } from 'periphon/sdk';
import { dbap } from './dbap.js';

export default definePlugin({ name: 'dbap', contract: 1, patches: { 'panner.dbap': dbap } });
