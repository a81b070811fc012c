// The process that `rehearse` starts. It names each step on descriptor 3 before taking it, and
// leaves ordinary failures for the real load to report. Outside the host, it cannot use the SDK.
import { writeSync } from 'node:fs';
import koffi from 'koffi';
import { BBX_CHANNELS, SIGNATURES, SPARE_PARAMETERS } from './signatures.js';

export interface Plan {
  readonly file: string;
  readonly sampleRate: number;
  readonly maxFrames: number;
  readonly channels: number;
  readonly parameters: readonly number[];
  /** Whether to learn, from two test blocks, if it handles only two channels. */
  readonly probe: boolean;
}

const plan = JSON.parse(process.argv[2]) as Plan;
const { channels, maxFrames } = plan;
const library = koffi.load(plan.file, { lazy: false });

function call(name: keyof typeof SIGNATURES, ...args: unknown[]): unknown {
  const [result, ...types] = SIGNATURES[name];
  writeSync(3, `bbx_graph_${name}\n`);
  return library.func(`bbx_graph_${name}`, result, types)(...args);
}

/** Which outputs a block changes from `fill`, when the inputs from `firstLive` on carry sound. */
function changedOutputs(handle: unknown, firstLive: number, fill: number): boolean[] {
  const buffers = (level: (channel: number) => number): Float32Array[] =>
    Array.from({ length: channels }, (_, c) =>
      new Float32Array(new ArrayBuffer(4 * maxFrames)).fill(level(c)),
    );
  const sides = [buffers((c) => (c < firstLive ? 0 : 0.5)), buffers(() => fill)];
  const tables = sides.map((side) => koffi.as(side.map(koffi.address), 'void **'));
  const parameters = new Float32Array(plan.parameters.length + SPARE_PARAMETERS);
  parameters.set(plan.parameters);
  call(
    'process',
    handle,
    ...tables,
    channels,
    maxFrames,
    parameters,
    plan.parameters.length,
    null,
    0,
  );
  return sides[1].map((output) => output.some((sample) => sample !== fill));
}

const handle = call('create');
if (handle !== null) {
  const ready =
    call('prepare', handle, plan.sampleRate, maxFrames, channels) === 0 &&
    call('reset', handle) === 0;
  // A downmix also writes two outputs, but it listens to the later inputs.
  if (ready && plan.probe && !changedOutputs(handle, BBX_CHANNELS, 0).includes(true)) {
    const changed = changedOutputs(handle, 0, -0.375);
    if (changed.every((one, c) => one === c < BBX_CHANNELS)) writeSync(3, 'two channels\n');
  }
  call('destroy', handle);
}
// A library may have started threads of its own.
process.exit();
