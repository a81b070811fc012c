import { Log } from '../io/log.js';
import { inject, injectable } from '../kernel/container.js';
import { formatProblem } from '../sdk/index.js';
import type { ProblemReport, StandingProblem, StandingProblems } from '../sdk/index.js';
import { ProblemsError } from '../sdk/problems.js';
import { CurrentShow } from './tokens.js';

/** Of each subject. The status is sent several times a second, and the log has the rest. */
const MOST_LISTED = 10;

interface Entry extends ProblemReport {
  readonly since: number;
  /** When it was last found to stand, by `performance.now()`. */
  readonly seen: number;
}

/** The show's standing problems. */
@injectable()
export class ProblemBoard implements StandingProblems {
  /** How many of the log's errors are its own. */
  logged = 0;
  onChange: () => void = () => undefined;
  private readonly entries = new Map<string, Entry>();
  private closed = false;

  constructor(
    @inject(CurrentShow) private readonly show: CurrentShow,
    @inject(Log) private readonly log: Log,
  ) {}

  get canRetry(): boolean {
    return [...this.entries.values()].some(({ retry }) => retry);
  }

  get tolerated(): boolean {
    return this.show.tolerant;
  }

  report(subject: string, report: ProblemReport): void {
    const { log } = this;
    const known = new Set(this.entries.get(subject)?.problems.map((one) => formatProblem(one)));
    const news = report.problems.filter((problem) => !known.has(formatProblem(problem)));
    this.post(subject, report);
    if (news.length === 0 || this.closed) return;
    const before = log.counts.error;
    log.caught(new ProblemsError(news));
    this.logged += log.counts.error - before;
    if (this.show.tolerant) log.warn(report.effect);
  }

  /** Like `report`, for problems that reach the log by another way. */
  post(subject: string, report: ProblemReport): void {
    if (report.problems.length === 0) return this.clear(subject);
    const since = this.entries.get(subject)?.since ?? Date.now();
    this.entries.set(subject, { ...report, since, seen: performance.now() });
    this.onChange();
  }

  clear(subject: string): void {
    if (this.entries.delete(subject)) this.onChange();
  }

  clearProject(base: string): void {
    for (const [subject, { project }] of this.entries) if (project === base) this.clear(subject);
  }

  list(): StandingProblem[] {
    return [...this.entries].map(([subject, { effect, project, since, problems }]) => {
      const listed = problems
        .slice(0, MOST_LISTED)
        .map(({ message, fix, origin }) => ({ message, fix, origin }));
      const more = problems.length - listed.length;
      const rest =
        more > 0 ? [{ message: `and ${more} more, which \`periphon check\` lists` }] : [];
      return { subject, effect, project, since, problems: [...listed, ...rest] };
    });
  }

  /** Tries again whatever has not been tried since `time`, by `performance.now()`. */
  async retry(time: number): Promise<void> {
    // An entry is read when its turn comes, since mending one may mend another.
    for (const subject of [...this.entries.keys()]) {
      const entry = this.entries.get(subject);
      if (!entry || entry.seen > time || this.closed) continue;
      try {
        await entry.retry?.();
      } catch (error) {
        this.log.refused(error);
      }
    }
  }

  /** For a show that is ending: what fails now does so for that reason. */
  close(): void {
    this.closed = true;
  }
}
