// Plays through the built naudiodon driver from a worker thread, as the engine does. Output 1 counts
// frames, so that wired back to input 1 it shows the round trip. Output n holds n / 16.
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';

const COUNT = 2 ** 20;

if (isMainThread) {
  const worker = new Worker(new URL(import.meta.url), { workerData: JSON.parse(process.argv[2]) });
  worker.on('message', (report) => process.send(report));
  process.on('message', (stall) => worker.postMessage(stall));
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
} else {
  const { drivers } = (await import('periphon-device-naudiodon')).default;
  const { inputs, outputs, frames } = workerData;
  const [input, output] = [inputs, outputs].map((channels) => new Float32Array(channels * frames));
  const device = await drivers.naudiodon.open(workerData, { input, output });
  parentPort.on('message', (ms) =>
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms),
  );
  output.set(output.map((_, i) => ((i % outputs) + 1) / 16));
  for (let frame = 0; ; frame += frames) {
    const roundTrip = input[0] > 0 ? (frame - input[0] * COUNT + COUNT) % COUNT : undefined;
    for (let i = 0; i < frames; i++) output[i * outputs] = ((frame + i) % COUNT) / COUNT;
    await device.exchange();
    parentPort.postMessage({ frame, roundTrip, underruns: device.underruns });
  }
}
