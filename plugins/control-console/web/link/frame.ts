import type { Decibels, Vector } from 'periphon/sdk';
import { HEADER_FIELDS, METER_FIELDS, SOURCE_FIELDS } from '../protocol.js';

export type Side = 'output' | 'input';

/** Reads a binary frame. Channels and sources count from 0. */
export class Frame {
  readonly channels: Readonly<Record<Side, number>>;
  readonly sources: number;
  private readonly firstSource: number;

  constructor(
    private readonly data: Float32Array,
    /** The base address of the project that the sources belong to. */
    readonly project: string | undefined,
  ) {
    this.channels = { output: data[HEADER_FIELDS.outputs], input: data[HEADER_FIELDS.inputs] };
    const meters = this.channels.output + this.channels.input;
    this.firstSource = HEADER_FIELDS.length + meters * METER_FIELDS.length;
    this.sources = (data.length - this.firstSource) / SOURCE_FIELDS.length;
  }

  level(channel: number, side: Side = 'output'): Decibels {
    return this.meter(channel, side, METER_FIELDS.level) ?? -Infinity;
  }

  clipped(channel: number, side: Side): boolean {
    return this.meter(channel, side, METER_FIELDS.clip) === 1;
  }

  position(source: number): Vector {
    const at = this.firstSource + source * SOURCE_FIELDS.length;
    const { x, y, z } = SOURCE_FIELDS;
    return { x: this.data[at + x], y: this.data[at + y], z: this.data[at + z] };
  }

  sourceLevel(source: number): Decibels {
    return this.data[this.firstSource + source * SOURCE_FIELDS.length + SOURCE_FIELDS.level];
  }

  private meter(channel: number, side: Side, field: number): number | undefined {
    if (channel >= this.channels[side]) return undefined;
    const index = side === 'output' ? channel : this.channels.output + channel;
    return this.data[HEADER_FIELDS.length + index * METER_FIELDS.length + field];
  }
}
