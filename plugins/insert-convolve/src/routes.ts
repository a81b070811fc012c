import type { ConvolverRoute } from 'periphon/sdk';

/** Channels that are treated alike. `inputs[i]` goes with `outputs[i]`, where there are as many. */
export interface Ports {
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

/** Whether a file holds a response from every input to every output. */
export const isMatrix = (channels: number, { inputs, outputs }: Ports): boolean =>
  channels === inputs.length * outputs.length;

/** Short of a matrix, the outputs take the inputs and the file's channels in turn. */
export function routesFor(channels: number, ports: Ports): ConvolverRoute[] {
  const { inputs, outputs } = ports;
  if (isMatrix(channels, ports)) {
    return inputs.flatMap((input, i) =>
      outputs.map((output, o) => ({ input, output, response: i * outputs.length + o })),
    );
  }
  return outputs.map((output, o) => ({
    input: inputs[o % inputs.length],
    output,
    response: o % channels,
  }));
}
