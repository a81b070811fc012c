import type { DeviceInfo } from '../sdk/index.js';
import type { LatencySetting, ShowConfig } from '../show/model.js';

type Depths = NonNullable<DeviceInfo['buffers']>;

/** For a device that says nothing of its own. */
const USUAL: Depths = { queue: 4, renderAhead: 3 };

const SCALE: Record<LatencySetting, number> = { low: 0.5, normal: 1, safe: 2, safest: 4 };

/** The device's own depths, scaled by `Latency`. A buffer key that the show gives stands as written. */
export function chooseBuffers(
  show: Pick<ShowConfig, 'latency' | 'deviceQueue' | 'renderAhead'>,
  own: Depths = USUAL,
): Depths {
  const scaled = (count: number): number => Math.max(1, Math.ceil(count * SCALE[show.latency]));
  const queue = show.deviceQueue ?? scaled(own.queue);
  const renderAhead = show.renderAhead ?? scaled(own.renderAhead);
  // Where the device can keep no queue, the projects hold as much in hand in its place.
  return own.queue === 0
    ? { queue: 1, renderAhead: renderAhead + queue - 1 }
    : { queue, renderAhead };
}
