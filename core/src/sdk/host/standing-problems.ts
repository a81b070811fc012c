import type { Problem } from '../errors.js';

export interface ProblemReport {
  /** With none, the subject is cleared. */
  readonly problems: readonly Problem[];
  /** What the show does meanwhile, as a headline: "/Act1 has no cues". */
  readonly effect: string;
  /** The base of the project that it concerns. It is cleared when that is unloaded. */
  readonly project?: string;
  /**
   * Tries again, and reports or clears the subject. `run` calls it when a file of the show has
   * changed, and now and then besides.
   */
  readonly retry?: () => unknown;
}

/** Something that stays wrong until it is mended. Plain data. */
export interface StandingProblem extends Omit<ProblemReport, 'retry'> {
  readonly subject: string;
  /** Milliseconds since 1970. */
  readonly since: number;
}

/**
 * What is broken while the rest of the show plays. Each problem is logged once as an error, and
 * stands in the status and the console. It fails `check`, `render` and `run --strict`.
 */
export interface StandingProblems {
  /** True in a plain `run`, whose start need not wait for a long search for them. */
  readonly tolerated: boolean;
  /** Replaces what stood under `subject`, which is any name that is the caller's own. */
  report(subject: string, report: ProblemReport): void;
  clear(subject: string): void;
  /** Oldest first. */
  list(): StandingProblem[];
}
