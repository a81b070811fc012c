import { expect, it } from 'vitest';
import { Reblocker } from './reblocker.js';

/** Counts frames into two inputs, loops the buffers back, and gives how late each frame left. */
function delays(frames: number, periodOf: (cycle: number) => number): number[] {
  const late: number[] = [];
  let [cycle, start] = [0, 1];
  const cycles = {
    inputs: [new Float32Array(0), new Float32Array(0)],
    outputs: [new Float32Array(0), new Float32Array(0)],
    next() {
      const [left, right] = cycles.outputs;
      left.forEach(
        (sample, i) => sample > 0 && late.push(right[i] === -sample ? start + i - sample : NaN),
      );
      start += left.length;
      const length = periodOf(cycle++);
      cycles.inputs = [1, -1].map((sign) =>
        Float32Array.from({ length }, (_, i) => sign * (start + i)),
      );
      cycles.outputs = cycles.inputs.map(() => new Float32Array(length));
      return length;
    },
  };
  const buffers = { input: new Float32Array(2 * frames), output: new Float32Array(2 * frames) };
  const reblocker = new Reblocker(cycles, buffers, frames);
  while (start < 40_000) {
    reblocker.exchange();
    buffers.output.set(buffers.input);
  }
  expect(late.length).toBeGreaterThan(39_000);
  return late.filter((delay, i) => delay !== late[i - 1]);
}

it.each([
  [128, 128, 0],
  [128, 512, 0],
  [64, 32, 64],
  [128, 96, 128],
  [448, 441, 448],
  [128, 200, 128],
])('passes buffers of %i through a period of %i, every frame %i late', (frames, period, delay) => {
  expect(delays(frames, () => period)).toEqual([delay]);
});

it('follows a period that changes', () => {
  expect(delays(128, (cycle) => (cycle < 10 ? 128 : cycle < 20 ? 256 : 48))).toEqual([0, 128]);
});
