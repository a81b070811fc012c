import { expect, it } from 'vitest';
import { PeakHold } from './peak-hold.js';

it('rises at once, falls slowly, and holds its peak for two seconds', () => {
  const meter = new PeakHold();
  meter.feed(-6, 10_000);
  expect(meter).toMatchObject({ level: -6, peak: -6 });
  meter.feed(-Infinity, 10_800);
  expect(meter).toMatchObject({ level: -26, peak: -6 });
  meter.feed(-30, 12_100);
  expect(meter).toMatchObject({ level: -30, peak: -30 });
});
