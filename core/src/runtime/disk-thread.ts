import { Worker } from 'node:worker_threads';
import { ProblemsError } from '../sdk/problems.js';
import { builtFile } from '../kernel/host-package.js';
import type { Hertz, Problem } from '../sdk/index.js';
import type { StreamRequest, Streams } from './streamer.js';

/** Without `requests`, the chain is done with its files. */
export interface DiskRequest {
  readonly chain: number;
  readonly requests?: readonly StreamRequest[];
}

/** With `chain`, the answer to its request. */
export interface DiskReply {
  readonly chain?: number;
  readonly problem?: Problem;
}

/** Streams from a thread of its own, which is started for the first file. */
export class DiskThread implements Streams {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, (problem?: Problem) => void>();

  constructor(
    private readonly sampleRate: Hertz,
    private readonly onProblem: (problem: Problem) => void,
  ) {}

  add(chain: number, requests: readonly StreamRequest[]): Promise<void> {
    this.worker ??= new Worker(builtFile('runtime/disk-worker.js'), {
      workerData: this.sampleRate,
    }).on('message', (reply: DiskReply) => this.receive(reply));
    this.worker.postMessage({ chain, requests } satisfies DiskRequest);
    return new Promise((resolve, reject) =>
      this.waiting.set(chain, (problem) =>
        problem ? reject(new ProblemsError([problem])) : resolve(),
      ),
    );
  }

  remove(chain: number): void {
    this.worker?.postMessage({ chain } satisfies DiskRequest);
  }

  private receive({ chain, problem }: DiskReply): void {
    if (chain === undefined) return problem && this.onProblem(problem);
    this.waiting.get(chain)?.(problem);
    this.waiting.delete(chain);
  }
}
