import { injectable } from '../kernel/container.js';
import { unpack } from '../runtime/parcels.js';
import { inSlices, UserError } from '../sdk/index.js';
import { ProblemsError, type Problems } from '../sdk/problems.js';
import { JobThread } from './job-thread.js';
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
  private readonly thread = new JobThread<{ id: number; name: JobName; given: unknown }, JobReply>(
    'app/document-worker.js',
    (id, cause) => ({
      id,
      failure: [{ message: `the thread that reads files ended${cause}`, fix: 'Try again.' }],
    }),
  );

  /** From now on it works in a thread of its own. */
  moveAside(): void {
    this.isAside = true;
    this.thread.prepare();
  }

  close(): void {
    this.isAside = false;
    this.thread.close();
  }

  async run<Name extends JobName>(
    name: Name,
    ...given: JobArguments<Name>
  ): Promise<JobResult<Name>> {
    if (!this.isAside) return (await doJob({ name, given })) as JobResult<Name>;
    const packed = await this.thread.ask({ name, given });
    const { result, failure, isBug } = (await inSlices(unpack(packed))) as JobReply;
    if (!failure) return result as JobResult<Name>;
    const [{ message, fix, origin }] = failure;
    if (isBug) throw new Error(message);
    throw failure.length > 1 ? new ProblemsError(failure) : new UserError(message, fix, origin);
  }
}
