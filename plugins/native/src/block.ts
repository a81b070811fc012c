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
import { loadLibrary } from './library.js';
import { MidiQueue } from './midi.js';
import { rehearse } from './rehearse.js';
import { BBX_CHANNELS, SPARE_PARAMETERS } from './signatures.js';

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
    private readonly file: string,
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
    const parameters = new Float32Array(new ArrayBuffer(4 * (count + SPARE_PARAMETERS)), 0, count);
    this.controls = { parameters, midi: new MidiQueue() };
  }

  message(atoms: readonly Atom[], offset: Frames): void {
    this.controls.midi.add(atoms, offset);
  }

  async prepare(setup: BlockSetup): Promise<void> {
    this.dispose();
    const { file, channels, context } = this;
    const width = widths.get(context) ?? (await this.survey(setup));
    widths.set(context, width);
    const library = await loadLibrary(file, context.files.label(file));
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
  private async survey(setup: BlockSetup): Promise<number> {
    const { channels, context, port } = this;
    const label = context.files.label(this.file);
    if (port?.isConnected === false) {
      context.log.warn({
        message: `the library ${label} has no parameter for a position, so its sources cannot move`,
        fix: 'Give it a float called AZIMUTH, ELEVATION, X, Y, Z or PAN in its parameters.json.',
      });
    }
    const outputs = this.outputs ?? channels;
    const parameters = Object.values(this.declared).map((parameter) =>
      parameter.type === 'choice'
        ? parameter.choices.indexOf(parameter.default)
        : Number(parameter.default),
    );
    const plan = { ...setup, file: this.file, channels, parameters, probe: outputs > BBX_CHANNELS };
    if (!(await rehearse(plan, label, context.log))) return channels;
    if (!port && context.inputs === outputs) return BBX_CHANNELS;
    context.log.warn({
      message: `the library ${label} wrote to only 2 of its ${outputs} outputs`,
      fix: 'A library built with bbx handles two channels, so the others will be silent.',
    });
    return channels;
  }
}

/** `set` would need a `subarray`, which allocates. */
function copy(from: Float32Array, to: Float32Array, frames: Frames): void {
  for (let i = 0; i < frames; i++) to[i] = from[i];
}
