import fs from 'node:fs/promises';

type Multiply = (
  rows: number,
  count: number,
  cells: number,
  outputs: number,
  stride: number,
) => void;

const TILE_FRAMES = 32;
const PAGE_BYTES = 65536;

/** A fixed matrix applied in SIMD. Zero cells, and inputs that feed nothing, cost nothing. */
export class MatrixKernel {
  private readonly usedInputs: Int32Array;
  private readonly inputs: readonly Float32Array[];
  private readonly outputs: readonly Float32Array[];
  private readonly run: () => void;

  static async load(
    rows: readonly (readonly number[])[],
    maxFrames: number,
  ): Promise<MatrixKernel> {
    const bytes = await fs.readFile(new URL('../dist/kernels.wasm', import.meta.url));
    return new MatrixKernel(await WebAssembly.compile(bytes), rows, maxFrames);
  }

  private constructor(
    module: WebAssembly.Module,
    rows: readonly (readonly number[])[],
    maxFrames: number,
  ) {
    const used = [...rows[0].keys()].filter((input) => rows.some((row) => row[input] !== 0));
    const stride = 4 * TILE_FRAMES * Math.ceil(maxFrames / TILE_FRAMES);
    const outputsAt = stride * used.length;
    const rowsAt = outputsAt + stride * rows.length;
    const cellsAt = rowsAt + 4 * rows.length;
    const size = cellsAt + 8 * rows.length * used.length;
    const memory = new WebAssembly.Memory({ initial: Math.ceil(size / PAGE_BYTES) });
    const view = new DataView(memory.buffer);
    let cell = cellsAt;
    rows.forEach((row, output) => {
      used.forEach((input, slot) => {
        if (row[input] === 0) return;
        view.setUint32(cell, stride * slot, true);
        view.setFloat32(cell + 4, row[input], true);
        cell += 8;
      });
      view.setUint32(rowsAt + 4 * output, cell, true);
    });
    const channel = (at: number): Float32Array => new Float32Array(memory.buffer, at, maxFrames);
    this.usedInputs = Int32Array.from(used);
    this.inputs = used.map((_, slot) => channel(stride * slot));
    this.outputs = rows.map((_, output) => channel(outputsAt + stride * output));
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    const multiply = exports.multiply as Multiply;
    this.run = () => multiply(rowsAt, rows.length, cellsAt, outputsAt, stride);
  }

  /** Does not allocate. */
  apply(inputs: readonly Float32Array[], outputs: readonly Float32Array[], frames: number): void {
    const { usedInputs } = this;
    for (let i = 0; i < usedInputs.length; i++) copy(inputs[usedInputs[i]], this.inputs[i], frames);
    this.run();
    for (let i = 0; i < outputs.length; i++) copy(this.outputs[i], outputs[i], frames);
  }
}

/** `subarray` would allocate, so only whole buffers take the quick way. */
function copy(from: Float32Array, to: Float32Array, frames: number): void {
  if (from.length === frames) to.set(from);
  else for (let i = 0; i < frames; i++) to[i] = from[i];
}
