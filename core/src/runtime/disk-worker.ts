// The thread that reads, decodes and resamples sound files during a show.
import { parentPort } from 'node:worker_threads';
import { toProblem } from '../sdk/index.js';
import type { DiskReply, DiskRequest } from './disk-thread.js';
import { Streamer } from './streamer.js';

const POLL_MS = 10;

const post = (reply: DiskReply): void => parentPort?.postMessage(reply);
const streamer = new Streamer((problem) => post({ problem }));

parentPort?.on('message', ({ id, ticket, requests }: DiskRequest) => {
  if (ticket === undefined) return streamer.remove(id);
  (requests ? streamer.add(id, requests) : streamer.fetch(id)).then(
    () => post({ ticket }),
    (error: unknown) => post({ ticket, problem: toProblem(error) }),
  );
});

// It does not wait for a round to end, so a file that is slow to decode holds up no other.
setInterval(() => void streamer.fill(), POLL_MS);
