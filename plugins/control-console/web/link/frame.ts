import type { Decibels, Vector } from 'periphon/sdk';
import { OUTPUT_FIELDS, SOURCE_FIELDS } from '../protocol.js';

/** Reads a binary frame. Outputs and sources count from 0. */
export class Frame {
  readonly outputs: number;
  readonly sources: number;
  private readonly firstSource: number;

  constructor(
    private readonly data: Float32Array,
    /** The base address of the project that the sources belong to. */
    readonly project: string | undefined,
  ) {
    this.outputs = data[0];
    this.firstSource = 1 + this.outputs * OUTPUT_FIELDS.length;
    this.sources = (data.length - this.firstSource) / SOURCE_FIELDS.length;
  }

  level(output: number): Decibels {
    if (output >= this.outputs) return -Infinity;
    return this.data[1 + output * OUTPUT_FIELDS.length + OUTPUT_FIELDS.level];
  }

  clipped(output: number): boolean {
    return this.data[1 + output * OUTPUT_FIELDS.length + OUTPUT_FIELDS.clip] === 1;
  }

  position(source: number): Vector {
    const at = this.firstSource + source * SOURCE_FIELDS.length;
    const { x, y, z } = SOURCE_FIELDS;
    return { x: this.data[at + x], y: this.data[at + y], z: this.data[at + z] };
  }

  sourceLevel(source: number): Decibels {
    return this.data[this.firstSource + source * SOURCE_FIELDS.length + SOURCE_FIELDS.level];
  }
}
