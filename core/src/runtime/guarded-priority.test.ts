import { describe, expect, it } from 'vitest';
import { GuardedPriority, hostThread } from './guarded-priority.js';
import { RealTime } from './real-time.js';

/** The priorities that a host is given, if it wants these shares of a core in each tenth of a second. */
function prioritiesFor(shares: readonly number[]) {
  const given: number[] = [];
  let used = 0;
  const schedule = (_: number, priority: number) => given.push(priority) > 0;
  const host = new GuardedPriority({ ...hostThread(1), used: () => used }, schedule);
  shares.forEach((share, beat) => {
    used += 100 * share;
    host.review(100 * beat);
  });
  return given;
}

const lasting = (seconds: number, share: number) => Array(10 * seconds).fill(share);

describe('a guarded priority', () => {
  it('is real time through the burst of a reload', () => {
    const shares = [...lasting(1, 0.3), ...lasting(0.3, 1), ...lasting(1, 0.3)];
    expect(prioritiesFor(shares)).toEqual([RealTime.host]);
  });

  it('is lost while the thread never rests, and comes back', () => {
    const shares = [...lasting(1, 0.3), ...lasting(5, 1), ...lasting(1, 0.3)];
    expect(prioritiesFor(shares)).toEqual([RealTime.host, RealTime.none, RealTime.host]);
  });

  it('is not given to a thread that cannot be watched', () => {
    expect(hostThread(-1).used()).toBeNaN();
    expect(prioritiesFor(lasting(1, NaN))).toEqual([]);
  });
});
