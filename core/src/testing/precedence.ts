import { SPEED_OF_SOUND, type Decibels, type Layout, type Seconds } from '../sdk/index.js';

// A sound that comes over a millisecond after the first must be about 10 dB louder to be heard as
// well (Haas, 1951). Below that, time and level trade against each other.
const FULL_LAG: Seconds = 0.001;
const MOST_LOSS: Decibels = 10;
/** A speaker that is this far below the loudest does not lead, however early it is. */
const UNHEARD = 0.1;

/** How much each speaker counts toward the direction that is heard at the centre. */
export function byPrecedence(
  gains: Float64Array,
  delays: Float64Array | undefined,
  { speakers }: Layout,
): Float64Array {
  if (!delays) return gains;
  const arrivals = delays.map((delay, i) => delay + speakers[i].metres / SPEED_OF_SOUND);
  const loudest = Math.max(...gains.map(Math.abs));
  const first = Math.min(...arrivals.filter((_, i) => Math.abs(gains[i]) >= UNHEARD * loudest));
  return gains.map((gain, i) => {
    const lag = Math.min(Math.max(arrivals[i] - first, 0) / FULL_LAG, 1);
    return gain * 10 ** ((-MOST_LOSS * lag) / 20);
  });
}
