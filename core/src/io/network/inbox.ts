import { NETWORK_LIMITS } from './limits.js';

const { turnMs, bundleMs, burstMessages, burstMs } = NETWORK_LIMITS;

/** Handles one message a step. It yields true where the rest of a bundle is still to come. */
export type Job = Iterator<boolean, void>;

/** One client's jobs, oldest first. */
export type Lane = Job[];

/**
 * The one line in which input from every port waits, so messages keep their order across
 * connections. Work is done in short turns, and a long burst goes to the back of the line.
 */
export class Inbox {
  /** A place for each job. A place serves its lane's oldest job, so a client's order always holds. */
  private readonly line: Lane[] = [];
  private turn: NodeJS.Immediate | undefined;
  /** What the job at the head of the line has had. */
  private served = 0;
  private spent = 0;
  /** How many places at the back were taken since the last turn. */
  private arrivals = 0;

  /** `early` goes ahead of this turn's other arrivals: its bytes came in a turn before. */
  add(lane: Lane, job: Job, early = false): void {
    lane.push(job);
    if (early) {
      this.line.splice(this.line.length - this.arrivals, 0, lane);
    } else {
      this.line.push(lane);
      this.arrivals++;
    }
    this.turn ??= setImmediate(() => this.work());
  }

  close(): void {
    clearImmediate(this.turn);
    this.line.length = 0;
  }

  private work(): void {
    const { line } = this;
    const start = performance.now();
    this.arrivals = 0;
    for (let last = start; line.length > 0;) {
      const lane = line[0];
      const { done, value: inBundle } = lane[0].next();
      const now = performance.now();
      const overdue = now - start > (inBundle ? bundleMs : turnMs);
      this.spent += now - last;
      last = now;
      const tooLong = ++this.served > burstMessages && this.spent > burstMs;
      if (done || (tooLong && (overdue || !inBundle))) {
        line.shift();
        if (done) lane.shift();
        else line.push(lane);
        this.served = this.spent = 0;
      }
      if (overdue) break;
    }
    this.turn = line.length > 0 ? setImmediate(() => this.work()) : undefined;
  }
}
