// The thread that reads, decodes and resamples sound files during a show.
import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';
import { toProblem } from '../sdk/index.js';
import type { DiskReply, DiskRequest } from './disk-thread.js';
import { Streamer } from './streamer.js';

const POLL_MS = 10;

const post = (reply: DiskReply): void => parentPort?.postMessage(reply);
const streamer = new Streamer(workerData as number, (problem) => post({ problem }));

parentPort?.on('message', ({ chain, requests }: DiskRequest) => {
  if (!requests) return streamer.remove(chain);
  streamer.add(chain, requests).then(
    () => post({ chain }),
    (error: unknown) => post({ chain, problem: toProblem(error) }),
  );
});

for (;;) await Promise.all([streamer.fill(), sleep(POLL_MS)]);
