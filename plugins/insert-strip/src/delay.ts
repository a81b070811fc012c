import type {
  Atom,
  BlockContext,
  BlockSetup,
  Frames,
  Milliseconds,
  SignalBlock,
} from 'periphon/sdk';
import { expectAtMost, expectNumber, signalBlock } from 'periphon/sdk';
import { TimedDelay, timeParameter } from './timed-delay.js';

/** Each channel holds its longest time in memory, so it gets more only if its line asks for more. */
const USUAL_LONGEST: Milliseconds = 2000;
const LONGEST: Milliseconds = 60_000;

function timeOf(args: readonly Atom[]): Milliseconds {
  expectAtMost(args, 1, 'delay <ms>');
  return expectNumber(args.at(0) ?? 0, 'the delay in ms', { min: 0, max: LONGEST });
}

const longestFor = (args: readonly Atom[]): Milliseconds => Math.max(USUAL_LONGEST, timeOf(args));

class DelayBlock implements SignalBlock {
  private delay!: TimedDelay;

  constructor(private readonly longest: Milliseconds) {}

  /** Never 0, since a time of 0 may be turned up later. */
  get tail(): Frames {
    return this.delay.line.tail + 1;
  }

  prepare(setup: BlockSetup): void {
    this.delay = new TimedDelay(this.longest, setup);
  }

  reset(): void {
    this.delay.reset();
  }

  process(
    inputs: readonly Float32Array[],
    outputs: readonly Float32Array[],
    context: BlockContext,
  ): void {
    this.delay.follow(context.modulation, 0, true);
    this.delay.process(inputs[0], outputs[0], context.frames);
  }
}

export const delay = signalBlock({
  description: 'Delays every channel. A change of time crossfades',
  usage: '[ms]',
  channels: 'parallel',
  parameters: { time: timeParameter(USUAL_LONGEST, 0) },
  parametersFor: (args) => ({ time: timeParameter(longestFor(args), timeOf(args)) }),
  messages: {},
  conformance: { args: [[10]] },
  create: ({ args }) => new DelayBlock(longestFor(args)),
});
