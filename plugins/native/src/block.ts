import type {
  Atom,
  BlockContext,
  BlockSetup,
  Frames,
  Parameters,
  PatchContext,
  SignalBlock,
} from 'periphon/sdk';
import { CoordinatePort } from './coordinate-port.js';
import { Graph, type GraphControls } from './graph.js';
import type { Library } from './library.js';
import { MidiQueue } from './midi.js';

/** A library built with bbx leaves every later channel untouched. */
const BBX_CHANNELS = 2;

/** A panner's sources share one context, and the library is surveyed once for them all. */
const widths = new WeakMap<PatchContext, number>();

/** A library as a transform, or as the panner of one source. */
export class NativeBlock implements SignalBlock {
  readonly outputs: number | undefined;
  /** The interface has one count for both sides. */
  private readonly channels: number;
  private readonly controls: GraphControls;
  private readonly port: CoordinatePort | undefined;
  private readonly graphs: Graph[] = [];

  constructor(
    private readonly library: Library,
    private readonly declared: Parameters,
    private readonly context: PatchContext,
  ) {
    if (context.role === 'panner') {
      this.port = new CoordinatePort(declared);
      this.outputs = context.hasLayout ? undefined : (context.outputs ?? BBX_CHANNELS);
      this.channels = this.outputs ?? context.layout.speakers.length;
    } else {
      this.outputs = context.outputs ?? context.inputs;
      this.channels = Math.max(context.inputs, this.outputs);
    }
    const count = Object.keys(declared).length;
    // The spare room reads as zeros to a library that expects more parameters than were declared.
    const parameters = new Float32Array(new ArrayBuffer(4 * (count + 256)), 0, count);
    this.controls = { parameters, midi: new MidiQueue() };
  }

  message(atoms: readonly Atom[], offset: Frames): void {
    this.controls.midi.add(atoms, offset);
  }

  prepare(setup: BlockSetup): void {
    this.dispose();
    const { library, channels, context } = this;
    const width = widths.get(context) ?? this.survey(setup);
    widths.set(context, width);
    for (let first = 0; first < channels; first += width) {
      this.graphs.push(new Graph(library, Math.min(width, channels - first), setup, this.controls));
    }
  }

  reset(): void {
    for (let g = 0; g < this.graphs.length; g++) this.graphs[g].reset();
  }

  process(
    inputs: readonly Float32Array[],
    outputs: readonly Float32Array[],
    { frames, modulation, source }: BlockContext,
  ): void {
    if (frames === 0) return;
    const { parameters, midi } = this.controls;
    for (let p = 0; p < parameters.length; p++) parameters[p] = modulation[p];
    this.port?.write(source, parameters);
    midi.confine(frames);
    for (let g = 0, first = 0; g < this.graphs.length; g++) {
      const graph = this.graphs[g];
      const width = graph.inputs.length;
      for (let c = 0; c < width; c++) {
        // A panner's source arrives on every input, which suits mono and stereo libraries alike.
        const from = this.port ? 0 : first + c;
        if (from < inputs.length) copy(inputs[from], graph.inputs[c], frames);
        else graph.inputs[c].fill(0);
      }
      graph.process(frames);
      for (let c = 0; c < width && first + c < outputs.length; c++) {
        copy(graph.outputs[c], outputs[first + c], frames);
      }
      first += width;
    }
    midi.count = 0;
  }

  dispose(): void {
    for (const graph of this.graphs.splice(0)) graph.destroy();
  }

  /** Warns of what will not work, and returns how many channels to give each graph. */
  private survey(setup: BlockSetup): number {
    const { channels, context, port } = this;
    const { label } = this.library;
    if (port?.isConnected === false) {
      context.log.warn({
        message: `the library ${label} has no parameter for a position, so its sources cannot move`,
        fix: 'Give it a float called AZIMUTH, ELEVATION, X, Y, Z or PAN in its parameters.json.',
      });
    }
    const outputs = this.outputs ?? channels;
    if (outputs <= BBX_CHANNELS || !this.stopsAtTwoChannels(setup)) return channels;
    if (!port && context.inputs === outputs) return BBX_CHANNELS;
    context.log.warn({
      message: `the library ${label} wrote to only 2 of its ${outputs} outputs`,
      fix: 'A library built with bbx handles two channels, so the others will be silent.',
    });
    return channels;
  }

  /** Asks a graph of its own, so that the ones that play start with no past. */
  private stopsAtTwoChannels(setup: BlockSetup): boolean {
    const defaults = Object.values(this.declared).map((parameter) =>
      parameter.type === 'choice'
        ? parameter.choices.indexOf(parameter.default)
        : Number(parameter.default),
    );
    this.controls.parameters.set(defaults);
    const controls = { parameters: this.controls.parameters, midi: new MidiQueue() };
    const graph = new Graph(this.library, this.channels, setup, controls);
    try {
      // A downmix also writes two outputs, but it listens to the later inputs.
      for (const input of graph.inputs.slice(BBX_CHANNELS)) input.fill(0.5);
      if (graph.probe(0).includes(true)) return false;
      for (const input of graph.inputs) input.fill(0.5);
      return graph.probe(-0.375).every((changed, c) => changed === c < BBX_CHANNELS);
    } finally {
      graph.destroy();
    }
  }
}

/** `set` would need a `subarray`, which allocates. */
function copy(from: Float32Array, to: Float32Array, frames: Frames): void {
  for (let i = 0; i < frames; i++) to[i] = from[i];
}
