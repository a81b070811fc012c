import type {
  Atom,
  BlockContext,
  Frames,
  Hertz,
  Milliseconds,
  PatchContext,
  SignalBlock,
} from 'periphon/sdk';
import { expectAtMost, expectNumber, LIMITS, signalBlock, UserError } from 'periphon/sdk';
import { Cells } from './cells.js';

const MESSAGES = {
  list: { usage: '<in> <out> <gain> [ms]', description: 'Sets one cell', key: 2 },
  connect: { usage: '<in> <out>...', description: 'Connects an input to outputs' },
  disconnect: { usage: '<in> <out>...', description: 'Disconnects an input from outputs' },
  clear: { description: 'Disconnects everything' },
  ramp: { usage: '<ms>', description: 'How long later changes take', key: 1 },
};

const COUNT = { min: 1, max: LIMITS.channels, integer: true };
/** 80 dB. */
const GAIN = { min: -10_000, max: 10_000 };
/** An hour. */
const RAMP = { min: 0, max: 3_600_000 };
const DEFAULT_RAMP: Milliseconds = 10;

function expectIndex(atom: Atom | undefined, what: 'input' | 'output', count: number): number {
  const index = expectNumber(atom, `the ${what}`, { integer: true });
  if (index >= 0 && index < count) return index;
  throw new UserError(
    `matrix~ has no ${what} ${index}`,
    `Its ${what}s count from 0 up to ${count - 1}.`,
  );
}

class Matrix implements SignalBlock {
  readonly inputs: number;
  readonly outputs: number;
  readonly tail = 0;
  /** What `connect` sets. Without it, a cell is only on or off. */
  private readonly connectGain: number | undefined;
  private readonly sampleRate: Hertz;
  private readonly cells: Cells;
  private ramp = DEFAULT_RAMP;

  constructor({ args, sampleRate }: PatchContext) {
    expectAtMost(args, 3, 'matrix~ <ins> <outs> [gain]');
    this.inputs = expectNumber(args.at(0), 'the number of inputs', COUNT);
    this.outputs = expectNumber(args.at(1), 'the number of outputs', COUNT);
    this.connectGain = args.length > 2 ? expectNumber(args[2], 'the gain', GAIN) : undefined;
    this.sampleRate = sampleRate;
    this.cells = new Cells(this.inputs, this.outputs);
  }

  message(atoms: readonly Atom[]): void {
    switch (atoms[0]) {
      case 'connect':
        return this.connect(atoms, this.connectGain ?? 1);
      case 'disconnect':
        return this.connect(atoms, 0);
      case 'clear':
        expectAtMost(atoms, 1, 'clear');
        return this.cells.clear(this.frames(this.ramp));
      case 'ramp':
        expectAtMost(atoms, 2, `ramp ${MESSAGES.ramp.usage}`);
        this.ramp = expectNumber(atoms.at(1), 'the ramp time in ms', RAMP);
        return;
      default:
        return this.setCell(atoms);
    }
  }

  reset(): void {
    this.cells.finishRamps();
  }

  process(
    inputs: readonly Float32Array[],
    outputs: readonly Float32Array[],
    context: BlockContext,
  ): void {
    this.cells.mix(inputs, outputs, context.frames);
  }

  private frames(time: Milliseconds): Frames {
    return Math.round((time * this.sampleRate) / 1000);
  }

  private setCell(atoms: readonly Atom[]): void {
    expectAtMost(atoms, 4, MESSAGES.list.usage);
    const input = expectIndex(atoms.at(0), 'input', this.inputs);
    const output = expectIndex(atoms.at(1), 'output', this.outputs);
    const gain = expectNumber(atoms.at(2), 'the gain', GAIN);
    const ramp = expectNumber(atoms.at(3) ?? this.ramp, 'the ramp time in ms', RAMP);
    const level = this.connectGain === undefined ? Number(gain !== 0) : gain;
    this.cells.set(input, output, level, this.frames(ramp));
  }

  /** Every index is checked first, so that a refused message changes nothing. */
  private connect([, from, first, ...more]: readonly Atom[], gain: number): void {
    const input = expectIndex(from, 'input', this.inputs);
    const outputs = [first, ...more].map((atom) => expectIndex(atom, 'output', this.outputs));
    for (const output of outputs) this.cells.set(input, output, gain, this.frames(this.ramp));
  }
}

export const matrix = signalBlock({
  description: "A ramped gain matrix, with the messages of Max's matrix~",
  usage: '<ins> <outs> [gain]',
  messages: MESSAGES,
  conformance: {
    args: [
      [2, 2],
      [8, 4, 0.5],
    ],
    messages: [['connect', 0, 0, 1]],
  },
  create: (context) => new Matrix(context),
});
