import { NETWORK_LIMITS } from './limits.js';

const { turnMs, bundleMs, burstMessages, burstMs } = NETWORK_LIMITS;

/** Handles one message a step. It yields true where the rest of a bundle is still to come. */
export type Job = Iterator<boolean, void>;

/** One client's share of the inbox. */
export class Lane {
  /** Oldest first. */
  readonly jobs: Job[] = [];
  /** How many places it holds in the line. */
  places = 0;
  /** Its oldest job has had its burst, and now gets a turn at a time. */
  overran = false;
}

/**
 * The one line in which input from every port waits, so messages keep their order across
 * connections. Work is done in short turns, and what goes beyond a burst waits behind other clients.
 */
export class Inbox {
  /** A place serves its lane's oldest job, so a client's own order always holds. */
  private readonly line: Lane[] = [];
  private turn: NodeJS.Immediate | undefined;
  /** What the job at the head of the line has had. */
  private served = 0;
  private spent = 0;
  /** How many places at the back were taken since the last turn. */
  private arrivals = 0;

  /** `early` goes ahead of this turn's other arrivals: its bytes came in a turn before. */
  add(lane: Lane, job: Job, early = false): void {
    lane.jobs.push(job);
    if (lane.places >= burstMessages) return;
    lane.places++;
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
      const [lane] = line;
      const { done = false, value: inBundle } = lane.jobs[0].next();
      const now = performance.now();
      const overdue = now - start > (inBundle ? bundleMs : turnMs);
      this.served++;
      this.spent += now - last;
      last = now;
      const hadItsShare = lane.overran
        ? this.spent > turnMs
        : this.served > burstMessages && this.spent > burstMs;
      if (done || (hadItsShare && (overdue || !inBundle))) this.moveOn(lane, done);
      if (overdue) break;
    }
    this.turn = line.length > 0 ? setImmediate(() => this.work()) : undefined;
  }

  private moveOn(lane: Lane, done: boolean): void {
    this.line.shift();
    this.served = this.spent = 0;
    lane.overran = !done;
    if (done) lane.jobs.shift();
    if (lane.jobs.length >= lane.places) this.line.push(lane);
    else lane.places--;
  }
}
