import { parentPort } from 'node:worker_threads';
import { pack } from '../runtime/parcels.js';
import { setThreadPriority } from '../runtime/priority.js';
import { isUserError } from '../sdk/index.js';
import { problemsOf } from '../sdk/problems.js';
import { doJob, type JobReply, type JobRequest } from './document-jobs.js';

// It would otherwise share the favour of the thread that started it.
setThreadPriority(0);

async function answer(request: JobRequest): Promise<void> {
  const { id } = request;
  const buffers = new Set<ArrayBuffer>();
  let reply: JobReply;
  try {
    reply = { id, result: await doJob(request) };
  } catch (error) {
    if (process.env.PERIPHON_DEBUG) console.error(error);
    reply = { id, failure: problemsOf(error), isBug: !isUserError(error) };
  }
  parentPort?.postMessage(pack(reply, buffers), [...buffers]);
}

parentPort?.on('message', (request: JobRequest) => void answer(request));
