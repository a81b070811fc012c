import { Worker } from 'node:worker_threads';
import { ProblemsError } from '../sdk/problems.js';
import { builtFile } from '../kernel/host-package.js';
import type { Problem } from '../sdk/index.js';
import type { StreamRequest, Streams } from './streamer.js';

/** Without a `ticket`, the streams are done with. Without `requests`, they are fetched. */
export interface DiskRequest {
  readonly id: number;
  readonly ticket?: number;
  readonly requests?: readonly StreamRequest[];
}

/** With `ticket`, the answer to that request. */
export interface DiskReply {
  readonly ticket?: number;
  readonly problem?: Problem;
}

/** Streams from a thread of its own, which is started for the first file. */
export class DiskThread implements Streams {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, (problem?: Problem) => void>();
  private tickets = 0;

  constructor(private readonly onProblem: (problem: Problem) => void) {}

  add(id: number, requests: readonly StreamRequest[]): Promise<void> {
    return this.ask({ id, requests });
  }

  fetch(id: number): Promise<void> {
    return this.ask({ id });
  }

  remove(id: number): void {
    this.worker?.postMessage({ id } satisfies DiskRequest);
  }

  private ask(request: DiskRequest): Promise<void> {
    const ticket = ++this.tickets;
    this.worker ??= new Worker(builtFile('runtime/disk-worker.js')).on(
      'message',
      (reply: DiskReply) => this.receive(reply),
    );
    this.worker.postMessage({ ...request, ticket } satisfies DiskRequest);
    return new Promise((resolve, reject) =>
      this.waiting.set(ticket, (problem) =>
        problem ? reject(new ProblemsError([problem])) : resolve(),
      ),
    );
  }

  private receive({ ticket, problem }: DiskReply): void {
    if (ticket === undefined) return problem && this.onProblem(problem);
    this.waiting.get(ticket)?.(problem);
    this.waiting.delete(ticket);
  }
}
