import { definePlugin } from 'periphon/sdk';
import { alignment } from './alignment.js';
import { crossover } from './crossover.js';

export default definePlugin({
  name: 'insert-room',
  contract: 1,
  patches: { 'room.alignment': alignment, 'room.crossover': crossover },
});
