// The thread that feeds the device: it runs the input and output stages, and paces the chains.
import { once } from 'node:events';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { monotonicMs } from '../control/monotonic.js';
import { blocksOf, bytesOf } from '../engine/arena.js';
import {
  SystemFlag,
  SystemMemory,
  SystemNumber,
  type SharedSystem,
} from '../engine/system-memory.js';
import { wakeups } from '../engine/wakeups.js';
import { openDevice, reopenDevice, type OpenDevice } from '../io/device/open.js';
import { BLOCK_FRAMES, type Logger, type LogLevel } from '../sdk/index.js';
import { problemsOf } from '../sdk/problems.js';
import { useFutex } from './futex.js';
import type { DeviceReply, GoRequest, LiveSetup } from './live-protocol.js';
import type { SharedTaps } from './live-recorders.js';
import { MidiRing, stampOf } from './midi-ring.js';
import { DEVICE_PRIORITY, setThreadPriority } from './priority.js';
import { loadScheduler, RealTime } from './real-time.js';
import { Stopwatch } from './stopwatch.js';
import { buildSystemStages, type SystemParts, type SystemStages } from './system-stages.js';
import { DeviceTap } from './tap.js';

export interface DeviceWorkerData extends Pick<SystemParts, 'kernels' | 'queues'> {
  readonly setup: LiveSetup;
  readonly system: SharedSystem;
  readonly midi: { readonly input: SharedArrayBuffer; readonly output: SharedArrayBuffer };
}

export type DeviceGo = GoRequest & { readonly taps: SharedTaps };

const { setup, kernels, queues, midi, system: shared } = workerData as DeviceWorkerData;
const system = SystemMemory.open(shared);
const post = (reply: DeviceReply): void => parentPort?.postMessage(reply);
const logAt =
  (level: LogLevel): Logger['warn'] =>
  (problem) =>
    post({
      type: 'log',
      level,
      problem: typeof problem === 'string' ? { message: problem } : problem,
    });

async function play(
  device: OpenDevice,
  { input, output }: SystemStages,
  go: DeviceGo,
): Promise<never> {
  const { frames, inputs, outputs, sampleRate, queue } = setup.device;
  const { flags, numbers } = system;
  const blocks = frames / BLOCK_FRAMES;
  const inputTap = go.taps.inputs && new DeviceTap(inputs, go.taps.inputs);
  const outputTap = go.taps.outputs && new DeviceTap(outputs, go.taps.outputs);
  const heard = blocksOf(device.input, inputs * BLOCK_FRAMES, blocks).map(bytesOf);
  const made = blocksOf(device.output, outputs * BLOCK_FRAMES).map(bytesOf);
  const stopwatch = new Stopwatch();
  const advance = (): void => {
    inputTap?.write(input.time.block, heard);
    input.process(device.input, inputs, blocks);
    numbers[SystemNumber.allowedFrame] = input.time.frame;
    numbers[SystemNumber.origin] = input.time.frame - (monotonicMs() * sampleRate) / 1000;
    Atomics.store(flags, SystemFlag.allowed, input.time.block);
    wakeups.notify(flags, SystemFlag.allowed);
  };
  const publish = (): void => {
    const { stream, lacksInput } = device;
    numbers[SystemNumber.deviceUnderruns] = stream.underruns;
    numbers[SystemNumber.deviceLatency] = stream.latency;
    numbers[SystemNumber.inputLatency] = stream.inputLatency ?? frames;
    numbers[SystemNumber.inputLost] = lacksInput || stream.inputLost ? 1 : 0;
  };

  // Only now that it has built its stages, and before the driver starts threads that inherit it.
  if (setup.realTime) (await loadScheduler(true))?.(0, RealTime.device);
  input.time.seek(go.frame);
  output.time.seek(go.frame);
  Atomics.store(flags, SystemFlag.mixed, output.time.block);
  for (let i = 0; i < setup.renderAhead; i++) advance();
  publish();
  post({ type: 'running' });
  for (;;) {
    // The device has `queue` buffers in hand, so all but half of one can be spent on a late chain.
    output.chains.waitFor(
      (output.time.block + blocks) | 0,
      ((queue - 0.5) * frames * 1000) / sampleRate,
    );
    stopwatch.start();
    const first = output.time.block;
    output.process(device.output, blocks);
    outputTap?.write(first, made);
    numbers[SystemNumber.busyMs] += stopwatch.read() / 1e6;
    // A driver that blocks gives no promise, and awaiting it all the same would make garbage.
    const exchanging = device.stream.exchange();
    if (exchanging) await exchanging;
    publish();
    advance();
  }
}

try {
  const going = once(parentPort as MessagePort, 'message');
  useFutex();
  // Before the device opens, so that the threads it starts inherit it.
  setThreadPriority(DEVICE_PRIORITY);
  const [arriving, leaving] = [new MidiRing(midi.input), new MidiRing(midi.output)];
  const open = setup.underWay ? reopenDevice : openDevice;
  const device = await open(setup.address, setup.device, {
    // The input that is being filled is the first to be allowed next.
    receive: (bytes, start, length, offset = 0) =>
      arriving.write(
        bytes,
        start,
        length,
        stampOf(Atomics.load(system.flags, SystemFlag.allowed), offset),
      ),
    next: (into) => leaving.read(into),
  });
  post({ type: 'opened', latency: device.stream.latency });
  const [go] = (await going) as [DeviceGo];
  const log = { info: logAt('info'), warn: logAt('warning'), error: logAt('error') };
  await play(
    device,
    await buildSystemStages({ setup: setup.system, kernels, system, queues }, go.duties, log),
    go,
  );
} catch (error) {
  post({ type: 'failed', problems: problemsOf(error) });
}
