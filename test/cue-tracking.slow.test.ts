import { it } from 'vitest';
import { expectTrackingToMatch } from './support/cue-stories.js';

it.each([2, 3, 4, 5, 6, 7])('tracks to what playing gives, in the cue lists of seed %d', (seed) => {
  expectTrackingToMatch(seed, 24);
});
