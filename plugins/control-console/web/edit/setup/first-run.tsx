import type { VNode } from 'preact';
import { screenName } from '../mode.js';

/** Shows a newcomer with an empty show where to begin. */
export const FirstRun = (): VNode => (
  <p class="bench-first">
    New in this room?
    <button onClick={() => (screenName.value = 'Setup')}>Choose the device and speakers</button>
  </p>
);
