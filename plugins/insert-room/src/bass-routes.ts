import type { Speaker } from 'periphon/sdk';

/** A weighted sum of speakers' bass, and the subwoofers that share it. Channels count from 0. */
export interface BassRoute {
  readonly from: Int32Array;
  readonly weights: Float64Array;
  readonly subs: Int32Array;
}

const channelsOf = (speakers: readonly Speaker[]): Int32Array =>
  Int32Array.from(speakers, ({ channel }) => channel - 1);

export function sharedRoute(
  speakers: readonly Speaker[],
  subwoofers: readonly Speaker[],
): BassRoute {
  const weights = new Float64Array(speakers.length).fill(1);
  return { from: channelsOf(speakers), weights, subs: channelsOf(subwoofers) };
}

/**
 * Falls with the fourth power of the distance: the nearest subwoofer takes nearly all, yet two that
 * are about as near share it, so a centimetre in the layout decides nothing.
 */
function nearness(a: Speaker, b: Speaker): number {
  return 1 / (Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z) ** 4 + 1e-8);
}

/** One for each subwoofer. A speaker's weights add up to 1, since subwoofers add coherently. */
export function nearestRoutes(
  speakers: readonly Speaker[],
  subwoofers: readonly Speaker[],
): BassRoute[] {
  const totals = speakers.map((one) =>
    subwoofers.reduce((sum, sub) => sum + nearness(one, sub), 0),
  );
  return subwoofers.map((sub) => ({
    from: channelsOf(speakers),
    weights: Float64Array.from(speakers, (one, s) => nearness(one, sub) / totals[s]),
    subs: channelsOf([sub]),
  }));
}
