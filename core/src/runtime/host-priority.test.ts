import { describe, expect, it } from 'vitest';
import { demandOf, HostPriority } from './host-priority.js';
import { RealTime } from './real-time.js';

/** The priorities that a host is given, if it wants these shares of a core in each tenth of a second. */
function prioritiesFor(shares: readonly (number | undefined)[]) {
  const given: number[] = [];
  let demand: number | undefined = 0;
  const schedule = (_: number, priority: number) => given.push(priority) > 0;
  const host = new HostPriority(1, schedule, () => demand);
  shares.forEach((share, beat) => {
    demand = share === undefined ? undefined : (demand ?? 0) + 100 * share;
    host.review(100 * beat);
  });
  return given;
}

const lasting = (seconds: number, share?: number) => Array(10 * seconds).fill(share);

describe("the host's priority", () => {
  it('is real time through the burst of a reload', () => {
    const shares = [...lasting(1, 0.3), ...lasting(0.3, 1), ...lasting(1, 0.3)];
    expect(prioritiesFor(shares)).toEqual([RealTime.host]);
  });

  it('is lost while the host never rests, and comes back', () => {
    const shares = [...lasting(1, 0.3), ...lasting(5, 1), ...lasting(1, 0.3)];
    expect(prioritiesFor(shares)).toEqual([RealTime.host, RealTime.none, RealTime.host]);
  });

  it('is left alone where the thread cannot be watched', () => {
    expect(prioritiesFor(lasting(1))).toEqual([]);
    expect(demandOf(-1)()).toBeUndefined();
  });
});
