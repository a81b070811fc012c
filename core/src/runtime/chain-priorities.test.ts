import { expect, it } from 'vitest';
import { ChainFlag, ChainMemory, ChainNumber, ChainState } from '../engine/chain-memory.js';
import { ChainPriorities } from './chain-priorities.js';
import { RealTime } from './real-time.js';

function rig() {
  const shape = { slots: 2, outputs: 1, sources: 0, aux: 0, mixes: 0 };
  const memory = ChainMemory.open(ChainMemory.allocate(shape));
  memory.flags[ChainFlag.thread] = 77;
  memory.flags[ChainFlag.state] = ChainState.ready;
  let [priority, beats] = [0, 0];
  const priorities = new ChainPriorities((_, next) => ((priority = next), true));
  /** Gives its priority after some beats of 32 ms. With no load, it never returns. */
  const after = (count: number, load?: number) => {
    for (let i = 0; i < count; i++) {
      const allowed = 24 * ++beats;
      if (load !== undefined) memory.flags[ChainFlag.rendered] = allowed;
      memory.numbers[ChainNumber.busyMs] += 32 * (load ?? 0);
      priorities.review([memory], allowed, 32 * beats);
    }
    return priority;
  };
  return { flags: memory.flags, after, raising: () => priorities.raiseWhenReady(memory) };
}

it('raises a chain only from when it is ready until it is retired', () => {
  const { flags, after } = rig();
  flags[ChainFlag.state] = ChainState.started;
  expect(after(5, 1)).toBe(RealTime.none);
  flags[ChainFlag.state] = ChainState.ready;
  expect(after(1, 0.5)).toBe(RealTime.chain);
  flags[ChainFlag.retired] = 1;
  expect([after(1, 0.5), flags[ChainFlag.realTime]]).toEqual([RealTime.none, 0]);
});

it.each([
  ['is stuck', undefined],
  ['is overloaded', 1],
])('lowers a chain that %s, until it has been calm for a second', (_, load) => {
  const { after } = rig();
  expect(after(3, 0.5)).toBe(RealTime.chain);
  expect(after(3, load)).toBe(RealTime.none);
  expect(after(29, 0.5)).toBe(RealTime.none);
  expect(after(1, 0.5)).toBe(RealTime.chain);
});

it('raises a chain as it becomes ready, between reviews', async () => {
  const { flags, after, raising } = rig();
  flags[ChainFlag.state] = ChainState.started;
  const raised = raising();
  expect(after(0)).toBe(RealTime.none);
  flags[ChainFlag.state] = ChainState.ready;
  Atomics.notify(flags, ChainFlag.state);
  await raised;
  expect(after(0)).toBe(RealTime.chain);
});

it('forgives one pause of the machine', () => {
  const { after } = rig();
  after(3, 0.5);
  expect([after(1, 1), after(1, 0.5)]).toEqual([RealTime.chain, RealTime.chain]);
});
