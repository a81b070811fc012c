import type { Clock, Frames } from 'periphon/sdk';
import type { Sounds } from '../sounds/sounds.js';
import type { Transport } from './transport.js';

/** When the last wait, fade or sound that is under way will end, of those that end by themselves. */
export function lastFrame(clock: Clock, transport: Transport, sounds: Sounds): Frames {
  const ending = transport.players.filter(({ list, paused }) => !list?.loop && !paused);
  const seconds = ending.map(({ performer }) => performer.timeline.remaining);
  const ends = [...sounds.ends, ...seconds.map((left) => clock.now + left * clock.sampleRate)];
  return Math.round(Math.max(clock.now, ...ends.filter(Number.isFinite)));
}
