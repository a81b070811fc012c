import { UserError, type BlockSetup, type Frames } from 'periphon/sdk';
import type { Library, Pointer } from './library.js';
import type { MidiQueue } from './midi.js';

/** By BbxError, from 1: its name, what it means, and what to do. */
const ERRORS = [
  ['NULL_POINTER', 'it was given a null pointer', 'Check what bbx_graph_create returns.'],
  [
    'INVALID_PARAMETER',
    'it does not accept a value that it was given',
    'Use a channel count and a sample rate that the library supports.',
  ],
  [
    'INVALID_BUFFER_SIZE',
    'it does not accept the buffer size',
    'A library must accept blocks of 64 frames.',
  ],
  [
    'GRAPH_NOT_PREPARED',
    'it says that it has not been prepared',
    'Check that bbx_graph_prepare leaves the graph ready when it returns BBX_ERROR_OK.',
  ],
  ['ALLOCATION_FAILED', 'it ran out of memory', 'Free some memory, or use fewer instances.'],
];

/** The longest block of a bbx library. One that overruns by this much stays in our own memory. */
const SPARE_FRAMES = 4096;
/** A sample that no library would write: -1.17e38. */
const GUARD = Math.fround(-(2 ** 126.46));

/** What all the graphs of one patch read. */
export interface GraphControls {
  readonly parameters: Float32Array;
  readonly midi: MidiQueue;
}

/**
 * One handle, with the buffers that its library sees. The library gets copies of the audio, never
 * the host's memory. A graph exists only once it is prepared, and makes no call once destroyed.
 */
export class Graph {
  readonly inputs: Float32Array[];
  /** Each is one longer than a block, for the guard. */
  readonly outputs: Float32Array[];
  private handle: Pointer | null;
  private readonly maxFrames: Frames;
  /** Held so that the pointers below stay valid. */
  private readonly tables: ArrayBufferView[];
  private readonly inputTable: Pointer;
  private readonly outputTable: Pointer;
  private readonly parameters: Pointer;
  private readonly events: Pointer;

  constructor(
    private readonly library: Library,
    private readonly channels: number,
    { sampleRate, maxFrames }: BlockSetup,
    private readonly controls: GraphControls,
  ) {
    // A multiple of 16 frames keeps every channel as well aligned for SIMD as the first.
    const stride = 16 * Math.ceil((maxFrames + 1) / 16);
    const memory = new ArrayBuffer(4 * (2 * channels * stride + SPARE_FRAMES));
    const views = (first: number, length: number): Float32Array[] =>
      Array.from({ length: channels }, (_, c) => {
        return new Float32Array(memory, 4 * (first + c) * stride, length);
      });
    this.maxFrames = maxFrames;
    this.inputs = views(0, maxFrames);
    this.outputs = views(channels, maxFrames + 1);
    this.tables = [this.inputs, this.outputs].map((side) => {
      return library.table(side.map(library.addressOf));
    });
    [this.inputTable, this.outputTable] = this.tables.map(library.addressOf);
    this.parameters = library.addressOf(controls.parameters);
    this.events = library.addressOf(controls.midi.bytes);

    this.handle = library.create();
    if (this.handle === null) {
      throw new UserError(
        `the library ${library.label} could not start: bbx_graph_create returned NULL`,
        'It may have run out of memory.',
      );
    }
    const call = `bbx_graph_prepare (${channels} channels, ${maxFrames} frames, ${sampleRate} Hz)`;
    this.expectOk(library.prepare(this.handle, sampleRate, maxFrames, channels), call);
  }

  reset(): void {
    if (this.handle !== null) this.expectOk(this.library.reset(this.handle), 'bbx_graph_reset');
  }

  /** Renders `inputs` into `outputs`, which start at zero. */
  process(frames: Frames): void {
    const { library, handle, channels, outputs } = this;
    const { parameters, midi } = this.controls;
    if (handle === null) throw new Error(`the library ${library.label} has been shut down`);
    if (frames > this.maxFrames) {
      throw new Error(`a block of ${frames} frames is longer than the ${this.maxFrames} prepared`);
    }
    for (let c = 0; c < channels; c++) {
      outputs[c].fill(0);
      outputs[c][frames] = GUARD;
    }
    library.process(
      handle,
      this.inputTable,
      this.outputTable,
      channels,
      frames,
      this.parameters,
      parameters.length,
      midi.count > 0 ? this.events : null,
      midi.count,
    );
    for (let c = 0; c < channels; c++) {
      if (outputs[c][frames] === GUARD) continue;
      throw new UserError(
        `the library ${library.label} wrote past the end of output ${c + 1}`,
        'bbx_graph_process must write no more than num_samples to each output.',
      );
    }
  }

  destroy(): void {
    const { handle } = this;
    this.handle = null;
    if (handle !== null) this.library.destroy(handle);
  }

  private expectOk(code: number, call: string): void {
    if (code === 0) return;
    this.destroy();
    const [name, meaning, fix] = ERRORS[code - 1] ?? [];
    throw new UserError(
      `the library ${this.library.label} failed in ${call}: ` +
        (name ? `${meaning} (BBX_ERROR_${name}, ${code})` : `it returned the unknown code ${code}`),
      fix ?? 'Return one of the BbxError values of bbx_ffi.h.',
    );
  }
}
