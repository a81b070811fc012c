import { Worker } from 'node:worker_threads';
import { builtFile } from '../kernel/host-package.js';

/** A thread that answers numbered jobs. It starts when it is needed, and again if it has ended. */
export class JobThread<Job extends { id: number }, Reply extends { id: number }> {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private asked = 0;

  /** `lost` makes the reply to a job that the thread took with it. `cause` is empty, or `: why`. */
  constructor(
    private readonly file: string,
    private readonly lost: (id: number, cause: string) => Reply,
  ) {}

  get unanswered(): number {
    return this.waiting.size;
  }

  /** Starts it ahead of its first job. */
  prepare(): void {
    this.started().unref();
  }

  close(): void {
    void this.worker?.terminate();
  }

  /** It keeps the process alive only while a job is unanswered. */
  async ask(job: Omit<Job, 'id'>): Promise<Reply> {
    const [worker, id] = [this.started(), ++this.asked];
    worker.postMessage({ id, ...job });
    worker.ref();
    const reply = await new Promise<Reply>((resolve) => this.waiting.set(id, resolve));
    this.waiting.delete(id);
    if (this.waiting.size === 0) worker.unref();
    return reply;
  }

  private started(): Worker {
    if (this.worker) return this.worker;
    const worker = new Worker(builtFile(this.file));
    let cause = '';
    worker.on('message', (reply: Reply) => this.waiting.get(reply.id)?.(reply));
    worker.on('error', (error) => (cause = `: ${error.message}`));
    worker.on('exit', () => {
      this.worker = undefined;
      for (const [id, answer] of this.waiting) answer(this.lost(id, cause));
    });
    return (this.worker = worker);
  }
}
