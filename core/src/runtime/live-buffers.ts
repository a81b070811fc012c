import type { DeviceInfo } from '../sdk/index.js';
import type { LatencySetting, ShowConfig } from '../show/model.js';

type Buffers = NonNullable<DeviceInfo['buffers']>;

/** For a device that says nothing of its own. */
export const USUAL_BUFFERS: Required<Buffers> = { frames: 128, queue: 4, renderAhead: 3 };

const SCALE: Record<LatencySetting, number> = { low: 0.5, normal: 1, safe: 2, safest: 4 };

/** The device's own depths, scaled by `Latency`. A buffer key that the show gives stands as written. */
export function chooseBuffers(
  show: Pick<ShowConfig, 'latency' | 'bufferSize' | 'deviceQueue' | 'renderAhead'>,
  own: Buffers = USUAL_BUFFERS,
): Required<Buffers> {
  const unqueued = own.queue === 0;
  // One key is tuned against the other two, so beside it they must not differ from card to card.
  const tuned = (show.bufferSize ?? show.deviceQueue ?? show.renderAhead) !== undefined;
  const base = tuned && !unqueued ? USUAL_BUFFERS : own;
  const scaled = (count: number): number => Math.max(1, Math.ceil(count * SCALE[show.latency]));
  const frames = show.bufferSize ?? base.frames ?? USUAL_BUFFERS.frames;
  const queue = show.deviceQueue ?? scaled(base.queue);
  const renderAhead = show.renderAhead ?? scaled(base.renderAhead);
  // Where the device can keep no queue, the projects hold as much in hand in its place.
  return unqueued
    ? { frames, queue: 1, renderAhead: renderAhead + queue - 1 }
    : { frames, queue, renderAhead };
}
