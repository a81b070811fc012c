// What the audio threads report to the host.

export interface ChainTelemetry {
  readonly positions: Float32Array;
  readonly sourceMeters: Float32Array;
  readonly auxMeters: Float32Array;
  readonly mixMeters: Float32Array;
  readonly patchMeters: Float32Array;
  readonly load: number;
  readonly underruns: number;
}

/** Counts run from the start of the engine. */
export interface Telemetry {
  readonly inputMeters: Float32Array;
  readonly outputMeters: Float32Array;
  readonly limiterGain: number;
  readonly chains: ReadonlyMap<number, ChainTelemetry>;
}
