import { Worker } from 'node:worker_threads';
import { injectable } from '../kernel/container.js';
import { builtFile } from '../kernel/host-package.js';
import { unpack } from '../runtime/parcels.js';
import { inSlices, UserError } from '../sdk/index.js';
import { ProblemsError, type Problems } from '../sdk/problems.js';
import { doJob } from './document-jobs.js';
import type { JobArguments, JobName, JobReply, JobResult, Outcome } from './document-jobs.js';

/** Gives an outcome's value, and adds what was wrong to `problems`. */
export function noting<T>(problems: Problems, { value, errors, warnings }: Outcome<T>): T {
  for (const error of errors) problems.errors.push(error);
  problems.addWarnings(warnings);
  return value;
}

/**
 * Reads and writes the show's text files. Until a show plays there is nothing to hold up, so it
 * does that in the caller's thread, and `check` and `render` never wait for another to start.
 */
@injectable()
export class DocumentThread {
  private isAside = false;
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, (reply: JobReply) => void>();
  private asked = 0;

  /** From now on it works in a thread of its own. */
  moveAside(): void {
    this.isAside = true;
    this.started().unref();
  }

  close(): void {
    this.isAside = false;
    void this.worker?.terminate();
  }

  async run<Name extends JobName>(
    name: Name,
    ...given: JobArguments<Name>
  ): Promise<JobResult<Name>> {
    if (!this.isAside) return (await doJob({ name, given })) as JobResult<Name>;
    const [worker, id] = [this.started(), ++this.asked];
    worker.postMessage({ id, name, given });
    worker.ref();
    const packed = await new Promise<JobReply>((resolve) => this.waiting.set(id, resolve));
    this.waiting.delete(id);
    if (this.waiting.size === 0) worker.unref();
    const { result, failure, isBug } = (await inSlices(unpack(packed))) as JobReply;
    if (!failure) return result as JobResult<Name>;
    const [{ message, fix, origin }] = failure;
    if (isBug) throw new Error(message);
    throw failure.length > 1 ? new ProblemsError(failure) : new UserError(message, fix, origin);
  }

  private started(): Worker {
    if (this.worker) return this.worker;
    const worker = new Worker(builtFile('app/document-worker.js'));
    let cause = '';
    worker.on('message', (reply: JobReply) => this.waiting.get(reply.id)?.(reply));
    worker.on('error', (error) => (cause = `: ${error.message}`));
    worker.on('exit', () => {
      this.worker = undefined;
      const failure = [{ message: `the thread that reads files ended${cause}`, fix: 'Try again.' }];
      for (const [id, answer] of this.waiting) answer({ id, failure });
    });
    return (this.worker = worker);
  }
}
