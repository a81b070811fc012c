import type { Clock } from 'periphon/sdk';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Outbox } from './outbox.js';

it('lets each message go when its frame is heard, in the order of their frames', () => {
  vi.useFakeTimers({ now: 0 });
  onTestFinished(() => void vi.useRealTimers());
  const clock = { now: 0, sampleRate: 48000, frameAt: (time: number) => time * 48 };
  const sent: string[] = [];
  const outbox = new Outbox({ mode: 'run', clock: clock as Clock }, ([byte]) => {
    sent.push(`${byte} at ${Date.now()}`);
  });
  for (const [byte, ms] of [50, 20, 50, 0, 900].entries()) {
    clock.now = ms * 48;
    outbox.add(Uint8Array.of(byte));
  }
  vi.advanceTimersByTime(100);
  outbox.flush();
  expect(sent).toEqual(['3 at 0', '1 at 20', '0 at 50', '2 at 50', '4 at 100']);
});
